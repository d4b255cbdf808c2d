// Peak memory on the largest inputs of each kind.
import { GIGABYTE_COPIES } from './inputs.js';
import { hmmstream, measure } from './measure.js';
import { megabytes, percent, table } from './tables.js';

/** Copies of the database that make 100 MB and 1 GB. */
const SIZES = [9, GIGABYTE_COPIES];
const MILLION_PROTEINS = 50;

export function memory(inputs) {
  const search = (...words) => hmmstream('search', '--cpu', 2, ...words);
  const globin = inputs.model('globin');
  const repeated = (copies) => `for _ in $(seq ${copies}); do cat ${inputs.database(1)}; done |`;

  let row = table('Peak memory as the database grows (globin)', ['Input', '100 MB', '1 GB', 'Growth']);
  const streams = {
    Piped: (copies) => ({ before: repeated(copies), words: search(globin) }),
    'Plain file': (copies) => ({ words: search(globin, inputs.database(copies)) }),
    'Plain file, `--engine hmmer3`': (copies) =>
      ({ words: search('--engine', 'hmmer3', inputs.hmmer3Model('globin'), inputs.database(copies)) }),
    Gzipped: (copies) => ({ words: search(globin, inputs.gzippedDatabase(copies)) }),
    'Piped, to a consumer that stalls for 10 s': (copies) => ({
      before: repeated(copies),
      words: search('--unsorted', '--format', 'ndjson', '-Z', 1000, globin),
      after: '| (sleep 10; cat > /dev/null)',
    }),
  };
  for (const [label, job] of Object.entries(streams)) {
    const [small, large] = SIZES.map((copies) => measure(inputs.folder, job(copies)).megabytes);
    row(label, megabytes(small), megabytes(large), percent(large / small - 1));
  }

  row = table('Peak memory at the extremes', ['Job', 'Peak memory']);
  const report = (label, job) => row(label, megabytes(measure(inputs.folder, job).megabytes));
  const search3 = (...words) => search('--engine', 'hmmer3', ...words);
  for (const format of ['text', 'stockholm']) {
    const words = search('-E', 1e9, '--format', format, inputs.model('rrm'));
    report(`A million sequences, all hits (rrm), ${format}`, { before: repeated(MILLION_PROTEINS), words });
  }
  report('A protein of 36,000 residues against 2,000 nodes', {
    words: search('-E', 1e9, inputs.library('nodes2000.hmm', [2000]), inputs.giantProtein()),
  });
  report('The same, `--engine hmmer3 --max`', {
    words: search3('--max', inputs.library('nodes2000.hmm', [2000]), inputs.giantProtein()),
  });
  report('A tandem repeat of a million residues, `--engine hmmer3`', {
    words: search3(inputs.hmmer3Model('fn3'), inputs.tandemRepeat(13_000)),
  });
  const chromosome = inputs.chromosome(250);
  report('A chromosome of 250 million bases', { words: search(inputs.model('MADE1', '--fast'), chromosome) });
  report('The same, `--engine hmmer3`', { words: search3(inputs.hmmer3Model('MADE1'), chromosome) });
  report('A genome of 16 chromosomes of 50 million bases', {
    before: `for _ in $(seq 16); do cat ${inputs.chromosome(50)}; echo; done |`,
    words: search(inputs.model('MADE1', '--fast')),
  });
  report('pfam, 100 proteins against 20,000 models of 170 nodes', {
    words: hmmstream('pfam', '--cpu', 2, '-E', 0.01, inputs.repeatedLibrary(20_000, 170), inputs.someProteins(100)),
  });
  report('pfam, 100 proteins against 60,000 models from a pipe, `--engine hmmer3`', {
    before: `for n in 1 2 3; do sed "s/^NAME.*/&.$n/" ${inputs.largeLibrary(20_000)}; done |`,
    words: hmmstream('pfam', '--cpu', 2, '--engine', 'hmmer3', '-E', 0.01, '-', inputs.someProteins(100)),
  });
  const globins = hmmstream('emit', '-q', '--seed', 1, '-n', 1e6, globin).map((word) => JSON.stringify(word)).join(' ');
  report('align, a million sequences', { before: `${globins} |`, words: hmmstream('align', '--cpu', 2, globin, '-') });
}
