// What is particular to a HMMER 3 ASCII model, in formats 3/a to 3/f.
import {
  allocateCore, consensusOf, type Hmmer3Parameters, type ScoreStatistics,
} from '../../model/hmmer3-parameters.js';
import { MD, MM, type Model } from '../../model/model.js';
import { fromHmmer3, type Hmmer3Description, plan7Model, type ServedEngine } from '../../model/plan7-view.js';
import { HMMER3_ALPHABETS, type Hmmer3AlphabetName } from '../../sequences/hmmer3-alphabets.js';
import type { Body, Header } from './ascii-header.js';
import type { Hmmer3Nodes } from './ascii-nodes.js';
import { demand } from './validate.js';

/** The fields after a node's MAP, by the letter of the file's version. */
const MARKS: Record<string, string[] | undefined> = {
  a: ['RF', 'CS'],
  b: ['RF', 'CS'],
  c: ['RF', 'CS'],
  d: ['RF', 'CS'],
  e: ['CONS', 'RF', 'CS'],
  f: ['CONS', 'RF', 'MM', 'CS'],
};

/** Format 3/a has one slope, and one location for both filters. */
function statisticsOf(header: Header, version: string): ScoreStatistics | undefined {
  const tags = (version === 'a' ? ['VMU', 'VMU', 'FTAU', 'VLAMBDA'] : ['MSV', 'VITERBI', 'FORWARD'])
    .map((kind) => `STATS LOCAL ${kind}`);
  if (!tags.some((tag) => header.tags.has(tag))) return undefined;
  const [msv, viterbi, forward] = tags.slice(0, 3).map((tag) => {
    const [mu, lambda] = [header.pair(tag)?.[0], header.pair(tags[3] ?? tag)?.[1]];
    const isSound = mu !== undefined && lambda !== undefined && lambda > 0;
    return isSound ? { mu, lambda } : header.ignore(tag, 'a location and a positive slope');
  });
  return msv && viterbi && forward && { msv, viterbi, forward };
}

function countsOf(header: Header): Pick<Hmmer3Parameters, 'maxLength' | 'effectiveCount' | 'checksum'> {
  const [maxLength, effectiveCount, checksum] = ['MAXL', 'EFFN', 'CKSUM']
    .map((tag) => parseFloat(header.tags.get(tag) ?? ''));
  return {
    ...maxLength > 0 && { maxLength: maxLength | 0 },
    ...effectiveCount >= 0 && Number.isFinite(effectiveCount) && { effectiveCount: Math.fround(effectiveCount) },
    ...Number.isFinite(checksum) && { checksum: checksum >>> 0 },
  };
}

function describe(header: Header): Hmmer3Description {
  const name = header.required('NAME');
  const length = parseInt(header.required('LENG'));
  const alphabet = header.required('ALPH').toLowerCase() as Hmmer3AlphabetName;
  if (!Object.hasOwn(HMMER3_ALPHABETS, alphabet)) header.refuse('ALPH', 'to be amino, DNA or RNA');
  const cutoffs = header.cutoffs();
  if (alphabet !== 'amino') for (const cutoff of Object.values(cutoffs)) cutoff.domain = cutoff.sequence;
  return {
    name,
    length,
    commands: header.commands.map((command) => command.replace(/^\[\d+\]\s*/, '')),
    sequenceCount: parseInt(header.tags.get('NSEQ') ?? '') | 0,
    date: header.tags.get('DATE') ?? '',
    ...header.labels(),
    hmmer3: { alphabet, cutoffs },
  };
}

export function hmmer3Body(header: Header, version: string, engine?: ServedEngine): Body {
  const fields = MARKS[version];
  demand(fields, `HMMER3/${version} is not a known version; rewrite the file with HMMER 3's hmmconvert`);
  const model = describe(header);
  const { length, hmmer3: { alphabet } } = model;
  const hasMap = header.flag('MAP');

  const finish = ({ costs, probabilities, composition, map, marks }: Hmmer3Nodes): Model => {
    demand(costs.transitions[MM] < Infinity || costs.transitions[MD] < Infinity, 'the begin state leads nowhere');
    const [consensus, reference, mask, structure] = ['CONS', 'RF', 'MM', 'CS']
      .map((tag) => (header.flag(tag) ? marks[fields.indexOf(tag)] : undefined));
    Object.assign(model, hasMap && { map: map.slice() }, reference && { reference }, structure && { structure });
    if (engine === 'hmmer2') return plan7Model(model, costs);
    const statistics = statisticsOf(header, version);
    const hmmer3: Hmmer3Parameters = {
      ...model.hmmer3,
      ...allocateCore(alphabet, length, probabilities),
      ...composition && { composition: composition.slice() },
      consensus: consensus ?? consensusOf(alphabet, probabilities.match),
      ...mask && { mask },
      ...statistics && { statistics },
      ...countsOf(header),
    };
    return engine === 'hmmer3' ? fromHmmer3({ ...model, hmmer3 }) : { ...plan7Model(model, costs), hmmer3 };
  };
  return {
    layout: { size: HMMER3_ALPHABETS[alphabet].size, length, hasMap, marks: fields.length },
    openingLines: [() => {}],
    finish: (nodes) => finish(nodes.finishHmmer3(engine !== 'hmmer2')),
  };
}
