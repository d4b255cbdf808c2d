// The HTML report, opened as a local file in Chromium. Figures are those of hmm2search and hmm2pfam on the same files.
import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import test from 'ava';
import { build } from 'esbuild';
import { annotateEValues, formatHtml, loadModels, score } from 'hmmstream';
import { collect, collectText } from 'hmmstream/testing';
import { launchChromium } from '../helpers/browser.js';
import { hmmstream } from '../helpers/cli.js';
import { fixture, fixturePath, scratchFolder } from '../helpers/files.js';
import { recorded } from '../helpers/hmmer3-reports.js';

const EXAMPLES = '/usr/share/doc/hmmer2/examples';
const [GLOBIN, PROTEINS] = ['globin-hmmer.hmm', 'proteins.fa'].map(fixturePath);
const ROWS = 'tbody tr:first-child';

const browser = await launchChromium();
test.after.always(() => browser.close());

/** Opens a report. The test fails if the page has an error, or asks for anything but itself. */
async function open(t, html) {
  const path = join(scratchFolder(t), 'report.html');
  writeFileSync(path, html);
  const page = await browser.newPage({ offline: true });
  const faults = [];
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('console', (message) => faults.push(message.text()));
  page.on('request', (request) => request.url() === pathToFileURL(path).href || faults.push(request.url()));
  t.teardown(async () => {
    await page.close();
    if (faults.length > 0) throw new Error(faults.join('\n'));
  });
  await page.goto(pathToFileURL(path).href);
  return { page, bytes: statSync(path).size };
}

async function report(t, [command, ...words], input) {
  const { stdout, stderr } = await hmmstream([command, '--format', 'html', ...words], { input });
  t.is(stderr, '');
  return (await open(t, stdout)).page;
}

const names = (page) => page.locator('.opener').allTextContents();

/** The records of a search that finds one sequence. */
async function oneHit() {
  const residues = fixture('globins.fa').toString().split('>')[1].replace(/.*/, '');
  return collect([{ name: 'globin', residues }], score(await loadModels(GLOBIN)), annotateEValues());
}

test.serial('says what was searched, and sorts and filters the hits', async (t) => {
  const page = await report(t, ['search', '-E', '1e-45', GLOBIN, PROTEINS]);
  t.regex(await page.textContent('header'), /globin-hmmer\.hmm[^]*42 sequences[^]*5 hitsE ≤ 1e-45/);
  t.deepEqual(await page.locator(ROWS).first().locator('.figure').allTextContents(), ['217.4', '1.5e-64', '1', '146']);
  const byScore = ['HBB_HUMAN', 'HBB_HORSE', 'HBA_HUMAN', 'HBA_HORSE', 'MYG_PHYCA'];
  t.deepEqual(await names(page), byScore);
  await page.getByRole('button', { name: 'E-value' }).click();
  t.deepEqual(await names(page), byScore.toReversed());
  await page.getByRole('button', { name: 'Sequence' }).click();
  t.deepEqual(await names(page), byScore.toSorted());
  await page.getByLabel('Filter').fill('human');
  t.deepEqual(await names(page), ['HBA_HUMAN', 'HBB_HUMAN']);
  await page.getByLabel('E-value at most').fill('1e-63');
  t.deepEqual(await names(page), ['HBB_HUMAN']);
  await page.getByLabel('Filter').fill('kinase');
  t.is(await page.getByRole('status').textContent(), 'No hit passes the filters');
});

test.serial('the keyboard alone sorts, and opens and closes an alignment', async (t) => {
  const page = await report(t, ['search', GLOBIN, PROTEINS]);
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  await page.getByRole('button', { name: 'Score' }).focus();
  await press('Enter', 'Tab', 'Tab', 'Tab', 'Tab', 'Enter');
  t.is(await page.textContent('[aria-sort=descending]'), 'Score');
  t.is(await page.textContent('[aria-expanded=true]'), 'HBB_HUMAN');
  t.regex(await page.textContent('pre'), /^model +1 vLsaaekq.*\n +\+L\+\+\+ek.*\nsequence +2 HLTPEEKS[^]*AHKYH 146$/);
  await press('Space');
  t.is(await page.locator('pre').count(), 0);
});

test.serial('draws sequences to scale, with a colour and a logo for each model', async (t) => {
  const library = Buffer.concat([GLOBIN, `${EXAMPLES}/fn3.hmm`].map((path) => readFileSync(path)));
  const page = await report(t, ['pfam', '-E', '1e-62', '-', PROTEINS, `${EXAMPLES}/titin.fa`], library);
  const [titin, globin] = [0, 1].map((row) => page.locator('.sequence').nth(row));
  const width = async (drawing) => (await drawing.boundingBox()).width;
  t.true(Math.abs(await width(globin) - await width(titin) * 146 / 26926) < 0.1);
  const colour = (drawing) => drawing.locator('.domain').first()
    .evaluate((domain) => domain.ownerDocument.defaultView.getComputedStyle(domain).backgroundColor);
  t.not(await colour(titin), await colour(globin));

  await page.getByLabel('One scale').uncheck();
  t.true(Math.abs(await width(globin.locator('.domain')) - await width(titin) * 145 / 146) < 0.1);
  await globin.locator('.domain').click();
  t.regex(await page.textContent('h3'), /^globin domain 1 of 1 · residues 2–146 · nodes 1–144 of 144 · 217\.4 bits/);
  await page.getByLabel('Only model').selectOption('fn3');
  t.is(await page.locator(ROWS).count(), 1);

  // Fibronectin type III domains have an invariant tryptophan.
  const tallest = await page.locator('.letter').evaluateAll((letters) => letters
    .toSorted((a, b) => b.getBoundingClientRect().height - a.getBoundingClientRect().height)[0].textContent);
  t.is(tallest, 'W');
  await page.getByRole('combobox', { name: 'Logo of' }).selectOption('globin');
  t.is(await page.getByRole('img', { name: 'Sequence logo of globin' }).count(), 1);
});

