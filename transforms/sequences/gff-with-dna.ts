// A GFF3 file and the file of its DNA, as one stream of the proteins of its CDS.
import type { Readable } from 'node:stream';
import { inFile } from '../../lib/base/errors.js';
import { GffCdsParser } from '../../lib/formats/features/gff-cds.js';
import { RecordBatcher, type SequenceRecord } from '../../lib/formats/sequences/batcher.js';
import { headerAt, residuesAt, type SequenceBatch, sequenceCount } from '../../lib/sequences/batch.js';
import { onDemand, type Source } from '../io/read-from.js';
import { readLines } from '../io/read-lines.js';
import { type ReadingOptions, sequenceReader } from './sequence-reader.js';

type Input = Pick<Source, 'file' | 'open'>;

/**
 * Batches of proteins, in the order of the DNA's records. The features wait in memory, and the DNA streams. If the
 * GFF3 has all its sequences itself, the other file is not opened.
 */
export function readGffWithDna(
  features: Input, dna: Input, options: Pick<ReadingOptions, 'cds' | 'strict' | 'onWarning'> = {},
): Readable {
  const { cds, strict, onWarning } = options;
  const parser = new GffCdsParser({ strict, ...(typeof cds === 'object' && cds) }, true);
  const batcher = new RecordBatcher();
  return onDemand(async function* (read) {
    try {
      const own = read({ ...features, reader: () => readLines(() => parser, { file: features.file, format: 'gff3' }) });
      for await (const proteins of own as AsyncIterable<SequenceRecord[]>) yield* batcher.add(proteins);
      const reader = (): ReturnType<Source['reader']> =>
        sequenceReader({ file: dna.file, engine: 'hmmer3', strict, onWarning });
      for await (const batch of (parser.needsDna ? read({ ...dna, reader }) : []) as AsyncIterable<SequenceBatch>) {
        for (let at = 0; at < sequenceCount(batch); at++) {
          yield* batcher.add(parser.proteinsOn({ header: headerAt(batch, at), residues: residuesAt(batch, at) }));
        }
      }
      yield* batcher.add(parser.finish());
      yield* batcher.end();
    } catch (error) {
      throw inFile(error, features.file);
    }
    parser.warnings(features.file).forEach((text) => onWarning?.(text));
  });
}
