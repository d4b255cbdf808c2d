import js from '@eslint/js';
import stylistic from '@stylistic/eslint-plugin';
import { createTypeScriptImportResolver } from 'eslint-import-resolver-typescript';
import { importX } from 'eslint-plugin-import-x';
import globals from 'globals';
import typescript from 'typescript-eslint';

const forbid = (message, ...group) => ({ 'no-restricted-imports': ['error', { patterns: [{ group, message }] }] });

/** The folders of lib, lowest floor first. A folder imports only from itself and from lower floors. */
const FLOORS = [
  ['base'],
  ['simd'],
  ['gzip', 'sequences', 'statistics'],
  ['model'],
  ['alignment'],
  ['formats', 'results', 'training'],
  ['hmmer2', 'hmmer3'],
  ['engines'],
  ['report', 'sharding'],
];

const zones = FLOORS.flatMap((floor, level) => floor.map((folder) => ({
  target: `./lib/${folder}`,
  from: './lib',
  except: [folder, ...FLOORS.slice(0, level).flat()].map((allowed) => `./${allowed}`),
  message: 'Within lib, imports go only to lower floors; see docs/architecture.md.',
})));

export default typescript.config(
  { ignores: ['dist'] },
  js.configs.recommended,
  stylistic.configs.customize({ semi: true, braceStyle: '1tbs', arrowParens: true, quoteProps: 'as-needed' }),
  {
    languageOptions: { globals: globals.node },
    rules: { '@stylistic/max-len': ['error', { code: 120, ignoreRegExpLiterals: true }], eqeqeq: 'error' },
  },
  {
    files: ['**/*.ts'],
    extends: [typescript.configs.strict],
    plugins: { 'import-x': importX },
    settings: { 'import-x/extensions': ['.ts'], 'import-x/resolver-next': [createTypeScriptImportResolver()] },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      'import-x/no-cycle': ['error', { ignoreExternal: true }],
    },
  },
  {
    files: ['lib/**/*.ts'],
    rules: {
      ...forbid(
        'lib holds plain functions over plain data.',
        '**/transforms/**', '**/cli/**', 'node:stream*', 'node:worker_threads', 'node:process',
      ),
      'import-x/no-restricted-paths': ['error', { zones }],
      'no-restricted-globals': ['error', 'process'],
    },
  },
  { files: ['**/*.cjs'], languageOptions: { sourceType: 'commonjs' } },
  { files: ['transforms/**/*.ts'], rules: forbid('Imports go cli → transforms → lib.', '**/cli/**') },
  {
    // AssemblyScript's == is strict, its 64-bit literals are exact, and its functions may carry @inline.
    files: ['lib/**/assembly/*.ts'],
    processor: { preprocess: (text) => [text.replace(/^@inline /gm, '')], postprocess: (messages) => messages.flat() },
    rules: { eqeqeq: 'off', 'no-loss-of-precision': 'off', 'import-x/no-cycle': 'off' },
  },
);
