// How far the hmmer3 engine's results agree with those of Debian's hmmsearch.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const MAIN = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));
/** The columns of a domain's row before the description, and those of its coordinates. */
const ALL = [0, 22], COORDINATES = [15, 21];

function outcome(cwd, [program, ...flags], files) {
  execFileSync(program, [...flags, '--cpu', '2', '-o', 'report.txt', '--domtblout', 'domains.txt', ...files], { cwd });
  const rows = readFileSync(join(cwd, 'domains.txt'), 'utf8').match(/^[^#\n].*/gm).map((row) => row.split(/ +/));
  return {
    passCounts: readFileSync(join(cwd, 'report.txt'), 'utf8').match(/^Passed .*/gm),
    hits: [...new Set(rows.map((row) => `${row[3]} ${row[0]}`))].sort(),
    domains: new Map(rows.map((row) => [`${row[3]} ${row[0]} ${row[9]}`, row])),
  };
}

/** `files` are the models and the targets, in `folder`. It pairs rows, and counts those that differ. */
export function agreement(folder, flags, files) {
  const theirs = outcome(folder, ['hmmsearch', ...flags], files);
  const ours = outcome(folder, [process.execPath, MAIN, 'search', '--engine', 'hmmer3', ...flags], files);
  const keys = [...new Set([...theirs.domains.keys(), ...ours.domains.keys()])];
  const cells = ({ domains }, key, range) => String(domains.get(key)?.slice(...range));
  const differing = (range) => keys.filter((key) => cells(ours, key, range) !== cells(theirs, key, range)).length;
  const pairs = keys.map((key) => [theirs, ours].map(({ domains }) => domains.get(key)?.slice(...ALL)));
  const [otherRows, otherCoordinates] = [differing(ALL), differing(COORDINATES)];
  return { theirs, ours, pairs, rows: keys.length, otherRows, otherCoordinates };
}
