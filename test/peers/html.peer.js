// The HTML report, opened as a local file in each browser. Figures are those of HMMER's programs on the same files.
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath, pathToFileURL } from 'node:url';
import test from 'ava';
import { build } from 'esbuild';
import { formatHtml } from 'hmmstream';
import { collectText } from 'hmmstream/testing';
import { boxes, BROWSERS, choose, clickOver, faintTexts, paste, press, textOf, texts } from '../helpers/browser.js';
import { hmmstream } from '../helpers/cli.js';
import { fixture, fixturePath } from '../helpers/files.js';
import { recorded } from '../helpers/hmmer3-reports.js';
import { longTargetRecords, oneHit, sampleRecords } from '../helpers/page-records.js';

const EXAMPLES = '/usr/share/doc/hmmer2/examples';
const [GLOBIN, PARTS, PROTEINS] = ['globin-hmmer.hmm', 'globin-parts-hmmer3.hmm', 'proteins.fa'].map(fixturePath);
const [DESKTOP, PHONE] = [{ width: 1280, height: 900 }, { width: 390, height: 800 }];
const QUERY = `>${fixture('globins.fa').toString().split('>')[1]}`;
const MARKUP = '</script></title><u>"&amp;\'<!--';
const BY_SCORE = ['HBB_HUMAN', 'HBB_HORSE', 'HBA_HUMAN', 'HBA_HORSE', 'MYG_PHYCA'];
const PARTS_SEARCH = ['search', '--engine', 'hmmer3', '-E', '1e-12', '--incE', '1e-16', PARTS, PROTEINS];

const folder = mkdtempSync(join(tmpdir(), 'hmmstream-test-'));

async function output(format, [command, ...words], input) {
  const { stdout, stderr } = await hmmstream([command, '--format', format, ...words], { input });
  if (stderr) throw new Error(stderr);
  return stdout;
}

const pageOf = async (records, options) => collectText(await records, formatHtml(options));

/** Each is made once, for both browsers. */
const REPORTS = {
  globins: () => output('html', ['search', '-E', '1e-45', GLOBIN, PROTEINS]),
  parts: () => output('html', PARTS_SEARCH),
  strictDomains: () => output('html', ['search', '-E', '1e-45', '--domT', '215', GLOBIN, PROTEINS]),
  nothing: () => output('html', ['search', '-T', '9999', GLOBIN, PROTEINS]),
  rounds: () => output('html', ['jackhmmer', '-N', '1', '-', PROTEINS], QUERY),
  titin() {
    const library = Buffer.concat([GLOBIN, `${EXAMPLES}/fn3.hmm`].map((path) => readFileSync(path)));
    return output('html', ['pfam', '-E', '1e-62', '-', PROTEINS, `${EXAMPLES}/titin.fa`], library);
  },
  async markup() {
    const [start, hit, end] = await sampleRecords(1, 1, () => 1);
    const words = { name: MARKUP, description: MARKUP };
    return pageOf([
      { ...start, samples: [MARKUP], models: [{ ...start.models[0], ...words }] },
      ...[0, 1].map((index) => ({ ...hit, sequence: { ...hit.sequence, ...words, sample: MARKUP, index } })),
      end,
    ], { maxHits: 1, modelFile: MARKUP, program: MARKUP, clanFile: MARKUP });
  },
  async deletion() {
    const { start, hit, end } = await oneHit();
    const path = { modelFrom: 1, modelTo: 144, sequenceFrom: 11, sequenceTo: 14, states: `MM${'D'.repeat(140)}MM` };
    return pageOf([start, { ...hit, domains: [{ ...hit.domains[0], ...path, residues: 'ACDE' }] }, end]);
  },
  async many() {
    const { start, hit, end } = await oneHit();
    const models = Array.from({ length: 5000 }, (_, index) => ({ ...start.models[0], name: `model${index}` }));
    const hits = Array.from({ length: 100_000 }, (_, index) => {
      const sequence = { ...hit.sequence, index, name: `sequence${index}` };
      return { ...hit, sequence, model: { ...hit.model, index: index % 5000 }, evalue: 1 / (index + 1) };
    });
    return pageOf([{ ...start, models, groupBy: 'sequence' }, ...hits, end]);
  },
  samples() {
    const counts = [[30, 2, 0], [0, 0, 0], [10, 4, 1]];
    return pageOf(sampleRecords(3, 3, (sample, family) => counts[sample][family]), { maxHits: 33 });
  },
  thousand: () => pageOf(sampleRecords(1000, 3000, (sample, family) => (family % 100 === sample % 100 ? 2 : 0))),
  dna: () => pageOf(longTargetRecords(1e6, [['chr1', '+', 250_001], ['chr1', '-', 100_001], ['chr2', '+', 1]])),
  async minified() {
    const outfile = join(folder, 'bundle.mjs');
    const entry = fileURLToPath(new URL('../../dist/transforms/reports/format-html.js', import.meta.url));
    await build({ entryPoints: [entry], outfile, bundle: true, minify: true, platform: 'node', format: 'esm' });
    return collectText(await sampleRecords(2, 2, () => 1), (await import(pathToFileURL(outfile))).formatHtml());
  },
};

