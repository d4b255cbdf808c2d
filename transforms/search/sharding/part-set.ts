// Opens part files, and checks that each is whole and that together they are one job.
import { createHash } from 'node:crypto';
import { HmmstreamError, type WarningListener } from '../../../lib/base/errors.js';
import { parseExactLine } from '../../../lib/base/exact-json.js';
import {
  type CalibrationJob, type CheckpointJob, hashOf, PART_SIGNATURE, PART_VERSION, type PartEnd, type PartHeader,
  type Run, type Seal, type SearchJob, type Shard,
} from '../../../lib/sharding/part.js';
import { Totals } from '../../../lib/sharding/totals.js';
import { fileSize, readAt, readChunks, readLinesAt } from '../../io/file-bytes.js';

export interface Part<Kind = SearchJob | CalibrationJob> {
  path: string;
  header: PartHeader<Kind>;
  end: PartEnd;
  seal: string;
  /** The positions of the first model and of the first run. */
  modelStart: number;
  runStart: number;
}

export interface PlacedRun extends Run {
  path: string;
  start: number;
  /** The sum of the counts of its part's earlier runs. */
  countBefore: number;
}

export interface PartSet {
  first: Part;
  /** In input order. */
  runs: PlacedRun[];
  totals: Totals;
}

/** More than the seal takes, and more than the header does up to its version. */
const EDGE_BYTES = 128;
const MOST_LISTED = 10;

const refusal = (file: string, reason: string): HmmstreamError => new HmmstreamError('format', reason, { file });

async function lineAt(path: string, start: number): Promise<string> {
  return (await readLinesAt(path, start).next()).value[0];
}

/** Reads the whole file, and fails unless it is a part exactly as its shard wrote it. */
export async function openPart(path: string): Promise<Part | Part<CheckpointJob>> {
  const size = await fileSize(path);
  if (size === undefined) throw refusal(path, 'a part must be a file, not a pipe or a directory');
  const head = (await readAt(path, 0, EDGE_BYTES)).toString();
  if (!PART_SIGNATURE.startsWith(head.slice(0, PART_SIGNATURE.length))) {
    throw refusal(path, 'this is not a part; --shard writes those');
  }
  const version = Number(/"version":(\d+),/.exec(head)?.[1]);
  if (version > PART_VERSION) throw refusal(path, `this part has version ${version}, which needs a later hmmstream`);

  const tail = (await readAt(path, Math.max(size - EDGE_BYTES, 0), EDGE_BYTES)).toString();
  const sealLine = /\{"end":[1-9]\d*,"sha256":"[\da-f]{64}"\}\n$/.exec(tail)?.[0];
  if (!sealLine) throw refusal(path, 'the part is cut short; run its shard again');
  const seal = parseExactLine<Seal>(sealLine);
  const hash = createHash('sha256');
  for await (const chunk of readChunks(path, 0, size - sealLine.length)) hash.update(chunk);
  if (hash.update(String(seal.end)).digest('hex') !== seal.sha256) {
    throw refusal(path, 'the part is damaged: its checksum is wrong; run its shard again');
  }
  const headerLine = await lineAt(path, 0);
  const end = parseExactLine<PartEnd>(await lineAt(path, seal.end));
  const modelStart = Buffer.byteLength(headerLine) + 1;
  const header = parseExactLine<PartHeader>(headerLine);
  return { path, header, end, seal: seal.sha256, modelStart, runStart: modelStart + end.modelBytes };
}

const isShards = (part: Part | Part<CheckpointJob>): part is Part => part.header.kind !== 'checkpoint';

/** What the parts of one job have in common, each under the words for a difference. */
function identityOf({ header, end }: Part): Record<string, string> {
  const traits = {
    'another command': header.kind,
    'another release of hmmstream': header.release,
    'another number of shards': header.shard.count,
    'other models': header.models,
    'other options': header.options,
    'other input': [header.inputs, end.common],
  };
  return Object.fromEntries(Object.entries(traits).map(([difference, trait]) => [difference, hashOf([trait])]));
}

interface Member {
  path: string;
  shard: Shard;
  identity: Record<string, string>;
}

/** Blames the part that differs from the most others, wherever it stands in the list. */
function refuseForeign(members: Member[]): void {
  const key = ({ identity }: Member): string => Object.values(identity).join();
  const votes = new Map<string, number>();
  for (const member of members) votes.set(key(member), (votes.get(key(member)) ?? 0) + 1);
  const support = (member: Member): number => votes.get(key(member)) as number;
  const usual = members.reduce((best, member) => (support(member) > support(best) ? member : best));
  for (const { path, identity } of members) {
    const difference = Object.keys(identity).find((trait) => identity[trait] !== usual.identity[trait]);
    if (difference) throw refusal(path, `this part does not belong with ${usual.path}: it was made with ${difference}`);
  }
}

function refuseIncomplete(members: Member[]): void {
  const { count } = members[0].shard;
  const paths = new Map<number, string>();
  for (const { path, shard: { index } } of members) {
    if (paths.has(index)) throw refusal(path, `part ${index}/${count} is given twice, also as ${paths.get(index)}`);
    paths.set(index, path);
  }
  const lacking = count - paths.size;
  if (lacking === 0) return;
  const listed: string[] = [];
  for (let index = 1; listed.length < Math.min(lacking, MOST_LISTED); index++) {
    if (!paths.has(index)) listed.push(`${index}/${count}`);
  }
  const list = listed.join(', ') + (lacking > MOST_LISTED ? ` and ${lacking - MOST_LISTED} more` : '');
  throw new HmmstreamError('usage', lacking === 1 ? `part ${list} is missing` : `parts ${list} are missing`);
}

/** Opens the parts one at a time, and repeats the first few of the shards' warnings. */
export async function openParts(paths: readonly string[], onWarning?: WarningListener): Promise<PartSet> {
  if (!Array.isArray(paths) || paths.length === 0) throw new HmmstreamError('usage', 'give a list of parts to merge');
  const members: Member[] = [];
  const runs: PlacedRun[] = [];
  const warnings = new Set<string>();
  const totals = new Totals();
  let first: Part | undefined;
  for (const path of paths) {
    const part = await openPart(path);
    if (!isShards(part)) throw refusal(path, 'this part was kept by --work-dir; run its search again for the results');
    totals.add(part.end.totals);
    members.push({ path, shard: part.header.shard, identity: identityOf(part) });
    if (part.header.shard.index === 1) first = part;
    for (const warning of part.end.warnings) warnings.add(warning);
    let [start, countBefore] = [part.runStart, 0];
    for (const run of part.end.runs) {
      runs.push({ ...run, path, start, countBefore });
      start += run.bytes;
      countBefore += run.count;
    }
  }
  refuseForeign(members);
  refuseIncomplete(members);
  for (const warning of [...warnings].slice(0, MOST_LISTED)) onWarning?.(warning);
  if (warnings.size > MOST_LISTED) onWarning?.(`the shards gave ${warnings.size - MOST_LISTED} more warnings`);
  return { first: first as Part, totals, runs: runs.sort((a, b) => a.input - b.input || a.order - b.order) };
}
