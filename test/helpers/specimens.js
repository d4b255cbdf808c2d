// Small files of every sequence format, and of every kind that people give by mistake.
import { gzipSync } from 'node:zlib';

const lines = (...texts) => `${texts.join('\n')}\n`;
const latin1 = (text) => Buffer.from(text, 'latin1');

const ONE = { name: 'one', residues: 'ACDEFGHIKL' };
const TWO = { name: 'two', residues: 'MNPQR' };
const DESCRIBED = [{ ...ONE, description: 'first protein' }, TWO];
const ANNOTATED = [{ ...DESCRIBED[0], accession: 'P1' }, TWO];

/** For each format, a file and the sequences it holds. */
export const SEQUENCE_FILES = {
  fasta: [lines('>one first protein', 'ACDEF', 'GHIKL', '>two', 'MNPQR'), DESCRIBED],
  fastq: [
    lines('@one first protein', 'ACDEF', 'GHIKL', '+', '@IIII', '+IIII', '@two', 'MNPQR', '+two', '>IIII'),
    DESCRIBED,
  ],
  embl: [lines(
    'ID   one    Reviewed;  10 AA.', 'AC   P1; P2;', 'AC   P3;', 'DE   first', 'DE   protein', 'XX',
    'SQ   SEQUENCE   10 AA;', '     ACDEF GHIKL   10', '//', 'ID   two', 'DE   -', 'SQ', '     m-pqr', '//',
  ), ANNOTATED],
  genbank: [lines(
    'LOCUS       one   10 aa', 'DEFINITION  first', '            protein', 'ACCESSION   P1 P2', 'VERSION     P1.1',
    'ORIGIN', '        1 acdef ghikl', '//', 'LOCUS       two', 'ORIGIN      ', '        1 mnpqr', '//',
  ), ANNOTATED],
  pir: [lines(
    '\\\\\\', 'ENTRY       one  #type complete', 'TITLE       first protein', 'ACCESSIONS  P1; P2', 'SEQUENCE',
    '           5        10', '  1 A C D E F G H I K L', '///',
    'ENTRY       two', 'SEQUENCE', '  5', '  1 MNPQR', '///',
  ), ANNOTATED],
  nbrf: [
    lines('>P1;one', 'first protein', 'ACDEF GH-', 'IKL*', 'C;Species: none', '>F1;two', '', 'MNPQR', '*'), DESCRIBED,
  ],
  gff3: [lines(
    '##gff-version 3', 'one\tx\tCDS\t1\t9\t.\t+\t0\tNote=a>b', '##FASTA', '>one first protein', 'ACDEFGHIKL',
    '##gff-version 3', 'two\tx\tCDS\t1\t3\t.\t+\t0\tID=b', '##FASTA', '>two', 'MNPQR',
  ), DESCRIBED],
  gcg: [lines('free text', '', ' one  Length: 10  Type: P  Check: 1 ..', '', '   1  ACDEF GHIKL'), [ONE]],
  gcgdata: [
    lines('>>>>one  ASCII  Len: 10', 'first protein', 'ACDEFGHIKL', '>>>>two  ASCII  Len: 5', '', 'MNPQR'),
    DESCRIBED,
  ],
  ig: [lines('; a comment', 'one', 'ACDEF', 'GHIKL1', ';', 'two', 'MNPQR2'), [ONE, TWO]],
  strider: [lines(
    '; ### from DNA Strider ;-)', '; DNA sequence one, 10 bases', ';', 'ACDEFGHIKL', '//',
    '; DNA sequence two, 5 bases', 'MNPQR', '//',
  ), [ONE, TWO]],
  stockholm: [lines(
    '# STOCKHOLM 1.0', '#=GS one AC P1', '#=GS one DE first protein', 'one ACDEF..GHIKL', '//',
    '# STOCKHOLM 1.0', 'two mn-PQR', '//',
  ), ANNOTATED],
  selex: [lines('# a comment', 'one ACDEFGHIKL', 'two ..MNP--QR.'), [ONE, TWO]],
  msf: [lines(
    ' x.msf  MSF: 10  Type: P  Check: 0  ..', '', ' Name: one  Len: 10  Check: 0  Weight: 1.0',
    ' Name: two  Len: 10  Check: 0  Weight: 1.0', '', '//', '', 'one ACDEF GHIKL', 'two ~~MNP ..QR~',
  ), [ONE, TWO]],
  clustal: [lines('CLUSTAL W (1.83) multiple sequence alignment', '', 'one ACDEFGHIKL', 'two --MNP--QR-'), [ONE, TWO]],
  phylip: [lines(' 2 10', 'one       ACDEFGHIKL', 'two       --MNP--QR-'), [ONE, TWO]],
};

/** Its packed bytes are a line feed, a carriage return and `>`. */
export const PACKED_GCG_DATA = [
  latin1('>>>>packed  1/2000  2BIT  Len: 11\nbases\n\x0a\x0d\x3e\n>>>>plain  1/2000  ASCII  Len: 2\n\nAC\n'),
  [{ name: 'packed', description: 'bases', residues: 'CCAACCGTCGG' }, { name: 'plain', residues: 'AC' }],
];

