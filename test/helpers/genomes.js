// Small annotated genomes, and the means to check a place on one without the code under test.
import { readSequences, unpackBatch } from 'hmmstream';
import { collect, feed } from 'hmmstream/testing';
import { backTranslate, reverseComplement } from './dna.js';
import { fixture } from './files.js';

export const PROTEINS = Object.fromEntries(fixture('proteins.fa').toString().split(/^>/m).slice(1)
  .map((record) => [/\S+/.exec(record)[0], record.split('\n').slice(1).join('')]));

const wrapped = (text, width) => text.match(new RegExp(`.{1,${width}}`, 'g')) ?? [];

/** A feature is its location, then its qualifiers as they are written. */
const featureLines = (features, margin) => features.flatMap((parts) => parts.flatMap((part) => wrapped(part, 58))
  .map((line, at) => `${margin}   ${at === 0 ? 'CDS' : '   '}             ${line}\n`)).join('');

export function genbank({ name = 'chr', dna, features, shape = 'linear' }) {
  const bases = wrapped(dna.toLowerCase(), 60).map((line, at) => `${String(60 * at + 1).padStart(9)} ${line}\n`);
  return `LOCUS       ${name}  ${dna.length} bp    DNA     ${shape} BCT 01-JAN-2020\nDEFINITION  A test.\n`
    + `FEATURES             Location/Qualifiers\n${featureLines(features, '  ')}ORIGIN\n${bases.join('')}//\n`;
}

export function embl({ name = 'chr', dna, features, shape = 'linear' }) {
  const bases = wrapped(dna.toLowerCase(), 60).map((line) => `     ${line}\n`);
  return `ID   ${name}; SV 1; ${shape}; genomic DNA; STD; PRO; ${dna.length} BP.\nXX\nFH   Key             Location\n`
    + `${featureLines(features, 'FT')}XX\nSQ   Sequence ${dna.length} BP;\n${bases.join('')}//\n`;
}

/** A feature is its columns from the type on, without the score, divided by spaces. */
export function gff3({ name = 'chr', dna, features }) {
  const lines = features.map((feature) => {
    const [type, from, to, strand, phase, ...attributes] = feature.split(' ');
    return `${[name, 'test', type, from, to, '.', strand, phase, attributes.join(' ')].join('\t')}\n`;
  });
  return `##gff-version 3\n${lines.join('')}${dna ? `##FASTA\n>${name} a test\n${wrapped(dna, 60).join('\n')}\n` : ''}`;
}

/** What `--cds` makes of a file. */
export async function readCds(text, options) {
  const warnings = [];
  const reader = readSequences({ cds: true, file: 'a.gbk', onWarning: (said) => warnings.push(said), ...options });
  const batches = await collect(feed(text), reader);
  return { warnings, proteins: batches.flatMap(unpackBatch), origins: batches.flatMap(({ origins }) => origins) };
}

const SPACER = 'TTAGTTAACTAACTAGCTAG';

/** A circle with a globin in each way that a CDS can lie. `proteins` are by locus tag. */
export function globinGenome() {
  const proteins = {};
  const features = [];
  let dna = '';
  const put = (bases) => {
    const range = `${dna.length + 1}..${dna.length + bases.length}`;
    dna += bases + SPACER;
    return range;
  };
  const gene = (tag, source) => `${backTranslate(proteins[tag] = `M${PROTEINS[source]}`)}TAA`;
  const exons = (bases) => [bases.slice(0, 100), bases.slice(100, 251), bases.slice(251)];
  const annotate = (tag, location, ...more) => features.push([location, `/locus_tag="${tag}"`, ...more]);

  const wrapping = gene('wrap', 'GLB5_PETMA');
  const afterOrigin = put(wrapping.slice(200));
  annotate('plain', put(gene('plain', 'HBB_HUMAN')), '/product="beta; 5%, a=b"', `/translation="${proteins.plain}"`);
  annotate('minus', `complement(${put(reverseComplement(gene('minus', 'HBA_HUMAN')))})`, '/transl_table=11');
  annotate('joined', `join(${exons(gene('joined', 'HBB_HORSE')).map(put)})`);
  annotate('outer', `complement(join(${exons(reverseComplement(gene('outer', 'HBA_HORSE'))).map(put)}))`);
  const reversed = exons(reverseComplement(gene('inner', 'MYG_PHYCA'))).map(put).reverse();
  annotate('inner', `join(${reversed.map((range) => `complement(${range})`)})`);
  annotate('partial', `<${put(`GC${gene('partial', 'LGB2_LUPLU')}`)}`, '/codon_start=3');
  const shifted = put(reverseComplement(`G${gene('shifted', 'HBB_HUMAN')}`)).replace('..', '..>');
  annotate('shifted', `complement(${shifted})`, '/codon_start=2', `/translation="${proteins.shifted}"`);
  annotate('wrap', `join(${put(wrapping.slice(0, 200))},${afterOrigin})`);
  return { name: 'circle', shape: 'circular', dna: dna.slice(0, -SPACER.length), features, proteins };
}

const decoded = (pair) => pair.split('=').map(decodeURIComponent);

/** The features of a GFF3 file, each with the spans of all its lines. */
export function parseGff3(text) {
  const features = new Map();
  for (const line of text.split('\n').filter((candidate) => /^[^#]/.test(candidate))) {
    const [seqid, , type, from, to, score, strand, , rest] = line.split('\t');
    const attributes = Object.fromEntries(rest.split(';').map(decoded));
    const feature = features.get(attributes.ID) ?? { seqid: decodeURIComponent(seqid), type, score, spans: [] };
    feature.spans.push({ from: Number(from), to: Number(to), strand });
    features.set(attributes.ID, { ...feature, ...attributes });
  }
  return [...features.values()];
}

export const cutOut = (dna, spans) => spans.map(({ from, to, strand }) =>
  (strand === '-' ? reverseComplement(dna.slice(from - 1, to)) : dna.slice(from - 1, to))).join('');

/** The rows of a TSV, by the names of its columns. */
export function parseTsv(text) {
  const [names, ...rows] = text.split('\n').slice(0, -1).map((line) => line.split('\t'));
  return rows.map((cells) => Object.fromEntries(names.map((name, at) => [name, cells[at]])));
}
