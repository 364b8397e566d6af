import { expectProblem, file, ok } from '../harness/client.js';
import { pdf } from '../harness/documents.js';
import { bookOf, foundInside } from '../harness/reading.js';
import { RESTRICTED, wav } from '../harness/samples.js';
import { expectValidManifest } from '../harness/schemas.js';
import { suiteServer } from '../harness/server.js';

const { server, visitor, ada, bob } = suiteServer();
const follow = async (url, client = visitor) => ok(await client.get(url.replace(server.url, ''))).body;
async function manifestOf({ pid }, client = visitor) {
  const manifest = await follow(`/iiif/3/${pid}/manifest`, client);
  expectValidManifest(manifest);
  return manifest;
}
const searchIn = ({ service }, version, query) =>
  follow(`${service[version - 1]['@id'] ?? service[version - 1].id}?${query}`);

let book, canvases;
beforeAll(async () => {
  book = await bookOf(ada, ['the tidal barrage\nof the em-\nbankment', 'secret tidal', '', 'tidal again']);
  canvases = book.pages.map(({ pid }) => `${server.url}/iiif/3/${pid}/canvas/1`);
  const items = [
    {
      label: 'Part',
      page: 1,
      items: [
        { label: 'Closed', page: 2 },
        { label: 'Rest', page: 3 },
      ],
    },
  ];
  const pageLabels = [{ page: 1, label: 'iv' }];
  ok(await ada.put(`${book.path}/contents`, { direction: 'right-to-left', items, pageLabels }));
  ok(await ada.put(`${book.pages[1].path}/rights`, RESTRICTED));
});

test("a Book's manifest has its direction, labels and ranges, of the pages that the caller may read", async () => {
  const outline = ({ id, label, items }) =>
    label ? [label.none[0], ...items.map(outline)] : canvases.indexOf(id) + 1;
  const manifest = await manifestOf(book);
  expect([manifest.viewingDirection, manifest.items[0].label]).toEqual(['right-to-left', { none: ['iv'] }]);
  expect(manifest.structures.map(outline)).toEqual([['Part', 1, ['Rest', 3, 4]]]);
  expect((await manifestOf(book, ada)).structures.map(outline)).toEqual([
    ['Part', 1, ['Closed', 2], ['Rest', 3, 4]],
  ]);
});

test('a canvas with text leads to its lines', async () => {
  const { items } = await manifestOf(book);
  expect(items.map(({ annotations }) => annotations?.length)).toEqual([1, undefined, 1]);
  const page = await follow(items[0].annotations[0].id);
  expectValidManifest(page);
  expect(page.items.map(({ body, target }) => [body.value, target])).toEqual([
    ['the tidal barrage', `${canvases[0]}#xywh=40,20,112,8`],
    ['of the em-', `${canvases[0]}#xywh=40,40,112,8`],
    ['bankment', `${canvases[0]}#xywh=40,60,32,8`],
  ]);
  expectProblem(await bob.get(`/iiif/3/${book.pages[1].pid}/canvas/1/text`), 403, 'forbidden');
  expectProblem(await bob.get(`/iiif/3/${book.pages[0].pid}/canvas/2/text`), 404, 'not-found', /no page 2/);
});

test('Content Search 1 and 2 give the same hits, on their canvases', async () => {
  const manifest = await manifestOf(book);
  const targets = [`${canvases[0]}#xywh=80,20,32,8`, `${canvases[3]}#xywh=40,20,32,8`];
  const one = await searchIn(manifest, 1, 'q=tidal&motivation=painting');
  expect(one.resources.map(({ on }) => on)).toEqual(targets);
  expect(one).toMatchObject({
    within: { total: 2, ignored: ['motivation'] },
    hits: [{ annotations: [one.resources[0]['@id']], before: 'the ', match: 'tidal' }, { after: ' again' }],
  });
  const two = await searchIn(manifest, 2, 'q=tidal');
  expect(two.items.map(({ target }) => target)).toEqual(targets);
  expect(two.annotations[0].items[1].target).toMatchObject({
    source: two.items[1].id,
    selector: [{ prefix: '', exact: 'tidal', suffix: ' again' }],
  });
  expect((await searchIn(manifest, 1, 'q=embankment')).hits).toMatchObject([{ annotations: { length: 2 } }]);
  expect((await searchIn(manifest, 1, '')).resources).toEqual([]);
});

test('a long answer goes on in `next`', async () => {
  const object = await ada.deposit({ file: file(await pdf(Array(70).fill('ebb ebb ebb'))) });
  await foundInside(visitor, object, 'ebb');
  const first = await searchIn(await manifestOf(object), 2, 'q=ebb');
  const second = await follow(first.next.id);
  expect([first.items.length, second.items.length, second.startIndex, second.partOf.total]).toEqual([
    200, 10, 200, 210,
  ]);
  expect(second.items.at(-1).target).toContain('/canvas/70#xywh=');
});

test("a recording's manifest has its captions, and a hit has its time", async () => {
  const object = await ada.deposit({
    file: file(wav()),
    CAPTIONS: file('1\n00:00:03,000 --> 00:00:04,500\nDie Fähre\n', 'talk.de.srt'),
  });
  await foundInside(visitor, object, 'fähre');
  const manifest = await manifestOf(object);
  const [{ body, motivation }] = manifest.items[0].annotations[0].items;
  expect([motivation, body.format, body.language]).toEqual(['supplementing', 'text/vtt', 'de']);
  expect(ok(await visitor.get(body.id.replace(server.url, ''))).text).toMatch(/^WEBVTT[^]*Fähre/);
  expect((await searchIn(manifest, 2, 'q=fahre')).items[0].target).toBe(`${manifest.items[0].id}#t=3,4.5`);
});

test('under a share link, the search and the text stay under it', async () => {
  const draft = await bookOf(ada, ['unpublished'], { state: 'Inactive' });
  const { token } = ok(await ada.post(`${draft.path}/links`, {})).body;
  const manifest = await follow(`/share/${token}/iiif/3/${draft.pid}/manifest`);
  expect((await searchIn(manifest, 1, 'q=unpublished')).resources[0].on).toContain(manifest.items[0].id);
  expect((await follow(manifest.items[0].annotations[0].id)).items).toHaveLength(1);
  expect(await visitor.status(`/iiif/3/${draft.pid}/search/1?q=unpublished`)).toBe(404);
});
