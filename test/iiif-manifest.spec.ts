import { expectProblem, file, ok } from './harness/client.js';
import { disseminate, prepared } from './harness/derivatives.js';
import { multiPageTiff, pdf } from './harness/documents.js';
import { generate } from './harness/recordings.js';
import { markedPicture, record, RESTRICTED, wav } from './harness/samples.js';
import { suiteServer } from './harness/server.js';

const { server, visitor, ada, bob } = suiteServer();
const picture = file(await markedPicture().png().toBuffer());
const manifestOf = async (client, { pid }) => ok(await client.get(`/iiif/3/${pid}/manifest`)).body;
const bodiesOf = ({ items }) => items.map((canvas) => canvas.items[0].items[0].body);
const NOTE = {
  id: 'wheel',
  x: 0.25,
  y: 0,
  w: 0.5,
  h: 0.5,
  page: 1,
  title: 'Wheel <b>',
  category: 'detail',
  text: 'Oak & iron',
};

test("a picture's manifest holds its description, as text", async () => {
  const metadata = record('Mill', {
    'bf:note': [{ 'skos:prefLabel': [{ '@value': '<img src=x onerror=alert(1)>', '@language': 'ger' }] }],
    'edm:rights': ['https://creativecommons.org/licenses/by/4.0/'],
  });
  const object = await ada.deposit({ file: picture, metadata });
  const manifest = await manifestOf(visitor, object);
  expect(manifest).toMatchObject({
    id: object.iiif.manifest,
    label: { en: ['Mill'] },
    rights: 'http://creativecommons.org/licenses/by/4.0/',
  });
  expect(manifest.summary).toEqual({ de: ['<span>&#60;img src=x onerror=alert(1)&#62;</span>'] });
  expect(bodiesOf(manifest)[0].service[0].id).toBe(object.iiif.image);
  expect((await visitor.get(`${object.path}/datastreams/IIIF-MANIFEST`)).body).toEqual(manifest);
});

test.each([
  [
    'a TIFF of two pages',
    () =>
      multiPageTiff([
        { width: 6, height: 4, grey: 0 },
        { width: 4, height: 6, grey: 9 },
      ]),
    ['Image image/jpeg', 'Image image/jpeg'],
  ],
  ['a PDF', () => pdf(['one', 'two', 'three']), Array(3).fill('Image image/jpeg')],
  ['a WAV', () => wav(), ['Sound audio/wav']],
  ['an AIFF', () => generate('a.aiff', '-t 1', wav()), ['Sound audio/mpeg']],
  ['an AVI', () => generate('a.avi', '-f lavfi -i testsrc=s=64x48:d=1'), ['Video video/mp4']],
])('the manifest of %s leads to what browsers can show', async (_name, make, expected) => {
  const bodies = bodiesOf(await manifestOf(visitor, await ada.deposit({ file: file(await make()) })));
  expect(bodies.map(({ type, format }) => `${type} ${format}`)).toEqual(expected);
  for (const { id, format } of bodies)
    expect(ok(await visitor.get(id.replace(server.url, ''))).headers['content-type']).toBe(format);
});

test('all that comes from an embargoed file is as closed as the file, while its record and date show', async () => {
  const rights = { ...RESTRICTED, openFrom: '2131-05-01T00:00:00Z' };
  const ANNOTATIONS = file(JSON.stringify([NOTE]));
  const thesis = await prepared(
    ada,
    await ada.deposit({ file: file(await pdf(['secret'])), title: 'Thesis', rights, ANNOTATIONS }),
  );
  const sound = await ada.deposit({ file: file(wav()), rights });
  const film = await ada.deposit({
    file: file(generate('a.avi', '-f lavfi -i testsrc=s=32x32:d=1')),
    rights,
  });
  for (const object of [thesis, sound, film]) {
    for (const { name } of object.disseminators) {
      const statuses = [];
      for (const client of [ada, bob, visitor])
        statuses.push((await disseminate(client, object, name)).status);
      expect([name, statuses]).toEqual([
        name,
        name === 'INDEX_REPRESENTATION' ? [200, 200, 200] : [200, 403, 401],
      ]);
    }
    const seen = await visitor.get(object.path);
    expect(seen.body.openFrom).toBe(rights.openFrom);
    expect(seen.text).not.toMatch(/technical|derivatives|TEXT_PRESENTATION/);
    for (const path of [`/iiif/3/${object.pid}/manifest`, `${object.path}/datastreams/IIIF-MANIFEST`]) {
      const { body, text, headers } = await visitor.get(path);
      expect([body.items, headers['cache-control']]).toEqual([[], 'private, no-cache']);
      expect(text).not.toMatch(/width|duration|Wheel|thumbnail/);
    }
  }
  expect(await visitor.status(`${thesis.path}/annotations`)).toBe(401);
});