test.serial('markup in names and descriptions is shown as text', async (t) => {
  const markup = '</script></title><u>"&amp;\'<!--';
  const model = join(scratchFolder(t), 'model.hmm');
  writeFileSync(model, fixture('globin-hmmer.hmm').toString().replace(/^NAME .*/m, `NAME  ${markup}\nDESC  ${markup}`));
  const input = fixture('proteins.fa').toString().replace('>HBB_HUMAN', `>${markup} ${markup}`);
  const page = await report(t, ['search', model], input);
  await page.locator('.opener').first().click();
  t.is((await names(page))[0], markup);
  t.is(await page.textContent('.details p'), markup);
  t.is(await page.title(), `Sequences that match ${markup}`);
  t.is(await page.locator('u').count(), 0);
});

test.serial('with no hits, it says so and still shows the model', async (t) => {
  const page = await report(t, ['search', '-T', '9999', GLOBIN, PROTEINS]);
  t.is(await page.textContent('main > .notice'), 'No hit meets the thresholds.');
  t.is(await page.getByRole('img').count(), 1);
});

test.serial('of 100,000 hits of 5,000 models, it pages through the best', async (t) => {
  const [start, hit, , end] = await oneHit();
  const models = Array.from({ length: 5000 }, (_, index) => ({ ...start.models[0], name: `model${index}` }));
  function* records() {
    yield { ...start, models, groupBy: 'sequence' };
    for (let index = 0; index < 100_000; index++) {
      const sequence = { ...hit.sequence, index, name: `sequence${index}` };
      yield { ...hit, sequence, model: { ...hit.model, index: index % 5000 }, evalue: 1 / (index + 1) };
    }
    yield end;
  }
  const { page, bytes } = await open(t, await collectText(records(), formatHtml()));
  t.true(bytes < 10e6);
  t.regex(await page.getByRole('note').textContent(), /the best 5,000 of 100,000 hits/);
  t.is((await names(page))[0], 'sequence99999');
  await page.getByRole('button', { name: 'Next' }).click();
  t.is(await page.getByRole('status').textContent(), '51–100 of 5,000');
  t.is((await names(page))[0], 'sequence99949');
  await page.getByRole('combobox', { name: 'Logo of' }).selectOption('model0');
  t.regex(await page.textContent('section'), /20 hits · to keep the page small, 0 nodes are drawn/);
});

test.serial('the script survives bundling and minifying', async (t) => {
  const outfile = join(scratchFolder(t), 'bundle.mjs');
  const entry = fileURLToPath(new URL('../../dist/transforms/reports/format-html.js', import.meta.url));
  await build({ entryPoints: [entry], outfile, bundle: true, minify: true, platform: 'node', format: 'esm' });
  const bundled = await import(pathToFileURL(outfile));
  const { page } = await open(t, await collectText(await oneHit(), bundled.formatHtml()));
  await page.locator('.opener').click();
  t.is(await page.locator('pre').count(), 1);
});

// hmmsearch gives this hit two domains. The second is not included, and its PP line is read from the recorded report.
test.serial('with hmmer3, uncertain residues are shaded and weak domains are hollow', async (t) => {
  const files = [fixturePath('globin-parts-hmmer3.hmm'), PROTEINS];
  const page = await report(t, ['search', '--engine', 'hmmer3', '-E', '1e-12', '--incE', '1e-16', ...files]);
  t.regex(await page.textContent('header'), /E ≤ 1e-12, included at E ≤ 1e-16[^]*HMMER 3/);
  const hit = page.locator('tbody', { hasText: /HBB_HUMAN.*globin_front/ });
  await hit.locator('.opener').click();
  t.is(await hit.locator('button.domain.weak').count(), 1);
  t.regex(await hit.locator('h3').last().textContent(), /residues 59–66 · envelope 58–71 .* not included$/);

  const [, residues, posteriors] = /HBB_HUMAN 59 (\S+) 66\n +(\S+) PP/.exec(recorded('search'));
  const withPosterior = (digits) => [...residues].filter((_, at) => digits.test(posteriors[at])).join('');
  const shaded = async (kind) => (await hit.locator('pre').last().locator(kind).allTextContents()).join('');
  t.is(await shaded('.uncertain'), withPosterior(/[0-8]/));
  t.is(await shaded('.doubtful'), withPosterior(/[0-5]/));
  t.not(await shaded('.doubtful'), '');
});
