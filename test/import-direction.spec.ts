import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { PROJECT } from './harness/files.js';

test.each([
  ['libs/model', ['@scrinium/ocfl', '@nestjs/common', 'node:fs', '../../ocfl/src/index.js'], ['zod']],
  ['apps/server', ['@scrinium/catalog', '@scrinium/ocfl'], ['@scrinium/repository']],
])('the linter keeps the imports of %s running downward', (part, refused, allowed) => {
  const input = [...refused, ...allowed].map((name) => `import '${name}';\n`).join('');
  const args = ['--stdin', '--stdin-filename', `${part}/src/example.spec.ts`, '--format', 'json'];
  const { stdout } = spawnSync(
    process.execPath,
    [join(PROJECT, 'node_modules/eslint/bin/eslint.js'), ...args],
    { cwd: PROJECT, input },
  );
  const [{ messages }] = JSON.parse(stdout);
  expect(messages.map(({ ruleId, line }) => [ruleId, line])).toEqual(
    refused.map((_, at) => ['no-restricted-imports', at + 1]),
  );
});
