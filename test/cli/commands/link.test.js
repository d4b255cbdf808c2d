import { execFile } from 'node:child_process';
import { copyFileSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import test from 'ava';
import { BATCH_FILE, createLaunchers, SHELL_SCRIPT } from '#cli/files/launchers';
import { assertFatal, hmmstream, MAIN } from '../../helpers/cli.js';
import { fixture, fixturePath, scratchFolder } from '../../helpers/files.js';

const GLOBIN = fixturePath('globin-hmmer.hmm');
const onWindows = process.platform === 'win32';
const withSymbolicLinks = onWindows ? test.skip : test;

const helpOf = async (program, env) => (await promisify(execFile)(program, ['-h'], { env })).stdout;

/** Makes the links, and returns a function that runs one as another program would. */
async function linked(t, ...flags) {
  const folder = join(scratchFolder(t), 'bin');
  t.is((await hmmstream(['link', ...flags, folder])).status, 0);
  return async (name, words, input) => {
    const running = promisify(execFile)(join(folder, name), words, { shell: onWindows });
    running.child.stdin.end(input);
    return (await running).stdout;
  };
}

test('each program answers to its three names', async (t) => {
  const run = await linked(t);
  const programs = ['search', 'pfam', 'build', 'calibrate', 'align', 'emit', 'convert', 'fetch', 'index'];
  for (const program of programs) {
    await Promise.all([`hmm${program}`, `hmm2${program}`, `hmm${program}2`].map(async (name) => {
      t.regex(await run(name, ['-h']), new RegExp(`^hmm${program} [^]*\nUsage: ${name} `));
    }));
  }
});

// The figures of the next two tests are those of hmm2pfam --cpu 0, given the same flags and files.
test('antiSMASH finds the version in the help, and searches standard input', async (t) => {
  const run = await linked(t);
  const [title, version] = (await run('hmmpfam2', ['-h'])).split('\n');
  t.true(title.startsWith('hmmpfam'));
  t.is(version.split(' ')[1], '2.3.2');
  const report = await run('hmmpfam2', ['-E', '0.1', '--cpu', '2', GLOBIN, '-'], fixture('proteins.fa'));
  t.regex(report, /^Query sequence: HBB_HUMAN\n(.*\n){6}globin +217\.4 +3\.5e-66 +1\n/m);
  t.is(report.match(/^\/\/$/gm).length, 42);
});

test('InterProScan\'s SMART gets accessions and no alignments', async (t) => {
  const run = await linked(t);
  const models = join(scratchFolder(t), 'smart.hmm');
  writeFileSync(models, fixture('globin-hmmer.hmm').toString().replace(/^LENG/m, 'ACC   SM00001\nLENG'));
  const flags = ['--acc', '-A', '0', '-E', '0.01', '-Z', '350000'];
  const report = await run('hmmpfam', [...flags, models, fixturePath('proteins.fa')]);
  t.regex(report, /^SM00001 +1\/1 +2 +146 \.\] +1 +144 \[\] +217\.4 +1\.2e-60$/m);
  t.notRegex(report, /Alignments/);
});

test('RNAmmer finds a gene where it was planted', async (t) => {
  const run = await linked(t);
  const folder = scratchFolder(t);
  const [alignment, model, genome] = ['rna.afa', 'rna.hmm', 'genome.fa'].map((name) => join(folder, name));
  const gene = 'TGCCTGGCGGCCGTAGCGCGGTGGTCCCACCTGACCCCATGCCGAACTCAGAAGTGAAAC';
  writeFileSync(alignment, `>a\n${gene}\n>b\n${gene.replace('CCCACC', 'CCTACC')}\n`);
  writeFileSync(genome, `>chromosome\n${'ATTA'.repeat(250)}${gene}${'TAAT'.repeat(250)}\n`);
  await run('hmmbuild', ['--nucleic', '-n', '5S', model, alignment]);
  const flags = ['--compat', '--domE', '1e-05', '--domT', '0', '-E', '1e-05', '-T', '0'];
  const report = await run('hmmsearch', [...flags, model, genome]);
  t.regex(report, /^Query HMM: 5S\|\|$/m);
  t.regex(report, /^chromosome +1\/1 +1001 +1060 \.\. +1 +60 \[\]/m);
});