const pathOf = (name) => join(folder, `${name}.html`);
const names = (page) => texts(page, '.opener');
const status = (page) => textOf(page, '[role=status]');
const focused = (page) => page.evaluate('document.activeElement.textContent');
const overflowing = (page) => page.$$eval('html, pre, .hits th, .hits td', (all) =>
  all.filter(({ scrollWidth, clientWidth }) => scrollWidth > clientWidth + 1).map(({ textContent }) => textContent));

let running;
test.after.always(async () => {
  await running?.browser.close();
  rmSync(folder, { recursive: true, force: true });
});

/** One browser runs at a time, with one tab. */
async function tabOf(name) {
  if (running?.name === name) return running;
  await running?.browser.close();
  running = { name, browser: await BROWSERS[name](), faults: [] };
  const downloadBehavior = { policy: 'allow', downloadPath: folder };
  const page = await (await running.browser.createBrowserContext({ downloadBehavior })).newPage();
  const { faults } = Object.assign(running, { page });
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('console', (message) => faults.push(message.text()));
  const isOwn = (url) => /^(about:|blob:|data:|file:.*\.html)/.test(url);
  page.on('request', (request) => isOwn(request.url()) || faults.push(request.url()));
  return running;
}

const TESTS = [];
/** The test is given the named report, open at desktop width. It fails if the page has an error or loads anything. */
const inBrowsers = (title, report, run) => TESTS.push({ title, report, run });

inBrowsers('says what was searched, and sorts the hits', 'globins', async (t, page) => {
  t.regex(await textOf(page, 'header'), /globin-hmmer\.hmm[^]*42 sequences[^]*5 hits[^]*HMMER 2[^]*E\s≤\s1e-45/);
  t.deepEqual((await texts(page, 'td.figure')).slice(0, 4), ['217.4', '1.5e-64', '1', '146']);
  t.deepEqual(await names(page), BY_SCORE);
  await page.click('[data-column=E-value] button');
  t.deepEqual(await names(page), BY_SCORE.toReversed());
  await page.click('[data-column=Sequence] button');
  t.deepEqual(await names(page), BY_SCORE.toSorted());
});

inBrowsers('names jackhmmer and its rounds', 'rounds', async (t, page) => {
  t.regex(await textOf(page, 'header'), /hmmstream jackhmmer[^]*1 round, not converged[^]*HMMER 3/);
});

inBrowsers('finds words in the sequences\' own text, and a reload keeps them', 'parts', async (t, page) => {
  await page.type('[name=text]', 'front');
  t.is(await status(page), 'No row passes the filters');
  await choose(page, 'searchIn', 'Models');
  t.deepEqual(new Set(await texts(page, '.model .named')), new Set(['globin_front']));
  await choose(page, 'searchIn', 'Sequences');
  await paste(page, 'text', 'hbb_human\t');
  t.deepEqual(await names(page), Array(3).fill('HBB_HUMAN'));
  await page.reload();
  t.deepEqual(await texts(page, 'mark'), Array(3).fill('HBB_HUMAN'));
});

inBrowsers('an E-value typed as a row shows it lets that row through', 'globins', async (t, page) => {
  for (const [rank, evalue] of (await texts(page, '[data-label=E-value]')).entries()) {
    await paste(page, 'evalue', evalue.replace('.', ','));
    t.deepEqual(await names(page), BY_SCORE.slice(0, rank + 1));
  }
  await paste(page, 'evalue', '1e-');
  t.regex(await textOf(page, '[role=alert]'), /^Not used/);
  await page.click('[role=search] button');
  t.is(await textOf(page, '[role=alert]'), '');
});

