// The licences of the packages that the bundles hold copies of, which ask that their notices go along.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const PACKAGE_FOLDER = /^.*node_modules\/(?:@[^/]+\/)?[^/]+/;

/** A package with no licence file has its notices in the comments that are marked to be kept. */
function noticesOf(folder, sources) {
  const files = readdirSync(folder).filter((name) => /^(licen[cs]e|copying|notice)/i.test(name)).sort();
  const read = (path) => readFileSync(path, 'utf8').replaceAll('\r', '').trim();
  if (files.length > 0) return files.map((name) => read(join(folder, name)));
  const comments = sources.flatMap((path) => read(path).match(/\/\*!.*?\*\//gs) ?? []);
  if (comments.length === 0) throw new Error(`${folder} is bundled, but has no licence notice`);
  return comments;
}

/** `inputs` are the paths of all that was bundled. */
export function thirdPartyNotices(inputs) {
  const folders = new Set(inputs.flatMap((path) => PACKAGE_FOLDER.exec(path) ?? []).sort());
  const sections = [...folders].map((folder) => {
    const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    const sources = [...new Set(inputs)].filter((path) => path.startsWith(`${folder}/`));
    return [`==== ${name} ${version} (${license}) ====`, ...noticesOf(folder, sources)].join('\n\n');
  });
  return `${['The files in this folder hold copies of these packages.', ...sections].join('\n\n')}\n`;
}
