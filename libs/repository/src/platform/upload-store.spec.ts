import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { jest } from '@jest/globals';
import { DiskStorage } from '@scrinium/ocfl';
import { SharedUploads } from './shared-uploads.js';
import { UploadFolder } from './upload-folder.js';

let folder;
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'scrinium-uploads-'));
  mkdirSync(join(folder, 'work'));
});
afterEach(() => rmSync(folder, { recursive: true }));

const STORES = {
  embedded: () => new UploadFolder(folder),
  shared: () => new SharedUploads(new DiskStorage(join(folder, 'work'), folder), folder),
};

function upload(size, owner = 'ada') {
  return { id: String(size).repeat(32), owner, size, offset: 0, metadata: {}, created: 0, touched: 0 };
}

const sizesOf = async (store, owner) => [...(await store.waiting(owner)).values()].sort();

test.each(Object.keys(STORES))(
  "the %s store knows each owner's waiting uploads without reading them",
  async (kind) => {
    const earlier = STORES[kind]();
    for (const record of [upload(1), upload(2), upload(3, 'bob')]) await earlier.create(record);
    await earlier.spend(upload(2), { pid: 'o:1' });
    // An earlier release left only the records.
    rmSync(join(folder, 'work/upload-owners'), { recursive: true, force: true });

    const store = STORES[kind]();
    expect(await sizesOf(store, 'ada')).toEqual([1]);
    for (const size of [4, 5]) await store.create(upload(size));
    await store.spend(upload(4), { pid: 'o:2' });
    await store.remove(upload(1).id);
    const reads = jest.spyOn(store, 'read');
    expect([await sizesOf(store, 'ada'), await sizesOf(store, 'bob')]).toEqual([[5], [3]]);
    expect(reads).not.toHaveBeenCalled();
  },
);

test('a machine counts the uploads that another begins and removes', async () => {
  const one = STORES.shared();
  const other = STORES.shared();
  expect(await sizesOf(one, 'ada')).toEqual([]);
  await other.create(upload(1));
  expect(await sizesOf(one, 'ada')).toEqual([1]);
  await other.remove(upload(1).id);
  expect(await sizesOf(one, 'ada')).toEqual([]);
});
