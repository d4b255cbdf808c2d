// What the first bytes of a file say about it: compression, text encoding, or a foreign format.
import { HmmstreamError } from '../base/errors.js';

/** Enough for every signature; tar's is the furthest in. */
export const SIGNATURE_BYTES = 512;
export const UTF8_MARK_BYTES = 3;

export type Compression = 'gzip' | 'bzip2' | 'xz' | 'zstd';

const compressed = (name: string, command: string): string =>
  `this is ${name} data; pipe it through "${command}" and give - as the file`;

const toFasta = (name: string, command: string): string => `this is ${name}; convert it to FASTA with ${command}`;
const SEQRET = 'EMBOSS\'s "seqret -osformat fasta"';

export const BLAST_DATABASE = 'this is a BLAST database; give its FASTA file, or pipe from "blastdbcmd -entry all -db"';
export const FM_INDEX = 'the FM-index of makehmmerdb is not supported; give the FASTA file that it was made from';

/* eslint-disable no-control-regex */
const COMPRESSIONS: [Compression, signature: RegExp][] = [
  ['gzip', /^\x1f\x8b/],
  ['bzip2', /^BZh[1-9](1AY&SY|\x17rE8P)/],
  ['xz', /^\xfd7zXZ\0/],
  ['zstd', /^(\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18)/],
];

/** The first 16 bytes of a block of BGZF. */
export const BGZF_BLOCK = /\x1f\x8b\x08\x04.{6}\x06\0BC\x02\0/s;

const FOREIGN_FILES: [signature: RegExp, reason: string][] = [
  [/^\x04\x22\x4d\x18/, compressed('lz4', 'lz4 -dc')],
  [/^\x1f\x9d/, compressed('Unix compress', 'gzip -dc')],
  [/^.{257}ustar(\0| {2}\0)/s, 'this is a tar archive; unpack it first'],
  [/^7z\xbc\xaf\x27\x1c/, 'this is a 7-Zip archive; unpack it first'],
  [/^PK\x03\x04/, 'this is a Word or Excel file or another zip archive; save it as plain text, or unpack it'],
  [/^\xd0\xcf\x11\xe0/, 'this is a Word or Excel file; save it as plain text'],
  [/^\{\\rtf/, 'this is a rich text (RTF) file; save it as plain text'],
  [/^%PDF-/, 'this is a PDF file, not plain text'],
  [/^\s*<(!doctype html|html)/i, 'this is a web page, perhaps from a download that failed'],
  [/^(\xff\xfe\0\0|\0\0\xfe\xff)/, compressed('UTF-32', 'iconv -f UTF-32 -t UTF-8')],
  [/^(\0\0\0[\x03-\x05]\0\0\0[\0\x01]|\x30\x80\x30\x80|gnl\|BL_ORD_ID\||\0[\x01-\x1b]{4})/, BLAST_DATABASE],
  [/^[\0\x01]\0\x04\x02..\0\0\0\0\x01\0/s, FM_INDEX],
  [/^(BAM\x01|CRAM[\x01-\x04]|@(HD\tVN|SQ\tSN):)/, 'this is a SAM, BAM or CRAM file; pipe it through "samtools fasta"'],
  [/^\s*#mega\b/i, toFasta('a MEGA file', `${SEQRET}, or export it from MEGA`)],
  [/^\s*xread\b/, toFasta('a Hennig86 or TNT file', SEQRET)],
  [/^\s*<(\?xml|uniprot|UniRef|uniparc)/, toFasta('XML', 'Biopython\'s SeqIO.convert (UniProt XML is "uniprot-xml")')],
  [/^\s*(Seq-entry|Seq-submit|Bioseq|Bioseq-set) ::=/, toFasta('NCBI\'s ASN.1', '"asn2fasta"')],
  [/^##fileformat=VCF/, toFasta('a VCF file of variants', '"bcftools consensus"')],
  [/^(\x43\x27\x41\x1a|\x1a\x41\x27\x43)/, toFasta('a 2bit file', 'UCSC\'s "twoBitToFa"')],
  [/^ABIF\0/, toFasta('an ABI trace', SEQRET)],
  [/^\xf3\xf3\xe9\xb1/, 'this is an SSI index; give the model file beside it'],
  [/^(# HMM v1\.|HMMER v1\.)/, 'this is a HMMER 1 model; convert it with HMMER 2\'s hmmconvert, or build it again'],
];
/* eslint-enable no-control-regex */

export function compressionOf(head: Buffer): Compression | undefined {
  const start = head.toString('latin1', 0, 10);
  return COMPRESSIONS.find(([, signature]) => signature.test(start))?.[0];
}

export function isBgzf(head: Buffer): boolean {
  return BGZF_BLOCK.test(head.toString('latin1', 0, 16));
}

/** The encoding that a byte-order mark declares, or the UTF-16 that zeros between ASCII characters betray. */
export function unicodeEncoding(head: Buffer): 'utf-8' | 'utf-16le' | 'utf-16be' | undefined {
  const start = head.toString('latin1', 0, 4);
  if (start.startsWith('\xef\xbb\xbf')) return 'utf-8';
  if (/^(\xff\xfe(?!\0\0)|([\s!-~]\0){2})/.test(start)) return 'utf-16le';
  return /^(\xfe\xff|(\0[\s!-~]){2})/.test(start) ? 'utf-16be' : undefined;
}

/** Whether the head is long enough to judge: it holds a line of text, or every byte that a signature can span. */
export function showsSignature(head: Buffer): boolean {
  return head.length >= SIGNATURE_BYTES || (head[0] !== 0 && /\S[^\r\n]*[\r\n]/.test(head.toString('latin1')));
}

/** Throws if the file is of a kind that people give by mistake. */
export function refuseForeignFile(head: Buffer): void {
  const start = head.toString('latin1', 0, SIGNATURE_BYTES);
  const inner = compressionOf(head);
  const reason = inner
    ? `this is twice ${inner === 'gzip' ? 'gzipped' : 'compressed'} data; undo the outer compression first`
    : FOREIGN_FILES.find(([signature]) => signature.test(start))?.[1];
  if (reason) throw new HmmstreamError('format', reason);
}
