// How often each kind of alignment finds both ends of a domain, and what --whole-domains makes of damaged ones.
// A model is built from a few rows of an alignment, and the other rows are planted between random flanks.
import { writeFileSync } from 'node:fs';
import { HMMER3_ALPHABETS } from '#lib/sequences/hmmer3-alphabets';
import { Random } from '#lib/statistics/random';
import { hmmstream, run } from './measure.js';
import { table } from './tables.js';

const FAMILIES = {
  'All three': ['fn3', 'rrm', 'pkinase'],
  'All six': ['globin', 'RRM_1', 'LuxC', 'Patched', 'SMC_N', 'Caudal_act'],
};
const TRAINING_ROWS = 10;
/** Rows are planted again, between other flanks, until a family has at least this many. */
const FEWEST_PLANTED = 100;

const random = new Random(1);
const between = (low, high) => low + Math.floor(random.uniform() * (high - low + 1));

function randomResidues(count) {
  const { symbols, background } = HMMER3_ALPHABETS.amino;
  return Array.from({ length: count }, () => {
    let left = random.uniform();
    return symbols[Math.max(background.findIndex((share) => (left -= share) < 0), 0)];
  }).join('');
}

const flank = () => randomResidues(between(50, 150));

/** Half to three quarters of a domain, from either end. With `isLast`, the sequence ends at the cut. */
function cutOff(domain, isLast) {
  const kept = between(domain.length >> 1, 3 * domain.length >> 2);
  const beyond = isLast ? '' : flank();
  return random.uniform() < 0.5 ? [flank(), domain.slice(0, kept), beyond] : [beyond, domain.slice(-kept), flank()];
}

/** Each gives what comes before the planted residues, those, and what follows. */
const PLANTINGS = {
  whole: (domain) => [flank(), domain, flank()],
  cut: (domain) => cutOff(domain, false),
  truncated: (domain) => cutOff(domain, true),
  split(domain) {
    const at = between(Math.floor(0.4 * domain.length), Math.floor(0.6 * domain.length));
    return [flank(), domain.slice(0, at) + randomResidues(between(40, 120)) + domain.slice(at), flank()];
  },
  tandem: (domain, next) => [flank(), domain, randomResidues(between(0, 10)) + next + flank()],
};

/** Writes the model and the planted sequences, and returns where each domain lies. */
function plant(inputs, name) {
  const rows = inputs.alignments[name].rows.map(({ text }) => text.replace(/[^a-z]/gi, '-').toUpperCase());
  const count = Math.min(TRAINING_ROWS, rows.length >> 1);
  const step = Math.floor(rows.length / count);
  const trains = (_, at) => at % step === 0 && at < count * step;
  const training = rows.filter(trains).map((row, at) => `>row${at}\n${row}\n`);
  writeFileSync(inputs.path('training.afa'), training.join(''));
  run(inputs.folder, ['hmmbuild', '--amino', '--informat', 'afa', 'planted.hmm', 'training.afa']);

  const others = rows.filter((row, at) => !trains(row, at)).map((row) => row.replaceAll('-', ''));
  const domains = Array.from({ length: Math.ceil(FEWEST_PLANTED / others.length) }, () => others).flat();
  const planted = Object.entries(PLANTINGS).flatMap(([kind, arrange]) => domains.map((domain, at) => {
    const [before, residues, after] = arrange(domain, domains[(at + 1) % domains.length]);
    return { kind, from: before.length + 1, to: before.length + residues.length, text: before + residues + after };
  }));
  writeFileSync(inputs.path('planted.fa'), planted.map(({ text }, at) => `>${at}\n${text}\n`).join(''));
  return planted;
}

/** The planted domains that HMMER 3 finds, each with the domains of either engine that overlap it, best first. */
function searchFamily(inputs, name) {
  const planted = plant(inputs, name);
  for (const [engine, ...flags] of [['hmmer3', '--whole-domains'], ['hmmer2']]) {
    const words = ['search', '--engine', engine, ...flags, '--format', 'ndjson', 'planted.hmm', 'planted.fa'];
    for (const line of run(inputs.folder, hmmstream(...words)).split('\n').slice(0, -1)) {
      const { sequence, domains } = JSON.parse(line);
      const { from, to } = planted[sequence];
      planted[sequence][engine] = domains
        .filter((domain) => domain.seq_from + domain.seq_to >= 2 * from && domain.seq_from + domain.seq_to <= 2 * to)
        .sort((a, b) => b.score - a.score);
    }
  }
  return planted.filter(({ hmmer3 }) => hmmer3?.length > 0);
}

const endsRight = (prefix, engine = 'hmmer3', slack = 0) => ({ from, to, [engine]: [best] = [] }) =>
  Math.abs(best?.[`${prefix}_from`] - from) <= slack && Math.abs(best?.[`${prefix}_to`] - to) <= slack;
const stretched = (prefix, engine = 'hmmer3') => ({ from, to, [engine]: [best] = [] }) =>
  best?.[`${prefix}_from`] < from - 10 || best?.[`${prefix}_to`] > to + 10;
const marked = ({ hmmer3: [best] }) => best.fragment;
const inPieces = ({ kind, hmmer3 }) => kind === 'split' && hmmer3.length > 1;
const joined = ({ hmmer3: [best, next] }) => best.whole_from === next.whole_from;
const ofKind = (wanted) => ({ kind }) => kind === wanted;

/** For each column: the domains that count, and what is asked of them. */
const TABLES = {
  'Planted domains with both ends exactly right': {
    'HMMER 3 alignment': [ofKind('whole'), endsRight('seq')],
    'HMMER 3 envelope': [ofKind('whole'), endsRight('env')],
    'hmmer2 engine': [ofKind('whole'), endsRight('seq', 'hmmer2')],
    '`--whole-domains`': [ofKind('whole'), endsRight('whole')],
    'Within 3 residues': [ofKind('whole'), endsRight('whole', 'hmmer3', 3)],
    'Exactly, with a second domain close behind': [ofKind('tandem'), endsRight('whole')],
  },
  'Domains that --whole-domains marks as fragments': {
    Whole: [ofKind('whole'), marked],
    'Cut, before a flank': [ofKind('cut'), marked],
    'Cut, at the sequence\'s end': [ofKind('truncated'), marked],
  },
  'Cut domains that are stretched more than 10 residues over their flank': {
    'HMMER 3 envelope': [ofKind('cut'), stretched('env')],
    'hmmer2 engine': [ofKind('cut'), stretched('seq', 'hmmer2')],
    '`--whole-domains`': [ofKind('cut'), stretched('whole')],
  },
  'Domains with an insertion of 40 to 120 residues, which HMMER 3 finds in pieces': {
    Joined: [inPieces, joined],
    'Both ends right': [inPieces, endsRight('whole')],
  },
};

export function wholeDomains(inputs) {
  const results = Object.entries(FAMILIES).flatMap(([label, names]) => {
    const families = names.map((name) => [name, searchFamily(inputs, name)]);
    return [...families, [label, families.flatMap(([, found]) => found)]];
  });
  for (const [title, columns] of Object.entries(TABLES)) {
    const row = table(title, ['Family', ...Object.keys(columns)]);
    for (const [label, found] of results) {
      row(label, ...Object.values(columns).map(([counts, holds]) => {
        const counted = found.filter(counts);
        const share = counted.filter(holds).length / counted.length;
        return counted.length > 0 ? `${Math.round(100 * share)}% of ${counted.length}` : 'none';
      }));
    }
  }
}
