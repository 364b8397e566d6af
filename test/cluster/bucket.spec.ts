import {
  contentOf,
  stageVersion,
  objectPath,
  openBucket,
  planVersion,
  commitRoot,
  StorageRoot,
  unstageVersion,
} from '@scrinium/ocfl';
import { newBucket } from '../harness/cluster.js';

let bucket, storage, root;
beforeAll(async () => {
  const settings = newBucket();
  Object.assign(process.env, settings);
  bucket = await openBucket(settings.SCRINIUM_STORAGE_URL);
  storage = bucket.archive;
  root = new StorageRoot(storage);
});
afterAll(() => bucket.close());

test('a listing goes on past its first page', async () => {
  const names = Array.from({ length: 1050 }, (_, at) => `file-${at}`);
  await storage.addFolder('many', new Map(names.map((name) => [name, Buffer.from(name)])));
  expect((await storage.list('many')).map(({ name }) => name).sort()).toEqual(names.sort());
  await storage.removeFolder('many');
  expect(await storage.list('many')).toEqual([]);
});

test('of writers that race for one file, one wins', async () => {
  await storage.replaceFile('raced', Buffer.from('old'));
  let waiting = 0;
  const allHaveRead = async () => {
    for (waiting++; waiting < 3;) await new Promise((resolve) => setTimeout(resolve, 5));
    return true;
  };
  const won = await Promise.all(
    ['a', 'b', 'c'].map((text) => storage.replaceIf('raced', Buffer.from(text), allHaveRead)),
  );
  expect(won.filter(Boolean)).toHaveLength(1);
  expect(String(await storage.read('raced'))).toBe('abc'[won.indexOf(true)]);
});

test('a writer that has lost its lock harms nothing that came after it', async () => {
  const id = 'info:fedora/o:1';
  const planOf = async (text) =>
    planVersion({
      id,
      previous: await root.inventory(id),
      files: new Map([['file', contentOf(text)]]),
      info: {
        created: new Date().toISOString(),
        message: text,
        user: { name: 'test', address: 'info:test' },
      },
    });
  const commit = async (plan) => {
    await stageVersion(storage, plan);
    await commitRoot(storage, plan);
  };
  await commit(await planOf('first'));
  const [late, second] = [await planOf('late'), await planOf('second')];
  await commit(second);
  await commit(await planOf('third'));
  const read = () =>
    Promise.all(['', 'v2/'].map((folder) => storage.read(`${objectPath(id)}/${folder}inventory.json`)));
  const before = await read();

  await expect(stageVersion(storage, late)).rejects.toMatchObject({ code: 'EEXIST' });
  await unstageVersion(storage, late);
  await commitRoot(storage, second);
  expect(await read()).toEqual(before);
  expect((await root.inventory(id)).head).toBe('v3');
});
