import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { DiskStorage, isError, validateObject } from '@scrinium/ocfl';
import { unpackCorpus } from '../harness/files.js';

const fixtures = ['1.0', '1.1'].flatMap((spec) => {
  const root = join(unpackCorpus(`ocfl/ocfl-${spec}-fixtures.tar.gz`), `ocfl-${spec}-fixtures`);
  return ['good', 'warn', 'bad'].flatMap((verdict) =>
    readdirSync(join(root, `${verdict}-objects`)).map((name) => ({
      spec,
      root,
      verdict,
      name,
    })),
  );
});

test('all 156 fixtures are there', () => expect(fixtures).toHaveLength(156));

test.each(fixtures)('OCFL $spec, $verdict: $name', async ({ root, verdict, name }) => {
  const { findings } = await validateObject(new DiskStorage(root, root), `${verdict}-objects/${name}`);
  const codes = [...new Set(findings.map((finding) => finding.code))].sort();
  const named = (name.match(/[EW]\d{3}/g) ?? []).sort();
  expect(findings.some(isError)).toBe(verdict === 'bad');
  // One fault can break several rules, so a bad object may get more codes than its name lists.
  expect(codes).toEqual(verdict === 'bad' ? expect.arrayContaining(named) : named);
});
