import { cpSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { file, ok } from './harness/client.js';
import { PROJECT } from './harness/files.js';
import { surveyByAll } from './harness/holdings.js';
import { TestServer } from './harness/server.js';

// Each folder was written by a released format, and answers.json is what that version said about it.
// Never change or remove one: a new format adds a folder.
const FIXTURES = join(PROJECT, 'test/fixtures');

describe.each(readdirSync(FIXTURES).filter((name) => name.startsWith('format-')))('%s', (name) => {
  const {
    pids,
    token,
    answers,
    further = {},
  } = JSON.parse(readFileSync(join(FIXTURES, name, 'answers.json'), 'utf8'));

  test.each(['its own index', 'a rebuilt index'])(
    'opens whole with %s, and takes new writes',
    async (index) => {
      const server = new TestServer({
        SCRINIUM_ADMIN_PASSWORD: 'must be ignored',
      });
      cpSync(join(FIXTURES, name, 'data'), server.data, { recursive: true });
      if (index === 'a rebuilt index') rmSync(join(server.data, 'index.sqlite'));
      await server.start();
      // Later versions may add fields.
      expect(await surveyByAll(server, pids)).toMatchObject(answers);

      const ada = server.with({ Authorization: `Bearer ${token}` });
      for (const [path, answer] of Object.entries(further))
        expect((await ada.get(path)).body).toMatchObject(answer);
      expect(ok(await ada.post('objects/o:1/versions/2/restore')).body.version).toBe(
        answers.ada['objects/o:1'].answer.version + 1,
      );
      expect(pids).not.toContain((await ada.deposit({ file: file('new') })).pid);
      await server.stop();
      await server.expectSound();
    },
  );
});
