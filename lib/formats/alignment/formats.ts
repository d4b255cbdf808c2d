// The alignment formats, each with its parser and writer.
import type { Alignment, AlignmentFormat, AlignmentDialect } from '../../alignment/alignment.js';
import type { LineParser } from '../line-parser.js';
import {
  createA2mParser, createA3mParser, createA3mWriter, createAfaParser, createAfaWriter, createHmmer3A2mParser,
  createHmmer3A2mWriter, createHmmer3AfaWriter,
} from './a2m.js';
import {
  createClustalParser, createClustalWriter, createHmmer3ClustalWriter, createPsiblastParser, createPsiblastWriter,
} from './clustal.js';
import type { ParserOptions } from './draft.js';
import { createMsfParser, createMsfWriter } from './msf.js';
import { createNexusParser, createNexusWriter } from './nexus.js';
import {
  createPhylipParser, createPhylipWriter, createSequentialPhylipParser, HMMER2_PHYLIP, HMMER3_PHYLIP,
} from './phylip.js';
import { createHmmer3SelexWriter, createSelexParser, createSelexWriter } from './selex.js';
import { createStockholmParser } from './stockholm.js';
import { createHmmer3StockholmWriter, createStockholmWriter } from './stockholm-writer.js';
import type { AlignmentWriter, Outline } from './writer.js';

interface Codec {
  parser(options: ParserOptions): LineParser<Alignment>;
  writer(outline: Outline): AlignmentWriter;
}

/** Its codec is HMMER 2's, if that has the format. `hmmer3` holds what HMMER 3 does otherwise. */
interface Format extends Codec, Partial<Record<AlignmentDialect, Partial<Codec>>> {
  /** As reports print it. */
  title: string;
}

const FORMATS: Record<AlignmentFormat, Format> = {
  stockholm: {
    title: 'Stockholm', parser: createStockholmParser, writer: createStockholmWriter,
    hmmer3: { writer: createHmmer3StockholmWriter },
  },
  pfam: {
    title: 'Pfam', parser: createStockholmParser,
    writer: (outline) => createStockholmWriter({ ...outline, oneBlock: true }),
    hmmer3: { writer: (outline) => createHmmer3StockholmWriter({ ...outline, oneBlock: true }) },
  },
  selex: {
    title: 'SELEX', parser: createSelexParser, writer: createSelexWriter, hmmer3: { writer: createHmmer3SelexWriter },
  },
  msf: { title: 'MSF', parser: createMsfParser, writer: createMsfWriter },
  clustal: {
    title: 'Clustal', parser: createClustalParser, writer: createClustalWriter,
    hmmer3: { writer: createHmmer3ClustalWriter },
  },
  psiblast: { title: 'PSI-BLAST', parser: createPsiblastParser, writer: createPsiblastWriter },
  phylip: {
    title: 'Phylip', parser: createPhylipParser, writer: (outline) => createPhylipWriter(outline, HMMER2_PHYLIP),
    hmmer3: { writer: (outline) => createPhylipWriter(outline, HMMER3_PHYLIP) },
  },
  phylips: {
    title: 'Phylip', parser: createSequentialPhylipParser,
    writer: (outline) => createPhylipWriter(outline, HMMER3_PHYLIP, true),
  },
  nexus: { title: 'NEXUS', parser: createNexusParser, writer: createNexusWriter },
  afa: { title: 'afa', parser: createAfaParser, writer: createAfaWriter, hmmer3: { writer: createHmmer3AfaWriter } },
  a2m: {
    title: 'a2m', parser: createA2mParser, writer: createAfaWriter,
    hmmer3: { parser: createHmmer3A2mParser, writer: createHmmer3A2mWriter },
  },
  a3m: { title: 'a3m', parser: createA3mParser, writer: createA3mWriter },
};

function codecOf(format: AlignmentFormat, dialect: AlignmentDialect = 'hmmer2'): Codec {
  return { ...FORMATS[format], ...FORMATS[format][dialect] };
}

export function formatTitle(format: AlignmentFormat): string {
  return FORMATS[format].title;
}

export function createAlignmentParser(format: AlignmentFormat, options: ParserOptions = {}): LineParser<Alignment> {
  return codecOf(format, options.engine).parser(options);
}

export function createAlignmentWriter(
  format: AlignmentFormat, outline: Outline, dialect?: AlignmentDialect,
): AlignmentWriter {
  return codecOf(format, dialect).writer(outline);
}