inBrowsers('hits without a reported domain are counted apart and hidden', 'strictDomains', async (t, page) => {
  t.regex(await textOf(page, 'header'), /1 hit\s+4 more without a reported domain/);
  t.deepEqual(await names(page), ['HBB_HUMAN']);
  await page.click('[name=withoutDomain]');
  t.deepEqual(await names(page), BY_SCORE);
  t.is(await status(page), '1 hit, and 4 without a reported domain');
  t.deepEqual(await texts(page, 'tr.weak .drawing'), Array(4).fill('No reported domain'));
});

inBrowsers('the keyboard alone sorts, and opens and closes an alignment', 'globins', async (t, page) => {
  await page.focus('[data-column=Score] button');
  await press(page, 'Enter', 'Tab', 'Tab', 'Tab', 'Tab', 'Enter');
  t.is(await textOf(page, '[aria-sort=descending]'), 'Score');
  t.is(await textOf(page, '[aria-expanded=true]'), 'HBB_HUMAN');
  t.regex(await textOf(page, 'pre'), /^model +1 vLsaaekq.*\n +\+L\+\+\+ek.*\nsequence +2 HLTPEEKS[^]*AHKYH 146$/);
  await press(page, ' ');
  t.deepEqual(await texts(page, 'pre'), []);
});

inBrowsers('titin shrinks no other sequence, and each of its domains can be picked', 'titin', async (t, page) => {
  await clickOver(page, 'tbody:nth-of-type(2) .bar');
  await page.click('[name=oneScale]');
  const [titin, globin] = await boxes(page, '.sequence');
  t.is(globin.width, titin.width);
  t.regex(await textOf(page, 'td.drawing .muted'), /^Not to scale: 180 times as long/);
  t.regex(await textOf(page, '.details h3'), /^globin domain 1 of 1 · residues 2–146 · nodes 1–144 of 144 · 217\.4/);

  await page.click('.opener');
  for (const number of [3, 4, 77]) {
    await clickOver(page, '.zoomable .bar', number - 1);
    t.regex(await textOf(page, '.details h3'), new RegExp(`^fn3 domain ${number} of 132`));
  }
  await page.focus('[name=domain]');
  await press(page, 'ArrowDown');
  t.regex(await textOf(page, '.details h3'), /^fn3 domain 78 of 132/);
});

inBrowsers('another model\'s bar has a colour of its own, and opens its alignment', 'parts', async (t, page) => {
  const [own, other] = await page.$$eval('tbody:first-of-type :is(.own, .other) .bar:first-child', (bars) =>
    bars.map((bar) => bar.ownerDocument.defaultView.getComputedStyle(bar).backgroundColor));
  t.not(own, other);
  const model = await textOf(page, '.model .named');
  await clickOver(page, 'tbody .other .bar');
  t.regex(await textOf(page, '.details h3'), new RegExp(`^(?!${model} )globin_\\w+ domain 1`));
});

inBrowsers('the logo follows the chosen model, and any node can be read', 'titin', async (t, page) => {
  t.deepEqual(await texts(page, '[name=model] option'), ['All', 'fn3 (1)', 'globin (3)']);
  await choose(page, 'model', 'globin');
  t.is(await textOf(page, '#model h2'), 'Logo of globin');
  await page.type('[name=node]', '144');
  const [frame, axis, cursor] = await boxes(page, '.logo, .logo > svg, .cursor');
  t.true(axis.left === frame.left && cursor.left >= axis.right && cursor.right <= frame.right);
  await page.focus('.logo .scroller');
  await press(page, 'ArrowLeft');
  t.regex(await textOf(page, '#model .readout'), /^Node 143 · [\d.]+ bits Y \d+%/);

  // Fibronectin type III domains have an invariant tryptophan.
  await choose(page, 'model', 'fn3');
  const letters = await boxes(page, '.letter');
  const tallest = letters.findIndex(({ height }) => letters.every((other) => other.height <= height));
  t.is((await texts(page, '.letter'))[tallest], 'W');
  await page.mouse.move(letters[tallest].x + letters[tallest].width / 2, frame.y + 60);
  t.regex(await textOf(page, '#model .readout'), /^Node 21 · [\d.]+ bits W \d\d%/);
});

