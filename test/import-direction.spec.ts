import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { PROJECT } from './harness/files.js';

test.each([
  ['libs/model', ['@scrinium/ocfl', '@nestjs/common', 'node:fs', '../../ocfl/src/index.js'], ['zod']],
  ['libs/repository/src/core', ['../derive/texts.js', '../index.js'], ['../platform/log.js']],
  ['apps/server', ['@scrinium/catalog', '@scrinium/ocfl'], ['@scrinium/repository']],
])('the linter keeps the imports of %s running downward', (part, refused, allowed) => {
  const input = [...refused, ...allowed].map((name) => `import '${name}';\n`).join('');
  const args = [
    '--stdin',
    '--stdin-filename',
    `${part.includes('/src') ? part : `${part}/src`}/example.spec.ts`,
    '--format',
    'json',
  ];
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

test('no files of the repository import each other in a circle, not even for types', () => {
  const root = join(PROJECT, 'libs/repository/src');
  const importsOf = (name) =>
    [...readFileSync(join(root, name), 'utf8').matchAll(/from '(\.[^']*)\.js'/g)].map(([, path]) =>
      join(dirname(name), `${path}.ts`),
    );
  const circles = [];
  const done = new Set();
  const visit = (name, trail) => {
    if (trail.includes(name)) circles.push([...trail.slice(trail.indexOf(name)), name].join(' > '));
    else if (!done.has(name)) importsOf(name).forEach((next) => visit(next, [...trail, name]));
    done.add(name);
  };
  for (const name of readdirSync(root, { recursive: true })) if (name.endsWith('.ts')) visit(name, []);
  expect([circles, done.size > 100]).toEqual([[], true]);
});
