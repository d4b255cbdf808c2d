// Matches of which single precision would lose half. test/peers/hmmalign.peer.js holds the same files to HMMER 3.
import test from 'ava';
import { workspace } from '../../helpers/library.js';
import { splitMatches } from '../../helpers/split-matches.js';

for (const [alphabet, nodes] of [['amino', 600], ['dna', 1000]]) {
  test(`a strong ${alphabet} match is aligned across long gaps, and as its best copy`, async (t) => {
    const { run } = workspace(t, splitMatches(alphabet, nodes));
    await run(`hmmbuild3 --${alphabet} m.hmm family.fa`);
    const { stdout } = await run('hmmalign3 --outformat a3m m.hmm split.fa');
    const rows = Object.fromEntries([...stdout.matchAll(/^>(\S+)\n(.*)/gm)].map(([, name, row]) => [name, row]));
    const matched = (name) => rows[name].replace(/[^A-Z]/g, '').length;
    t.deepEqual(['inserted', 'deleted', 'weakerFirst'].map(matched), [nodes, nodes - 200, nodes]);
    t.is(rows.weakerFirst.search(/[A-Z]/), nodes + 30);
    // Of three equal copies, each is the match a third of the time, and in a flank the rest.
    const [, codes] = /^#=GR copies +PP +(\S+)/m.exec((await run('hmmalign3 --outformat pfam m.hmm split.fa')).stdout);
    t.regex(codes.replaceAll('.', '')[nodes / 2], /[37]/);
  });
}
