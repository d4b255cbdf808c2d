// Damages HMMER 3's model files, indexes and pressed tables at random; see parsers.test.js.
import { formatModels, readModels } from 'hmmstream';
import { collect } from 'hmmstream/testing';
import { formatIndex, parseIndex } from '#lib/formats/models/ssi';
import { asDataView } from '#lib/base/bytes';
import { FILTER_HEAD_BYTES, filterRecordSize, parseFilterRecord } from '#lib/hmmer3/pressing/filter-record';
import { Press } from '#lib/hmmer3/pressing/press';
import { asHmmer3 } from '#lib/model/hmmer3-view';
import { fixture } from '../helpers/files.js';
import { testMutations, through } from '../helpers/mutation.js';

const TEXT = fixture('helix-hmmer3.hmm');
const [binary, table] = new Press().add(asHmmer3((await collect([TEXT], readModels()))[0]));
const ENTRIES = [{ name: 'b', accession: 'X', offset: 0 }, { name: 'a', offset: 9 }];
const INDEX = formatIndex(ENTRIES, { name: 'f' }, 'hmmer3');

const isProbability = (value) => value >= 0 && value <= 1.002;

/** What was read can be written, and read again. */
async function models(bytes, random) {
  const read = await through(bytes, random, readModels({ engine: 'hmmer3' }));
  const again = await collect(read, formatModels({ format: 'hmmer3' }), readModels());
  const arrays = read.flatMap(({ hmmer3, match }) => [hmmer3.match, hmmer3.insert, hmmer3.transitions, match]);
  return again.length === read.length && arrays.every((values) => values.every(isProbability));
}

function filterTable(bytes) {
  const size = bytes.length < FILTER_HEAD_BYTES ? undefined : filterRecordSize(asDataView(bytes), 0, 'amino');
  const record = size <= bytes.length ? parseFilterRecord(asDataView(bytes), 0, size) : undefined;
  return !record || record.table + 29 * record.stride <= size;
}

testMutations([
  ['HMMER 3 text', TEXT, models],
  ['HMMER 3 binary', binary, models],
  ['HMMER 3 index', INDEX, (bytes) => parseIndex(bytes).names.every(({ offset }) => Number.isSafeInteger(offset))],
  ['pressed table', table, filterTable],
], ['\nSTATS LOCAL MSV ', '\n  COMPO ', '\nHMMER3/a\n', '\nMM yes\n']);
