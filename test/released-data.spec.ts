import { cpSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { file, ok } from './harness/client.js';
import { PROJECT } from './harness/files.js';
import { surveyByAll } from './harness/holdings.js';
import { TestServer } from './harness/server.js';

// Each folder was written by a released format, and answers.json is what that version said about it.
// Never change or remove one: a new format adds a folder.
const FIXTURES = join(PROJECT, 'test/fixtures');
const USAGE = 'users/ada/usage';

describe.each(readdirSync(FIXTURES).filter((name) => name.startsWith('format-')))('%s', (name) => {
  const {
    pids,
    token,
    answers,
    further = {},
    forAdmin = {},
    forVisitor = {},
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
      // Only this one holds an import.
      expect(await server.admin.status('/islandora/object/demo:1')).toBe(
        name === 'format-1-d803c49' ? 301 : 404,
      );

      const ada = server.with({ Authorization: `Bearer ${token}` });
      // Those releases left the archive's own bytes out of an account's usage.
      const { [USAGE]: usage, ...unchanged } = further;
      expect((await ada.get(USAGE)).body.used).toBeGreaterThan(usage?.used ?? 0);
      for (const [path, answer] of Object.entries(unchanged))
        expect((await ada.get(path)).body).toMatchObject(answer);
      for (const [path, answer] of Object.entries(forVisitor))
        expect((await server.visitor.get(path)).body).toMatchObject(answer);
      for (const [path, { items }] of Object.entries(forAdmin)) {
        const found = (await server.admin.get(path)).body.items;
        expect(found).toEqual(expect.arrayContaining(items.map((item) => expect.objectContaining(item))));
      }
      expect(ok(await ada.post('objects/o:1/versions/2/restore')).body.version).toBe(
        answers.ada['objects/o:1'].answer.version + 1,
      );
      expect(pids).not.toContain((await ada.deposit({ file: file('new') })).pid);
      await server.stop();
      await server.expectSound();
    },
  );
});