const base64 = (...parts) => Buffer.from(parts.join(''), 'base64');

/** The FASTA file above, as `zstd`, `xz` and `bzip2` write it. */
export const COMPRESSED_FASTA = {
  zstd: base64(
    'KLUv/QRYUQEAPm9uZSBmaXJzdCBwcm90ZWluCkFDREVGCkdISUtMCj50d28KTU5QUVIK/3zfgg==',
  ),
  xz: base64(
    '/Td6WFoAAATm1rRGAgAhARYAAAB0L+WjAQApPm9uZSBmaXJzdCBwcm90ZWluCkFDREVGCkdISUtMCj50d28KTU5QUVIKAAAA03HO',
    'kb9o9O8AAUIqelFyOR+2830BAAAAAARZWg==',
  ),
  bzip2: base64(
    'QlpoOTFBWSZTWQaLQrYAAAPfgAAQQAAAAS/vcAADIdyAIAAikxNpPUwam01D0FGhoAAACpkUNQaPc6Qra5Q8weSqd09xr5QWL9BE',
    'di7kinChIA0WhWw=',
  ),
};

/** A file's first bytes, and what every reader must say of it. */
export const FOREIGN_FILES = {
  'gzip within gzip': [gzipSync(gzipSync('>a\nA\n')), /twice gzipped/],
  'xz within gzip': [gzipSync(COMPRESSED_FASTA.xz), /twice compressed/],
  lz4: [latin1('\x04\x22\x4d\x18\x64\x40'), /lz4 data; pipe it through "lz4 -dc"/],
  MEGA: ['#mega\n!Title x;\n#a\nACD\n', /MEGA file; convert it .*seqret/],
  'UniProt XML': ['<?xml version="1.0"?>\n<uniprot\n>\n', /XML; convert it .*uniprot-xml/],
  'ASN.1': ['Seq-entry ::= set {\n', /ASN\.1; convert it .*asn2fasta/],
  'a 2bit file': [latin1('\x43\x27\x41\x1a\0\0\0\0'), /twoBitToFa/],
  'a gzipped tar archive': [gzipSync(`${'db.fa'.padEnd(257, '\0')}ustar\0`), /tar archive/],
  'a .docx or .xlsx file': [latin1('PK\x03\x04\x14\0\x06\0'), /Word or Excel/],
  'a .doc or .xls file': [latin1('\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1'), /Word or Excel/],
  'rich text': ['{\\rtf1\\ansi\n>a\\\nACD}', /RTF/],
  'a web page': ['\n<!DOCTYPE html>\n<html>404</html>\n', /web page/],
  'a BLAST index': [latin1('\0\0\0\x05\0\0\0\x01\0\0\0\0'), /BLAST database.*blastdbcmd/],
  'BLAST headers': [latin1('\x30\x80\x30\x80\xa0\x80\x1a'), /BLAST database/],
  'BLAST residues': [latin1('\0\x0c\x0a\x13\x0b\x11'), /BLAST database/],
  'a SAM file': ['@HD\tVN:1.6\n', /samtools fasta/],
  'a HMMER 1 model': ['# HMM v1.7\n', /HMMER 1 model/],
  'a HMMER 1.9 model': ['HMMER v1.9\n', /HMMER 1 model/],
  'a binary HMMER 1 model': [latin1('\xe8\xed\xed\xb3\0\0'), /HMMER 1 model/],
};

/** BGZF: a gzip member for each piece, with its size in an extra field. The end marker is an empty piece. */
export function bgzf(...pieces) {
  return Buffer.concat(pieces.map((piece) => {
    const body = gzipSync(piece).subarray(10);
    const header = latin1('\x1f\x8b\x08\x04\0\0\0\0\0\xff\x06\0BC\x02\0..');
    header.writeUInt16LE(header.length + body.length - 1, 16);
    return Buffer.concat([header, body]);
  }));
}

const utf16 = (text) => Buffer.from(text, 'utf16le');

/** Ways to store a text that must not change what is read from it. */
export const DISGUISES = {
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
  'no final newline': (text) => text.slice(0, -1),
  'blank lines around it': (text) => `\n \n${text}\n\n`,
  'a byte-order mark': (text) => `\uFEFF${text}`,
  'UTF-16LE': (text) => utf16(`\uFEFF${text}`),
  'UTF-16BE': (text) => utf16(`\uFEFF${text}`).swap16(),
  'UTF-16 without a mark': utf16,
  gzip: (text) => gzipSync(text),
  'two gzip members and padding': (text) =>
    Buffer.concat([gzipSync(text.slice(0, 9)), gzipSync(text.slice(9)), Buffer.alloc(20)]),
  BGZF: (text) => bgzf(text.slice(0, 9), text.slice(9), ''),
  'gzipped UTF-16 with CRLF': (text) => gzipSync(utf16(`\uFEFF${text.replaceAll('\n', '\r\n')}`)),
};

/** A source of `head`, and then of a filler without end. */
export function* endless(head, filler) {
  yield Buffer.from(head);
  for (const chunk = Buffer.alloc(2 ** 20, filler); ;) yield chunk;
}
