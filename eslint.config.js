import js from '@eslint/js';
import reactHooks from 'eslint-plugin-react-hooks';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

/** What each part may import. Imports run downward only. */
const MAY_IMPORT = {
  'apps/cli': ['server', 'repository', 'exchange', 'metadata', 'model'],
  'apps/server': ['repository', 'exchange', 'media', 'metadata', 'model'],
  'apps/web': ['model'],
  'libs/repository': ['catalog', 'exchange', 'media', 'metadata', 'ocfl', 'model'],
  'libs/catalog': ['model'],
  'libs/exchange': ['metadata', 'ocfl', 'model'],
  'libs/media': ['model'],
  'libs/metadata': ['model'],
  'libs/ocfl': ['model'],
  'libs/model': [],
};
const KNOWS_NEST = ['apps/cli', 'apps/server', 'libs/repository', 'libs/catalog'];

/** The layers of libs/repository, and those that each may import. */
const LAYERS = {
  platform: [],
  core: ['platform'],
  derive: ['core', 'platform'],
  discover: ['derive', 'core', 'platform'],
  preserve: ['derive', 'core', 'platform'],
  publish: ['preserve', 'discover', 'derive', 'core', 'platform'],
  ingest: ['publish', 'preserve', 'discover', 'derive', 'core', 'platform'],
};

const RESTRICTED_SYNTAX = [
  {
    selector: ':matches(ExportNamedDeclaration, ExportAllDeclaration)[source.value=/^@scrinium/]',
    message: 'Passing on the names of another part would get round the rule for imports.',
  },
  {
    selector: 'VariableDeclarator[id.type="ArrayPattern"][init.type="ArrayExpression"]',
    message: 'Declare one name in a statement.',
  },
];
const UNTRANSLATED = [
  'JSXText[value=/[A-Za-z]{2}/]',
  'JSXAttribute[name.name=/^(alt|aria-label|hint|label|placeholder|title|what)$/] > Literal[value=/^[A-Z]/]',
].map((selector) => ({ selector, message: 'Words of the pages belong in messages/en.json. Use t().' }));

function layerRule([layer, below]) {
  const closed = Object.keys(LAYERS).filter((name) => name !== layer && !below.includes(name));
  const pattern = {
    regex: `^(\\.\\./)+((${closed.join('|')})/|(index|repository)\\.js$)`,
    message: `The layer ${layer} may import only: ${below.join(', ') || 'no other layer'}. To set off a higher one, queue a task.`,
  };
  const rule = importRule(['libs/repository', MAY_IMPORT['libs/repository']], [pattern]);
  return { ...rule, files: [`libs/repository/src/${layer}/**/*.ts`] };
}

function importRule([part, allowed], further = []) {
  const patterns = [
    ...further,
    {
      regex: `^@scrinium/(?!(${allowed.join('|')})$)`,
      message: `${part} may import only: ${allowed.join(', ') || 'no other part'}.`,
    },
    {
      regex: '^\\.\\./.*/src/',
      message: 'Import another part by its @scrinium name.',
    },
  ];
  if (!KNOWS_NEST.includes(part))
    patterns.push({
      regex: '^@nestjs/',
      message: `${part} does not know Nest.`,
    });
  if (part === 'libs/model')
    patterns.push({
      regex: '^node:(fs|net|http)',
      message: 'The model does no I/O.',
    });
  return {
    files: [`${part}/**/*.{ts,cts,tsx}`],
    rules: { 'no-restricted-imports': ['error', { patterns }] },
  };
}

export default defineConfig(
  { ignores: ['dist/', 'data/', 'coverage/', 'apps/web/src/api/schema.d.ts'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['{apps,libs}/*/src/**/*.{ts,cts,tsx}'],
    ignores: ['**/*.spec.ts'],
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: {
      parserOptions: {
        projectService: true,
        tsconfigRootDir: import.meta.dirname,
      },
    },
    rules: {
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
      'no-restricted-syntax': ['error', ...RESTRICTED_SYNTAX],
      // Nest and TypeORM declare plain options as classes.
      '@typescript-eslint/no-unsafe-class-instance-assignment': 'off',
      '@typescript-eslint/no-extraneous-class': ['error', { allowWithDecorator: true }],
    },
  },
  {
    files: ['**/*.spec.ts', 'test/**'],
    languageOptions: { globals: globals.jest },
  },
  {
    files: ['apps/web/src/**/*.{ts,tsx}'],
    extends: [reactHooks.configs.flat.recommended],
    languageOptions: { globals: globals.browser },
    rules: { 'no-restricted-syntax': ['error', ...RESTRICTED_SYNTAX, ...UNTRANSLATED] },
  },
  Object.entries(MAY_IMPORT).map((entry) => importRule(entry)),
  Object.entries(LAYERS).map(layerRule),
);
