// Scripts abbreviate flags, so a prefix that meant one flag in a release must mean it for ever.
import test from 'ava';
import { parseFlags } from '#cli/flags/flags';
import { SUBCOMMANDS } from '#cli/subcommands';

const SEARCHING = 'domE domT cut_g[a] cut_t[c] cut_n[c] f[orward] n[ull2] x[nu] mo[de] ca[librate] i[nformat] st[rict] '
  + 'b[oth-strands] t[ranslate] g[enetic-code] mi[n-orf] form[at] u[nsorted] co[mpat] cp[u] pr[efilter] pa[ss-rate] '
  + 'p[vm] sh[ard] sl[urm] sb[atch] w[ork-dir] q[uiet]';

// The long flags that each release brought. It could do without what is in brackets, as trying each prefix showed.
const FIRST = {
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

const SECOND = {
  search: 'e[ngine] cutoffs cutoff-[fallback] o[nly] me[mory] cd[s] min-c[overage] cl[ans] incE incT incdomE '
    + 'incdomT domZ ma[x] F1 F2 F3 nob[ias] non[ull2] se[ed] wh[ole-domains] tb[lout] domt[blout] pf[amtblout] '
    + 'noa[li] not[extw] te[xtw] a[cc]',
  pfam: 'e[ngine] cutoffs cutoff-[fallback] o[nly] me[mory] cd[s] min-c[overage] cl[ans] incE incT incdomE incdomT '
    + 'domZ ma[x] F1 F2 F3 nob[ias] non[ull2] se[ed] wh[ole-domains] tb[lout] domt[blout] pf[amtblout] noa[li] '
    + 'not[extw] te[xtw]',
  merge: 'm[in-coverage] cl[ans] tb[lout] d[omtblout] p[famtblout] noa[li] not[extw] te[xtw] cp[u]',
  build: 'en[gine]',
  align: 'e[ngine] t[rim]',
  convert: 'e[ngine]',
  fetch: 'e[ngine]',
  link: 'hm[mer3]',
  hmmsearch3: 'tb[lout] domt[blout] p[famtblout] a[cc] noa[li] not[extw] te[xtw] domE domT incE incT incdomE '
    + 'incdomT cut_g[a] cut_n[c] cut_t[c] m[ax] F1 F2 F3 nob[ias] non[ull2] domZ s[eed] tf[ormat] cp[u] h[elp]',
  hmmscan: 'tb[lout] domt[blout] p[famtblout] a[cc] noa[li] not[extw] te[xtw] domE domT incE incT incdomE incdomT '
    + 'cut_g[a] cut_n[c] cut_t[c] m[ax] F1 F2 F3 nob[ias] non[ull2] domZ s[eed] q[format] cp[u] h[elp]',
  phmmer: 'tb[lout] domt[blout] pf[amtblout] a[cc] noa[li] not[extw] te[xtw] f[ormat] po[pen] pe[xtend] mx mxf[ile] '
    + 'domE domT incE incT incdomE incdomT ma[x] F1 F2 F3 nob[ias] EmL EmN EvL EvN EfL EfN Eft non[ull2] domZ '
    + 's[eed] q[format] tf[ormat] c[pu] sh[ard] sl[urm] sb[atch] w[ork-dir] h[elp]',
  jackhmmer: 'tb[lout] domt[blout] chkh[mm] chka[li] a[cc] noa[li] not[extw] te[xtw] fo[rmat] po[pen] pe[xtend] mx '
    + 'mxf[ile] domE domT incE incT incdomE incdomT ma[x] F1 F2 F3 nob[ias] f[ragthresh] wp[b] wg[sc] wb[losum] '
    + 'wn[one] wi[d] eent eente[xp] ec[lust] en[one] ese[t] er[e] esi[gma] ei[d] pn[one] pl[aplace] EmL EmN EvL EvN '
    + 'EfL EfN Eft non[ull2] domZ s[eed] q[format] tf[ormat] cp[u] h[elp]',
  hmmbuild3: 'i[nformat] a[mino] d[na] r[na] fa[st] h[and] sy[mfrac] fr[agthresh] wp[b] wgs[c] wb[losum] wn[one] '
    + 'wi[d] wgi[ven] eent eente[xp] ec[lust] en[one] ese[t] er[e] esi[gma] ei[d] pn[one] pl[aplace] EmL EmN EvL '
    + 'EvN EfL EfN Eft si[nglemx] po[pen] pe[xtend] mx mxf[ile] ma[xinsertlen] c[pu] se[ed] w_b[eta] w_l[ength] '
    + 'he[lp]',
  hmmalign3: 'm[apali] a[mino] d[na] r[na] i[nformat] t[rim] o[utformat] c[pu] h[elp]',
  hmmpress: 'h[elp]',
  hmmfetch3: 'i[ndex] h[elp]',
  hmmstat: 'h[elp]',
};

for (const name of Object.keys({ ...FIRST, ...SECOND })) {
  const released = `${FIRST[name] ?? ''} ${SECOND[name] ?? ''}`;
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