inBrowsers('a block of only gaps has no positions', 'deletion', async (t, page) => {
  await page.setViewport(PHONE);
  await page.reload();
  await page.click('.opener');
  const rows = (await texts(page, 'pre div')).map((block) => block.split('\n').at(-1).replace(/-{2,}/, '--'));
  t.deepEqual([rows[0], rows[1], rows.at(-1)].map((row) => row.split(/ +/).slice(1).join(' ')), [
    '11 AC-- 12', '- -- -', '13 --DE 14',
  ]);
});

// hmmsearch gives this hit two domains. The second is not included, and its PP line is read from the recorded report.
inBrowsers('uncertain residues are shaded and weak domains are hollow', 'parts', async (t, page) => {
  t.regex(await textOf(page, 'header'), /HMMER 3[^]*E\s≤\s1e-12, included at E\s≤\s1e-16/);
  await choose(page, 'model', 'globin_front');
  await paste(page, 'text', 'HBB_HUMAN');
  await clickOver(page, 'tbody .own .bar.weak');
  t.regex(await textOf(page, '.details h3'), /residues 59–66 .* not included$/);
  t.regex(await textOf(page, '.details h3 + p'), /^envelope 58–71/);

  const [, residues, posteriors] = /HBB_HUMAN 59 (\S+) 66\n +(\S+) PP/.exec(recorded('search'));
  const withPosterior = (digits) => [...residues].filter((_, at) => digits.test(posteriors[at])).join('');
  const shaded = async (kind) => (await texts(page, `pre ${kind}`)).join('');
  t.is(await shaded('.uncertain'), withPosterior(/[0-8]/));
  t.is(await shaded('.doubtful'), withPosterior(/[0-5]/));
  t.not(await shaded('.doubtful'), '');
});

inBrowsers('saves the filtered rows as the tsv format writes them', 'parts', async (t, page) => {
  const [header, ...rows] = (await output('tsv', PARTS_SEARCH)).split(/^/m);
  const expected = header + rows.filter((row) => /^\w+_HUMAN\tglobin_front\t/.test(row)).join('');
  await choose(page, 'model', 'globin_front');
  await paste(page, 'text', '_human');
  await page.click('.save');
  const path = join(folder, 'shown-hits.tsv');
  while (!existsSync(path) || readFileSync(path).length === 0) await sleep(50);
  t.teardown(() => rmSync(path));
  t.is(readFileSync(path, 'utf8'), expected);
  t.regex(expected, /HBB_HUMAN[^]*HBB_HUMAN/);
});

for (const report of ['parts', 'samples', 'dna']) {
  inBrowsers(`${report}: fits a phone, and is legible in light and in dark`, report, async (t, page) => {
    await page.click('.opener');
    t.deepEqual(await overflowing(page), []);
    const blocks = (await texts(page, 'pre div')).length;
    await page.setViewport(PHONE);
    await page.waitForFunction(`document.querySelectorAll('pre div').length > ${blocks}`);
    t.deepEqual(await overflowing(page), []);
    for (const whenDark of ['all', 'not all']) {
      await page.$eval('style', ({ sheet }, query) => sheet.cssRules[1].media.mediaText = query, whenDark);
      t.deepEqual(await faintTexts(page), []);
    }
  });
}

inBrowsers('markup in any name is shown as text', 'markup', async (t, page) => {
  await page.click('.heat td');
  await page.click('.opener');
  for (const part of ['.opener', '.about', '#model .named', '.named-hits b']) t.is(await textOf(page, part), MARKUP);
  t.deepEqual(await texts(page, 'u'), []);
});

inBrowsers('with no hits, it says so and still shows the model', 'nothing', async (t, page) => {
  t.is(await textOf(page, 'main > .notice'), 'No hit meets the thresholds.');
  t.is(await textOf(page, '#model h2'), 'Logo of globin');
});

