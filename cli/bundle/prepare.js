// Runs before the build whenever npm prepares the package, and mends what `npm install -g GIT-URL` gets wrong.
//
// npm clones the repository and runs a second `npm install` in the clone, for the development packages. That one
// inherits -g. So it installs none of them; instead it moves aside the folder that the first npm is filling, and puts
// a link to the clone, which is soon deleted, in its place.
import { execFileSync } from 'node:child_process';
import {
  cpSync, existsSync, mkdirSync, readdirSync, readFileSync, realpathSync, renameSync, unlinkSync,
} from 'node:fs';
import { join } from 'node:path';

const { env } = process;
const { name } = JSON.parse(readFileSync('package.json', 'utf8'));

function restoreGlobalFolder() {
  const packages = join(env.npm_config_global_prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules');
  const installed = join(packages, name);
  if (!existsSync(installed) || realpathSync(installed) !== realpathSync('.')) return;
  const movedAside = readdirSync(packages).find((entry) => new RegExp(`^\\.${name}-\\w{8}$`).test(entry));
  unlinkSync(installed);
  if (movedAside) renameSync(join(packages, movedAside), installed);
  else mkdirSync(installed);
  // Dependencies that the first npm unpacked meanwhile went through the link.
  if (existsSync('node_modules')) cpSync('node_modules', join(installed, 'node_modules'), { recursive: true });
}

const isGlobal = env.npm_config_global === 'true' || env.npm_config_location === 'global';
// Only the second npm has this variable. `npm link` and `npm install -g .` mean their link.
if (isGlobal && env._PACOTE_NO_PREPARE_) restoreGlobalFolder();
if (isGlobal && !existsSync('node_modules/typescript')) {
  const here = ['--global=false', '--location=project', '--prefix', '.'];
  const flags = ['--include=dev', '--ignore-scripts', '--no-save', '--no-audit', '--no-fund'];
  execFileSync(process.execPath, [env.npm_execpath, 'install', ...here, ...flags], { stdio: 'inherit' });
}
