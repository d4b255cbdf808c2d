import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { gunzipSync } from 'node:zlib';
import test from 'ava';
import { asDivisible, fileRange } from '#transforms/search/sharding/file-range';
import { scratchFolder } from '../../helpers/files.js';
import { bgzf } from '../../helpers/specimens.js';

const TEXT = 'title\r\n>a >x\r\nAC\r\n>b\r>c\nDE>F\n >d\nG\n\n>e\nHI';
/** Where a range may start: at each ">" that follows a line end, but for the first. */
const CUTS = [0, ...['>b', '>c', '>e'].map((header) => TEXT.indexOf(header)), TEXT.length];

async function readRange(file, from, to) {
  const range = fileRange(file, from, to);
  const bytes = range ? await buffer(range.open()) : '';
  return String(file.isBgzf && bytes.length > 0 ? gunzipSync(bytes) : bytes);
}

for (const [name, bytes] of Object.entries({
  'plain text': Buffer.from(TEXT),
  BGZF: bgzf(TEXT.slice(0, 18), '', ...TEXT.slice(18).match(/.{1,5}/gs), ''),
})) {
  test(`${name} that is cut at any byte gives every record whole, once`, async (t) => {
    const path = join(scratchFolder(t), 'input');
    writeFileSync(path, bytes);
    const file = await asDivisible(path, bytes.length);
    const cuts = new Set();
    for (let cut = 0; cut <= bytes.length; cut++) {
      const edges = [0, cut, Math.min(cut + 3, bytes.length), bytes.length];
      const ranges = await Promise.all([0, 1, 2].map((at) => readRange(file, edges[at], edges[at + 1])));
      t.is(ranges.join(''), TEXT);
      cuts.add(ranges[0].length);
    }
    t.deepEqual([...cuts].filter((cut) => !CUTS.includes(cut)), []);
    t.true(cuts.size >= 4);
  });
}
