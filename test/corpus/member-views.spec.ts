import sharp from 'sharp';
import { file, ok } from '../harness/client.js';
import { disseminate, imageOf } from '../harness/derivatives.js';
import { addMembers, membersOf } from '../harness/lists.js';
import { BLUE, expectColour, RED, RESTRICTED, wav } from '../harness/samples.js';
import { expectValidManifest } from '../harness/schemas.js';
import { suiteServer } from '../harness/server.js';

const { server, visitor, ada, bob } = suiteServer();
const GREEN = [20, 200, 20];

async function scan([r, g, b], name) {
  const create = { width: 60, height: 80, channels: 3, background: { r, g, b } };
  return file(await sharp({ create }).png().toBuffer(), name);
}
const PAGES = [await scan(RED, 'one'), await scan(BLUE, 'two'), await scan(GREEN, 'three')];

async function manifestOf(client, { pid }) {
  const { body } = ok(await client.get(`/iiif/3/${pid}/manifest`));
  expectValidManifest(body);
  return body;
}
const labelsIn = ({ items }) => items.map(({ label }) => Object.values(label)[0][0]);
const colourOf = async (client, object) =>
  (await imageOf(disseminate(client, object, 'THUMBNAIL'))).pixel(5, 5);

test("a Book's manifest has its pages in order, and loses a restricted one at once", async () => {
  const book = await ada.deposit({ title: 'Book', model: 'Book', file: PAGES });
  const manifest = await manifestOf(visitor, book);
  expect([manifest.behavior, labelsIn(manifest)]).toEqual([['paged'], ['one', 'two', 'three']]);
  const { body } = manifest.items[1].items[0].items[0];
  expectColour((await imageOf(visitor.get(body.id.replace(server.url, '')))).pixel(5, 5), BLUE);

  const [, second, third] = await membersOf(ada, book);
  ok(await ada.put(`objects/${second}/rights`, RESTRICTED));
  ok(await addMembers(ada, book, [{ pid: third }], { position: 1 }));
  const cut = await manifestOf(visitor, book);
  expect(labelsIn(cut)).toEqual(['three', 'one']);
  expect(JSON.stringify(cut)).not.toContain(`${second}/`);
  expect(labelsIn(await manifestOf(ada, book))).toEqual(['three', 'one', 'two']);
  expect((await ada.get(`/iiif/3/${book.pid}/manifest`)).headers['cache-control']).toMatch(/private/);
});

test("a Container's manifest takes in nested members, and leaves out what it cannot show", async () => {
  const broken = file(Buffer.from(await PAGES[0].arrayBuffer()).subarray(0, 30), 'broken');
  const files = [PAGES[0], file('notes', 'notes'), broken, file(wav(), 'tone')];
  const box = await ada.deposit({ title: 'Box', model: 'Container', file: files });
  await ada.deposit({ title: 'Folder', model: 'Container', file: PAGES[1], collection: box.pid });
  expect(labelsIn(await manifestOf(visitor, box))).toEqual(['one', 'tone', 'two']);
});

test('a Collection is a IIIF collection of what the caller may read', async () => {
  const list = await ada.deposit({ title: 'All', model: 'Collection' });
  expect(await manifestOf(visitor, list)).toMatchObject({ type: 'Collection', items: [] });
  for (const fields of [
    { file: PAGES[0] },
    { file: PAGES[1], rights: RESTRICTED },
    { title: 'Inner', model: 'Collection' },
    { title: 'Book', model: 'Book', file: PAGES },
    { file: file('notes', 'notes') },
  ])
    await ada.deposit({ ...fields, collection: list.pid });
  const collection = await manifestOf(visitor, list);
  expect(labelsIn(collection)).toEqual(['one', 'Inner', 'Book']);
  for (const { id, type } of collection.items)
    expect((await visitor.get(id.replace(server.url, ''))).body).toMatchObject({ id, type });
  expect(labelsIn(await manifestOf(ada, list))).toContain('two');
});

test('a thumbnail comes from an isThumbnailFor object, or else the first member that the caller may read', async () => {
  const list = await ada.deposit({ title: 'All', model: 'Collection' });
  const book = await ada.deposit({
    title: 'Book',
    model: 'Book',
    file: PAGES.slice(0, 2),
    collection: list.pid,
  });
  expectColour(await colourOf(visitor, list), RED);
  ok(await ada.put(`objects/${(await membersOf(ada, book))[0]}/rights`, RESTRICTED));
  expectColour(await colourOf(ada, list), RED);
  for (const object of [list, book]) expectColour(await colourOf(visitor, object), BLUE);

  const relation = { predicate: 'isThumbnailFor', object: list.pid };
  const foreign = await bob.deposit({ file: PAGES[0] });
  await bob.post(`${foreign.path}/relations`, relation);
  expectColour(await colourOf(visitor, list), BLUE);
  const cover = await ada.deposit({ file: PAGES[2], relations: JSON.stringify([relation]) });
  expectColour(await colourOf(visitor, list), GREEN);
  ok(await ada.put(`${cover.path}/rights`, RESTRICTED));
  expectColour(await colourOf(visitor, list), BLUE);
});
