const shared = {
  extensionsToTreatAsEsm: ['.ts'],
  moduleNameMapper: {
    '^@scrinium/server$': '<rootDir>/apps/server/src/index.ts',
    '^@scrinium/(\\w+)$': '<rootDir>/libs/$1/src/index.ts',
    '^(\\.{1,2}/.*)\\.js$': '$1',
  },
  modulePathIgnorePatterns: ['<rootDir>/dist/'],
  transform: {
    '\\.ts$': [
      '@swc/jest',
      {
        jsc: {
          target: 'es2023',
          parser: { syntax: 'typescript', decorators: true },
          transform: { legacyDecorator: true, decoratorMetadata: true },
        },
      },
    ],
  },
};

/** Suites that need more than Node have a folder and an npm script of their own. */
const suite = (name) => ({
  ...shared,
  displayName: name,
  testMatch: [`<rootDir>/test/${name}/*.spec.ts`],
});

/** These are about the embedded data folder itself, or need no server. */
const EMBEDDED_ONLY = [
  'cli',
  'import-direction',
  'import-mending',
  'index-file',
  'package',
  'released-data',
  'released-interface',
];

/** The suites that CI runs on PostgreSQL and S3, for their SQL, storage and locks. `test:release` runs all of them there. */
const CLUSTER_CORE = [
  ...[
    'clock',
    'editions',
    'finding',
    'locking',
    'pages-api',
    'policy',
    'quota',
    'reading',
    'search',
    'sparql',
    'tasks',
    'tus',
  ],
  ...['bucket', 'nodes', 'phrases', 'postgres', 's3-refusals', 's3-requests'].map(
    (name) => `cluster/${name}`,
  ),
];

/** Left out of `npm test`, to keep it to a few minutes. */
const LONG = [
  'batches',
  'cli',
  'decoding',
  'dspace',
  'fixity',
  'identifiers',
  'import',
  'import-update',
  'ingest',
  'islandora',
  'ocr',
  'prove',
  'recordings',
  'released-data',
  'transfer',
  'upload',
];

const fileOf = (name) => `<rootDir>/test/${name}.spec.ts`;

const onCluster = {
  ...shared,
  globals: { IS_CLUSTER: true },
  globalSetup: '<rootDir>/test/services/start.js',
  globalTeardown: '<rootDir>/test/services/stop.js',
};

export default {
  // It only ends a test that hangs. Some take over two minutes on PostgreSQL and S3.
  testTimeout: 300_000,
  maxWorkers: 2,
  projects: [
    {
      ...shared,
      displayName: 'default',
      testMatch: ['<rootDir>/{apps,libs}/**/*.spec.ts', '<rootDir>/test/*.spec.ts'],
      testPathIgnorePatterns: LONG.map(fileOf),
    },
    { ...shared, displayName: 'long', testMatch: LONG.map(fileOf) },
    {
      ...onCluster,
      displayName: 'cluster',
      testMatch: [
        '<rootDir>/test/*.spec.ts',
        '<rootDir>/test/cluster/*.spec.ts',
        '<rootDir>/test/safety/*leaks.spec.ts',
      ],
      testPathIgnorePatterns: EMBEDDED_ONLY.map(fileOf),
    },
    {
      ...onCluster,
      displayName: 'cluster-core',
      testMatch: CLUSTER_CORE.map(fileOf),
    },
    suite('safety'),
    suite('corpus'),
    suite('browser'),
    suite('scale'),
    suite('install'),
  ],
};
