// Every page, heading and file that the manual or a comment names must exist.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import test from 'ava';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const FOLDERS = ['bench', 'cli', 'docs', 'fixtures', 'lib', 'test', 'transforms'];

const read = (path) => readFileSync(join(ROOT, path), 'utf8');
const exists = (...path) => existsSync(join(ROOT, ...path));
const files = FOLDERS.flatMap((folder) =>
  readdirSync(join(ROOT, folder), { recursive: true }).map((name) => `${folder}/${name.replaceAll('\\', '/')}`));
const pages = ['README.md', ...files.filter((path) => path.endsWith('.md'))];

/** As GitHub makes them. */
function anchorsOf(page) {
  const headings = read(page).replace(/^```[^]*?^```/gm, '').match(/(?<=^#+ ).*/gm);
  return headings.map((heading) => heading.toLowerCase().replace(/[^\w -]/g, '').replaceAll(' ', '-'));
}

test('every link leads to a file, and to a heading of it', (t) => {
  const broken = pages.flatMap((page) => [...read(page).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)]
    .filter(([, path, anchor]) => {
      const target = path ? join(dirname(page), path) : page;
      return !exists(target) || (anchor && !anchorsOf(target).includes(anchor));
    }).map(([link]) => `${page}: ${link}`));
  t.deepEqual(broken, []);
});

test('every path in a page exists', (t) => {
  const path = new RegExp(String.raw`(?<![\w/.-])(${FOLDERS.join('|')})/[\w./-]*[\w/]`, 'g');
  const missing = pages.flatMap((page) =>
    (read(page).match(path) ?? []).filter((name) => !exists(name)).map((name) => `${page}: ${name}`));
  t.deepEqual(missing, []);
});

test('every source file that a comment names exists', (t) => {
  // A comment gives a path from its own folder, or just enough of the end of one.
  const isFound = (name, from) => exists(dirname(from), name) || exists(name)
    || (!name.startsWith('.') && files.some((file) => file.endsWith(`/${name}`)));
  const missing = files.filter((path) => /\.(ts|c?js|c|h)$/.test(path)).flatMap((file) => {
    const comments = read(file).match(/^\s*(\/\/|\/?\*).*/gm)?.join('\n') ?? '';
    const names = comments.match(/(?<![\w*./-])(\.\.?\/)*[a-z][a-z\d./-]*\.(ts|c|h|md)\b/g) ?? [];
    return names.filter((name) => !isFound(name, file)).map((name) => `${file}: ${name}`);
  });
  t.deepEqual(missing, []);
});
