// Made-up searches for the HTML report, from copies of one real hit.
import { annotateEValues, loadModels, score } from 'hmmstream';
import { collect } from 'hmmstream/testing';
import { fixture, fixturePath } from './files.js';

const residues = fixture('globins.fa').toString().split('>')[1].replace(/.*/, '');
const models = {
  hmmer2: await loadModels(fixturePath('globin-hmmer.hmm')),
  hmmer3: await loadModels(fixturePath('globin-parts-hmmer3.hmm')),
};

/** The records of a search that finds one sequence, with one domain. */
export async function oneHit(engine = 'hmmer2') {
  const scoring = score(models[engine].slice(0, 1), { engine });
  const [start, hit, , end] = await collect([{ name: 'globin', residues }], scoring, annotateEValues());
  return { start, hit, end };
}

/** `countOf(sample, family)` sequences of each sample have each family. The hits come best first. */
export async function sampleRecords(sampleCount, familyCount, countOf) {
  const { start, hit, end } = await oneHit();
  const samples = Array.from({ length: sampleCount }, (_, place) => `sample${place}`);
  const families = Array.from({ length: familyCount }, (_, index) => ({ ...start.models[0], name: `family${index}` }));
  const records = [{ ...start, groupBy: 'sequence', models: families, samples }];
  samples.forEach((sample, place) => families.forEach(({ name }, index) => {
    for (let copy = 0; copy < countOf(place, index); copy++) {
      const sequence = { ...hit.sequence, sample, index: records.length, name: `gene${place}.${index}.${copy}` };
      records.push({ ...hit, sequence, model: { ...hit.model, index, name }, evalue: records.length * 1e-20 });
    }
  }));
  return [...records, end];
}

/** A hit for each `[name, strand, first]`, where `first` counts along that strand of `length` bases. */
export async function longTargetRecords(length, places) {
  const { start, hit, end } = await oneHit('hmmer3');
  const [domain] = hit.domains;
  const hits = places.map(([name, strand, first], rank) => ({
    ...hit,
    evalue: (rank + 1) * 1e-20,
    sequence: { index: 0, name, length, origin: { strand, start: strand === '+' ? 1 : length } },
    domains: [{ ...domain, sequenceFrom: first, sequenceTo: first + domain.residues.length - 1 }],
  }));
  return [{ ...start, longTargets: true }, ...hits, end];
}
