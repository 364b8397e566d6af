import { delimiter, dirname, join } from 'node:path';
import { PROJECT, temporaryFolder } from '../harness/files.js';
import { env, freshClone, run, TIMEOUT } from '../harness/installs.js';
import { launch } from '../harness/server.js';

/** The folder that has its `bin` and its `include`. */
function findNode24() {
  if (process.env.NODE_24) return dirname(dirname(process.env.NODE_24));
  const prefix = join(temporaryFolder(), 'node');
  try {
    run(PROJECT, 'micromamba', 'create', '-y', '-p', prefix, '-c', 'conda-forge', 'nodejs>=24.11,<25');
  } catch (cause) {
    throw new Error('This suite needs Node 24: name its program in NODE_24, or install micromamba.', {
      cause,
    });
  }
  return prefix;
}

test(
  'npm test installs and passes on Node 24',
  async () => {
    const prefix = findNode24();
    const PATH = join(prefix, 'bin') + delimiter + env.PATH;
    const options = { cwd: freshClone(), env: { ...env, PATH, npm_config_nodedir: prefix } };
    const tests = launch('sh', ['-ec', 'node --version; npm test'], options);
    expect({ code: await tests.exited, output: tests.output }).toEqual({
      code: 0,
      output: expect.stringMatching(/^v24\..*^Tests: +\d+ passed/ms),
    });
  },
  2 * TIMEOUT,
);
