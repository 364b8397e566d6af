import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import semver from 'semver';
import { PROJECT } from './harness/files.js';

const read = (name) => readFileSync(join(PROJECT, name), 'utf8');
const { engines } = JSON.parse(read('package.json'));

test('every package runs on every Node that we name, so an install warns of none', () => {
  const { packages } = JSON.parse(read('package-lock.json'));
  const oldest = engines.node.split('||').map((range) => semver.minVersion(range).version);
  const unfit = Object.entries(packages)
    .filter(([, one]) => !one.optional && one.engines?.node)
    .filter(([, one]) => !oldest.every((version) => semver.satisfies(version, one.engines.node)));
  expect([oldest[0], unfit.map(([path]) => path)]).toEqual(['20.19.0', []]);
});

test('the lock file names no registry', () => {
  expect(read('package-lock.json')).not.toContain('"resolved"');
});
