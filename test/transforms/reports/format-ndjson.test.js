import test from 'ava';
import { formatNdjson } from 'hmmstream';
import { collectText } from 'hmmstream/testing';
import { fixture } from '../../helpers/files.js';
import { domainRows, globin, proteins, rankedRecords } from '../../helpers/searches.js';
import { testStageContract } from '../../helpers/stage-contract.js';

testStageContract('formatNdjson', { create: formatNdjson, inputs: rankedRecords });

test('each line is a hit, with the domains and alignments of hmm2search', async (t) => {
  const hits = (await collectText(await rankedRecords(), formatNdjson())).trimEnd().split('\n').map(JSON.parse);
  const report = String(fixture('hmmer2-reports/search.txt'));
  t.deepEqual(
    hits.map(({ sequence, domains: [domain] }) => [sequence, domain.seq_from, domain.seq_to, domain.score.toFixed(1)]),
    domainRows(report).map(({ name, from, to, bits }) => [name, Number(from), Number(to), bits]),
  );
  const blocks = report.split(/^\S+: domain.*\n/m)[1].trimEnd().split('\n\n').map((block) => block.split('\n'));
  const [model, match, sequence] = [0, 1, 2].map((row) =>
    blocks.map((lines) => lines[row].slice(19, lines[0].length)).join('').slice(3, -3));
  t.deepEqual(hits[0].domains[0].alignment, { model, match, sequence });
});

test('text is kept as it was, with every control character escaped', async (t) => {
  const name = '=a\t"b"\n\x1b\u009b\u2028';
  const text = await collectText(await rankedRecords(globin, {}, [{ ...proteins[1], name }]), formatNdjson());
  t.regex(text, /^[ -~]*\n$/);
  t.is(JSON.parse(text).sequence, name);
});