inBrowsers('of 100,000 hits of 5,000 models, it pages through the best', 'many', async (t, page) => {
  t.true(readFileSync(pathOf('many')).length < 10e6);
  t.regex(await textOf(page, '[role=note]'), /the best 5,000 of 100,000 hits/);
  t.is((await names(page))[0], 'sequence99999');
  await page.click('table + .toolbar [aria-label="Next page"]');
  t.deepEqual(await texts(page, 'nav .fact'), Array(2).fill('51–100 of 5,000'));
  t.is((await names(page))[0], 'sequence99949');
  t.is(await focused(page), 'Hits');
  await choose(page, 'model', 'model0 ');
  t.regex(await textOf(page, 'summary'), /20 hits · to keep the page small, it is not drawn/);
  t.regex(await textOf(page, '#hits .notice'), /found 20 hits of model0\. The table has room for 1;/);
});

inBrowsers('a cell of the heat map leads to its hits', 'samples', async (t, page) => {
  t.is(await textOf(page, 'h2'), 'Samples by families');
  t.deepEqual(await texts(page, '.heat td'), ['30', '2', '', '', '', '', '10', '4', '1']);
  await clickOver(page, '.heat td', 1);
  t.deepEqual(await names(page), ['gene0.1.0', 'gene0.1.1']);
  await page.focus('.heat');
  await press(page, 'ArrowDown', 'ArrowDown', 'ArrowLeft', 'Enter');
  t.deepEqual(await names(page), ['gene2.0.0']);
  t.deepEqual(await texts(page, '.named-hits b'), Array.from({ length: 9 }, (_, copy) => `gene2.0.${copy + 1}`));
  await choose(page, 'familyOrder', 'In fewest');
  await paste(page, 'sampleText', 'sample2');
  t.deepEqual(await texts(page, '.heat td'), ['1', '10', '4']);
});

inBrowsers('the last of a thousand samples and 3,000 families can be reached', 'thousand', async (t, page) => {
  t.true(readFileSync(pathOf('thousand')).length < 16 * 2 ** 20);
  await choose(page, 'familyOrder', 'Name');
  await page.$eval('.heat', (box) => box.scrollTo(box.scrollWidth, box.scrollHeight));
  await page.waitForFunction('document.querySelector(".heat tr:last-child th").textContent === "sample999"');
  const [[box], [corner]] = [await boxes(page, '.heat'), await boxes(page, '.heat tr:last-child td:last-child')];
  t.true(corner.right <= box.right && corner.bottom <= box.bottom);
  await page.click('.heat tr:last-child td:last-child');
  t.regex(await textOf(page, '#hits .notice'), /found 2 hits of family2999 in sample999\./);
  await page.focus('.heat');
  await press(page, 'Home');
  t.is(await textOf(page, '.heat th + th'), 'family0');
});

inBrowsers('hits on DNA lie along their sequence, by strand', 'dna', async (t, page) => {
  t.regex(await textOf(page, '#dna-map'), /chr1 · 1,000,000 bases · 1 on \+ \(above\) · 1 on − \(below\).*chr2/);
  const [line, plus, minus] = await boxes(page, '.plus, #dna-map .bar');
  t.deepEqual([plus, minus].map(({ x }) => ((x - line.x) / line.width).toFixed(2)), ['0.25', '0.90']);
  t.true(plus.bottom <= minus.top);
  await page.click('[aria-label="Zoom in on chr1"]');
  const ruler = (await texts(page, '.ruler span')).slice(0, 3);
  t.deepEqual(ruler.map((text) => Math.round(text.replace(',', '') / 10_000)), [25, 50, 75]);
  await clickOver(page, '.minus .bar');
  t.is(await focused(page), 'chr1');
  t.regex(await textOf(page, '.details h3'), /bases 899,\d+–900,000 \(−\)/);
  t.regex(await textOf(page, 'pre'), /\nsequence 900000 \S+ 8999\d\d/);
});

inBrowsers('the script survives bundling and minifying', 'minified', async (t, page) => {
  await page.click('.heat td');
  await page.click('.opener');
  t.is((await texts(page, 'pre')).length, 1);
});

for (const name of Object.keys(BROWSERS)) {
  for (const { title, report, run } of TESTS) {
    test.serial(`${name}: ${title}`, async (t) => {
      if (!existsSync(pathOf(report))) writeFileSync(pathOf(report), await REPORTS[report]());
      const { page, faults } = await tabOf(name);
      await page.goto('about:blank');
      await page.setViewport(DESKTOP);
      await page.goto(pathToFileURL(pathOf(report)).href);
      await run(t, page);
      t.deepEqual(faults.splice(0), []);
    });
  }
}
