// The alignment formats, each with its parser and writer.
import type { Alignment, AlignmentFormat } from '../../alignment/alignment.js';
import type { LineParser } from '../line-parser.js';
import { createA2mParser, createA2mWriter } from './a2m.js';
import { createClustalParser, createClustalWriter } from './clustal.js';
import { createMsfParser, createMsfWriter } from './msf.js';
import { createPhylipParser, createPhylipWriter } from './phylip.js';
import { createSelexParser, createSelexWriter } from './selex.js';
import { createStockholmParser, createStockholmWriter } from './stockholm.js';
import type { AlignmentWriter, Outline } from './writer.js';

interface Format {
  /** As HMMER 2 prints it. */
  title: string;
  parser(): LineParser<Alignment>;
  writer(outline: Outline): AlignmentWriter;
}

const FORMATS: Record<AlignmentFormat, Format> = {
  stockholm: { title: 'Stockholm', parser: createStockholmParser, writer: createStockholmWriter },
  selex: { title: 'SELEX', parser: createSelexParser, writer: createSelexWriter },
  msf: { title: 'MSF', parser: createMsfParser, writer: createMsfWriter },
  clustal: { title: 'Clustal', parser: createClustalParser, writer: createClustalWriter },
  phylip: { title: 'Phylip', parser: createPhylipParser, writer: createPhylipWriter },
  a2m: { title: 'a2m', parser: createA2mParser, writer: createA2mWriter },
};

export function formatTitle(format: AlignmentFormat): string {
  return FORMATS[format].title;
}

export function createAlignmentParser(format: AlignmentFormat): LineParser<Alignment> {
  return FORMATS[format].parser();
}

export function createAlignmentWriter(format: AlignmentFormat, outline: Outline): AlignmentWriter {
  return FORMATS[format].writer(outline);
}
