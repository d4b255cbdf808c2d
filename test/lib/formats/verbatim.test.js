import test from 'ava';
import { RecordCutter, VERBATIM_FORMATS } from '#lib/formats/sequences/verbatim';

const GENBANK = 'LOCUS       g  4 bp\nDEFINITION  a gene\nVERSION     G.1\nORIGIN\n        1 acgT\n//\n';

/** The text, and for each record its name, offset, residues and own bytes. */
const SPECIMENS = {
  fasta: ['\n>a x>y\r\nAc\r\ngT*>b\n>c\nW', [
    ['a', 1, 'AcgT*', '>a x>y\r\nAc\r\ngT*'], ['b', 16, '', '>b\n'], ['c', 19, 'W', '>c\nW'],
  ]],
  genbank: [`A release\n${GENBANK}\n${GENBANK}`, [10, 11 + GENBANK.length].map((at) => ['g', at, 'acgT', GENBANK])],
};

function cut(format, ...chunks) {
  const cutter = new RecordCutter(VERBATIM_FORMATS[format]);
  return [...chunks.flatMap((chunk) => [...cutter.write(Buffer.from(chunk))]), ...cutter.end()]
    .map((record) => [record.header.name, record.offset, record.residues(), String(record.bytes)]);
}

for (const [format, [text, records]] of Object.entries(SPECIMENS)) {
  test(`${format} gives the same records wherever it is cut`, (t) => {
    for (let at = 0; at <= text.length; at++) t.deepEqual(cut(format, text.slice(0, at), text.slice(at)), records);
    t.deepEqual(cut(format, ...text), records);
  });
}

test('a fault is named with its line', (t) => {
  t.throws(() => cut('fasta', '>a\nAC\n>b\nAC\nA1\n'), { message: /line 5 \(b\): "1" cannot be part of a sequence/ });
  t.throws(() => cut('fasta', '>a\nAC\n>\nAC\n'), { message: /line 3: the record has no name/ });
  t.throws(() => cut('fasta', '>a\rAC\r'), { message: /carriage returns alone/ });
  t.throws(() => cut('genbank', GENBANK, GENBANK.slice(0, -3)), { message: /line 7: the record is cut short/ });
  t.throws(() => cut('fasta', '\n'), { message: /no sequence/ });
});