describe('annotations', () => {
  test('are written and read as JSON, stored as XML, and shown in the manifest', async () => {
    const object = await ada.deposit({ file: picture });
    const url = `${object.path}/annotations`;
    expect((await visitor.get(url)).body).toEqual({ items: [], total: 0, next: null });
    const { body } = ok(await ada.put(url, [NOTE, { x: 0.9, y: 0.9, w: 0.5, h: 0, text: 'Edge' }]));
    expect(body.items).toEqual([NOTE, expect.objectContaining({ id: 'n1', title: '' })]);
    expect((await visitor.get(url)).body).toEqual(body);
    expect((await visitor.get(`${object.path}/datastreams/ANNOTATIONS`)).text).toContain('<ph:y>0</ph:y>');
    ok(await ada.put(url, body));
    expect((await ada.get(object.path)).body.version).toBe(2);

    const [canvas] = (await manifestOf(visitor, object)).items;
    expect(canvas.annotations[0].items).toMatchObject([
      {
        label: { none: ['Wheel <b>'] },
        body: [
          { format: 'text/plain', value: 'Oak & iron' },
          { purpose: 'tagging', value: 'detail' },
        ],
        target: `${canvas.id}#xywh=100,0,200,100`,
      },
      { body: { value: 'Edge' }, target: `${canvas.id}#xywh=360,180,40,1` },
    ]);
    expect((await bob.put(url, [])).status).toBe(403);
    ok(await ada.patch(`${object.path}/datastreams/ANNOTATIONS`, { state: 'Inactive' }));
    expect((await manifestOf(visitor, object)).items[0].annotations).toBeUndefined();
  });

  test("can come in PHAIDRA's shapes", async () => {
    const fields = '<x>0.2</x><y>0.1</y><w>0.3</w><h>0.25</h><category>c</category><text>t</text>';
    const map = { n7: { x: '0.2', y: '0.1', w: '0.3', h: '0.25', category: 'c', text: 't' } };
    for (const content of [
      `<annotations><annotation id="n7">${fields}</annotation></annotations>`,
      JSON.stringify(map),
    ]) {
      const { path } = await ada.deposit({ file: picture, ANNOTATIONS: file(content) });
      expect((await visitor.get(`${path}/annotations`)).body.items).toMatchObject([
        { id: 'n7', x: 0.2, h: 0.25, text: 't' },
      ]);
    }
  });

  test.each([
    [[{ ...NOTE, x: 120 }], /0\.x: must be a fraction/],
    [[{ text: 'No box' }], /0\.x/],
    [[NOTE, NOTE], /same id/],
  ])('%j is refused', async (notes, detail) => {
    for (const part of ['annotations', 'datastreams/ANNOTATIONS'])
      expectProblem(await ada.put(`objects/o:1/${part}`, notes), 422, 'invalid-datastream', detail);
  });
});

test('a stored manifest is refreshed from the record, and loses a page as soon as that is restricted', async () => {
  const pages = [await ada.deposit({ file: picture }), await ada.deposit({ file: picture })];
  const urls = [
    pages[0].iiif.image,
    `https://old.example/api/imageserver?IIIF=${pages[1].pid}.tif`,
    'https://elsewhere.example/iiif/3/far:1',
  ];
  const canvas = (url, at) => ({
    id: `urn:canvas:${at}`,
    type: 'Canvas',
    label: { en: [`Leaf ${at}`] },
    width: 9,
    height: 9,
    items: [{ items: [{ body: { id: url } }] }],
  });
  const stored = {
    type: 'Manifest',
    label: { en: ['Stale'] },
    summary: { en: ['Stale'] },
    behavior: ['paged'],
    start: { id: 'urn:canvas:1', type: 'Canvas' },
    items: urls.map(canvas),
    structures: [0, 1].map((at) => ({
      type: 'Range',
      label: { en: [`Chapter ${at}`] },
      items: [{ id: `urn:canvas:${at}#xywh=0,0,1,1`, type: 'Canvas' }],
    })),
  };
  const book = await ada.deposit({ metadata: record('Book'), 'IIIF-MANIFEST': file(JSON.stringify(stored)) });
  const whole = await manifestOf(visitor, book);
  expect(whole).toMatchObject({
    id: book.iiif.manifest,
    label: { en: ['Book'] },
    behavior: ['paged'],
    items: stored.items,
    start: stored.start,
  });
  expect(JSON.stringify(whole)).not.toContain('Stale');

  ok(await ada.put(`${pages[1].path}/rights`, RESTRICTED));
  for (const { body, text } of [
    await visitor.get(`/iiif/3/${book.pid}/manifest`),
    await bob.get(`${book.path}/datastreams/IIIF-MANIFEST`),
  ]) {
    expect([body.items, body.structures]).toEqual([
      [stored.items[0], stored.items[2]],
      [stored.structures[0]],
    ]);
    expect(text).not.toMatch(/canvas:1|Leaf 1|Chapter 1/);
  }
  expect(await manifestOf(ada, book)).toEqual(whole);
  expect((await ada.get(`${book.path}/datastreams/IIIF-MANIFEST`)).body).toEqual(stored);
  ok(await ada.put(`${book.path}/rights`, RESTRICTED));
  expect(JSON.stringify(await manifestOf(visitor, book))).not.toMatch(/Leaf|Chapter/);
});