test('links to HMMER 3 answer to its names, and leave those to HMMER 2 as they were', async (t) => {
  const [asHmmer2, asHmmer3] = [await linked(t), await linked(t, '--hmmer3')];
  const programs = 'hmmsearch hmmscan phmmer jackhmmer hmmbuild hmmalign hmmpress hmmfetch hmmstat'.split(' ')
    .concat('nhmmer', 'nhmmscan', 'hmmemit', 'hmmconvert', 'hmmlogo', 'alimask');
  await Promise.all(programs.map(async (name) => {
    t.regex(await asHmmer3(name, ['-h']), new RegExp(`^# ${name} :: .*\n# HMMER 3\\.3\\.2 [^]*\nUsage: ${name} `));
  }));
  t.regex(await asHmmer3('esl-sfetch', ['-h']), /^# esl-sfetch :: .*\n# Easel 0\.48 /);
  t.regex(await asHmmer2('hmmsearch', ['-h']), /^hmmsearch .*\nHMMER 2\.3\.2 /);
});

withSymbolicLinks('linking a folder again changes the names that both HMMERs have, and no others', async (t) => {
  const folder = scratchFolder(t);
  await hmmstream(['link', folder]);
  t.is((await hmmstream(['link', '--hmmer3', folder])).status, 0);
  t.regex(await helpOf(join(folder, 'hmmbuild')), /^# HMMER 3/m);
  t.regex(await helpOf(join(folder, 'hmm2build')), /^HMMER 2/m);
});

test('only the listed names are linked, and they must be HMMER 2\'s', async (t) => {
  const folder = scratchFolder(t);
  assertFatal(t, await hmmstream(['link', folder, 'hmmpfam2', 'hmmscan']), /"hmmscan" is not .*; add --hmmer3/);
  t.deepEqual(readdirSync(folder), []);
  await hmmstream(['link', folder, 'hmmpfam2']);
  t.deepEqual(readdirSync(folder), [onWindows ? 'hmmpfam2.cmd' : 'hmmpfam2']);
});

withSymbolicLinks('somebody else\'s file, folder or link stops it before any link is made', async (t) => {
  const makers = [(path) => writeFileSync(path, 'HMMER'), mkdirSync, (path) => symlinkSync('elsewhere', path)];
  for (const make of makers) {
    const folder = scratchFolder(t);
    make(join(folder, 'hmmindex'));
    assertFatal(t, await hmmstream(['link', folder]), /hmmindex: this is not hmmstream's/);
    t.deepEqual(readdirSync(folder), ['hmmindex']);
  }
});

withSymbolicLinks('its own links, and those of another installation, are replaced', async (t) => {
  const folder = scratchFolder(t);
  symlinkSync('/gone/node_modules/hmmstream/dist/cli/main.js', join(folder, 'hmmpfam'));
  for (let run = 0; run < 2; run++) t.is((await hmmstream(['link', folder])).status, 0);
  t.regex(await helpOf(join(folder, 'hmmpfam')), /^hmmpfam /);
});

withSymbolicLinks('a link works as a copy, under another name, and with no Node on the PATH', async (t) => {
  const folder = scratchFolder(t);
  await hmmstream(['link', '--hmmer3', folder, 'hmmbuild']);
  copyFileSync(join(folder, 'hmmbuild'), join(folder, 'hmmsearch'));
  symlinkSync('hmmbuild', join(folder, 'hmmbuild-3.3'));
  for (const name of ['hmmbuild', 'hmmsearch', 'hmmbuild-3.3']) {
    t.regex(await helpOf(join(folder, name), { PATH: '/nonexistent' }), /^# hmmbuild :: /);
  }
});

withSymbolicLinks('a link whose Node is gone takes the one on the PATH, and its paths stay text', async (t) => {
  const folder = scratchFolder(t);
  const [link, script] = [join(folder, 'hmmpfam'), join(folder, 'it\'s $HOME `x`.cjs')];
  writeFileSync(script, 'console.log(process.argv.slice(2).join())');
  writeFileSync(link, SHELL_SCRIPT.mark + SHELL_SCRIPT.body('/gone/node', script, 'hmmpfam'), { mode: 0o755 });
  t.is(await helpOf(link, { PATH: dirname(process.execPath) }), 'hmmpfam,-h\n');
});

withSymbolicLinks('the symbolic links that earlier releases made still act as their programs', async (t) => {
  for (const [script, banner] of [['main.js', /^HMMER 2/m], ['hmmer3.js', /^# HMMER 3/m]]) {
    const link = join(scratchFolder(t), 'hmmbuild');
    symlinkSync(join(dirname(MAIN), script), link);
    t.regex(await helpOf(link), banner);
  }
});

withSymbolicLinks('a program that earlier releases did not link may stay in the folder', async (t) => {
  const folder = scratchFolder(t);
  writeFileSync(join(folder, 'esl-sfetch'), 'Easel');
  const { status, stderr } = await hmmstream(['link', '--hmmer3', folder]);
  t.deepEqual([status, readFileSync(join(folder, 'esl-sfetch'), 'utf8')], [0, 'Easel']);
  t.regex(stderr, /esl-sfetch: .*left as it is/);
  assertFatal(t, await hmmstream(['link', '--hmmer3', folder, 'esl-sfetch']), /is not hmmstream's/);
});

test('the programs that are left out are refused by name', async (t) => {
  for (const name of ['hmmpgmd', 'hmmsim', 'makehmmerdb']) {
    assertFatal(t, await hmmstream([name]), new RegExp(`${name} is not part of hmmstream: `));
  }
  assertFatal(t, await hmmstream(['link', '--hmmer3', scratchFolder(t), 'hmmsim']), /hmmsim is not part of hmmstream/);
});

test('a file in place of the folder is an error', async (t) => {
  assertFatal(t, await hmmstream(['link', GLOBIN]), /globin-hmmer\.hmm: cannot make links/);
});

test('a batch file passes its name as the command, which acts as that program', async (t) => {
  const folder = scratchFolder(t);
  createLaunchers(BATCH_FILE, folder, ['hmmpfam2'], 'C:\\old\\main.js');
  const [path] = createLaunchers(BATCH_FILE, folder, ['hmmpfam2'], 'C:\\100% mine\\main.js');
  t.is(readFileSync(path, 'utf8').split('\r\n')[2], '@node "C:\\100%% mine\\main.js" hmmpfam2 %*');
  t.regex((await hmmstream(['hmmpfam2', '-h'])).stdout, /^hmmpfam [^]*\nUsage: hmmpfam2 /);
});

test('a batch file replaces no other, and does not stand beside a program of its name', (t) => {
  for (const file of ['hmmpfam.cmd', 'hmmpfam.exe']) {
    const folder = scratchFolder(t);
    writeFileSync(join(folder, file), 'HMMER');
    t.throws(() => createLaunchers(BATCH_FILE, folder, ['hmmpfam'], MAIN), { message: /is not hmmstream's/ });
    t.is(readFileSync(join(folder, file), 'utf8'), 'HMMER');
  }
});
