// What hmmbuild3 and `build --engine hmmer3` share: from a file of alignments to models and their summary.
import type { Duplex } from 'node:stream';
import { summaryHeading, summaryRow } from '../../lib/hmmer3/report/build-summary.js';
import type { Model } from '../../lib/model/model.js';
import { fromHmmer3 } from '../../lib/model/plan7-view.js';
import { type AlignmentBuild, type Hmmer3BuildOptions, hmmer3Builds } from '../../transforms/models/hmmer3-builds.js';
import { mapInTurn } from '../../transforms/core/map-in-turn.js';
import { inChunks } from '../../transforms/core/text.js';
import { PathAlignment } from '../../transforms/alignments/path-alignment.js';
import { inputName } from '../files/input.js';
import type { ModelWriter } from '../files/model-files.js';
import type { Append } from '../files/screen.js';
import { readFile } from '../files/sources.js';

export interface BuildOutputs {
  write: ModelWriter;
  say(text: string): unknown;
  resave?: Append;
}

function resaved({ model, sequences = [] }: AlignmentBuild): Iterable<string> {
  const { name, accession, description } = model;
  const alignment = new PathAlignment(model, { engine: 'hmmer3', usedNodesOnly: true, memoryBudget: Infinity });
  for (const sequence of sequences) alignment.add(sequence);
  return sequences.length > 0 ? inChunks(alignment.print({ name, accession, description })) : [];
}

export function buildFile(
  path: string, reader: (file: string) => Duplex, options: Hmmer3BuildOptions, { write, say, resave }: BuildOutputs,
): Promise<void> {
  const file = inputName(path);
  const alignments = readFile(path, () => reader(file));
  let number = 0;
  const reporting = mapInTurn(async (build: AlignmentBuild): Promise<Model> => {
    const { model, alignment } = build;
    await say((number === 0 ? summaryHeading(model) : '') + summaryRow(++number, model, alignment));
    await resave?.(resaved(build));
    return fromHmmer3(model);
  });
  return write(alignments, hmmer3Builds({ ...options, file }, resave !== undefined), reporting);
}
