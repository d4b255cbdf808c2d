// Scripts abbreviate flags, so a prefix that meant one flag in a release must mean it for ever.
import test from 'ava';
import { parseFlags } from '#cli/flags/flags';
import { SUBCOMMANDS } from '#cli/subcommands';

const SEARCHING = 'domE domT cut_g[a] cut_t[c] cut_n[c] f[orward] n[ull2] x[nu] mo[de] ca[librate] i[nformat] st[rict] '
  + 'b[oth-strands] t[ranslate] g[enetic-code] mi[n-orf] form[at] u[nsorted] co[mpat] cp[u] pr[efilter] pa[ss-rate] '
  + 'p[vm] sh[ard] sl[urm] sb[atch] w[ork-dir] q[uiet]';

/** The long flags of release 0.1.0. It could do without what is in brackets, as trying each prefix on it showed. */
const RELEASED = {
  search: `${SEARCHING} hi[stogram] he[lp]`,
  pfam: `${SEARCHING} a[cc] no[-overlap] h[elp]`,
  merge: 'f[ormat] u[nsorted] c[ompat] a[cc] n[o-overlap] h[elp] q[uiet]',
  build: 'b[inary] c[file] v[erbose] in[format] am[ino] nuc[leic] swen[try] swex[it] ar[chpri] f[ast] g[apmax] '
    + 'sy[mfrac] h[and] wg[sc] wb[losum] wp[b] wv[oronoi] wm[e] wn[one] pb[switch] id[level] wi[dlevel] effc[lust] '
    + 'ei[dlevel] effe[nt] el[oss] effs[et] effn[one] no[eff] nul[l] pr[ior] pam pamw[gt] evolve evolvei[c] m[atrix] '
    + 'ca[librate] se[ed] cp[u] he[lp] q[uiet]',
  calibrate: 'n[um] m[ean] sd f[ixed] se[ed] hi[stfile] c[pu] p[vm] sh[ard] sl[urm] sb[atch] w[ork-dir] he[lp] q[uiet]',
  align: 'i[nformat] s[trict] m[apali] w[ithali] ou[tformat] on[eline] c[pu] h[elp] q[uiet]',
  emit: 's[eed] h[elp] q[uiet]',
  convert: 'h[elp] q[uiet]',
  fetch: 'h[elp] q[uiet]',
  index: 'h[elp] q[uiet]',
  link: 'h[elp] q[uiet]',
};

for (const [name, released] of Object.entries(RELEASED)) {
  test(`every released prefix of a flag of ${name} keeps its meaning`, async (t) => {
    const { command } = await SUBCOMMANDS[name]();
    const anyValue = Object.fromEntries(Object.entries(command.flags)
      .map(([flag, definition]) => [flag, { ...definition, parse: String }]));
    for (const [, start, rest = ''] of released.matchAll(/([\w-]+)(?:\[(.+?)\])?/g)) {
      for (let length = 0; length <= rest.length; length++) {
        const prefix = `--${start}${rest.slice(0, length)}`;
        t.is(parseFlags([prefix, 'value'], anyValue).given[0].name, `--${start}${rest}`, prefix);
      }
    }
  });
}
