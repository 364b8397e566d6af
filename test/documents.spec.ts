import { zipOf } from './harness/bags.js';
import { expectProblem, file, ok } from './harness/client.js';
import { disseminate, imageOf } from './harness/derivatives.js';
import { addMembers, hits } from './harness/lists.js';
import { docx, MAIL, srt } from './harness/office.js';
import { expectColour, RESTRICTED, wav } from './harness/samples.js';
import { suiteServer, until } from './harness/server.js';

const { visitor, ada, bob } = suiteServer();
const deposit = (bytes, name, more = {}) => ada.deposit({ file: file(bytes, name), ...more });
const get = async ({ path }, rest) => ok(await visitor.get(`${path}/${rest}`));
const octetsOf = ({ datastreams }) => datastreams.find(({ id }) => id === 'OCTETS');

const SVG =
  '<svg xmlns="http://www.w3.org/2000/svg" width="90000" height="45000"><rect width="50%" height="100%" fill="red"/></svg>';

test('a document is found by its words, and gives them in sections', async () => {
  const sections = [
    ['Mill', 'The wheel'],
    ['Weir', 'A tidal barrage'],
  ];
  const object = await deposit(await docx(sections), 'a.docx');
  await until(async () => (await hits(visitor, '"tidal barrage"')).includes(object.pid));
  expect(octetsOf(object).pronom).toBe('fmt/412');
  expect((await get(object, 'sections?from=2')).body).toMatchObject({
    total: 2,
    items: [{ section: 2, label: 'Weir', text: 'Weir\nA tidal barrage' }],
  });
  expect((await get(object, 'search?q=barrage')).body.items).toMatchObject([
    { section: 2, from: 13, to: 20 },
  ]);
});

test('an e-mail is read under either type, and FULLTEXT takes one word for word', async () => {
  const mail = await deposit(MAIL, 'a');
  expect(octetsOf(mail)).toMatchObject({ mimeType: 'message/rfc822', pronom: 'fmt/950' });
  expect(ok(await disseminate(visitor, mail, 'TEXT_PRESENTATION')).text).toContain('Der Brückenzoll steigt.');
  const plain = await deposit('a', 'a');
  ok(await ada.put(`/fedora/objects/${plain.pid}/datastreams/OCTETS?mimeType=text/plain`, MAIL));
  expect(octetsOf(ok(await ada.get(plain.path)).body).mimeType).toBe('text/plain');
  await until(async () => (await hits(visitor, 'Brückenzoll')).includes(plain.pid));
  const [{ text }] = (await get(plain, 'sections')).body.items;
  const [{ from, to }] = (await get(plain, 'search?q=Brückenzoll')).body.items;
  expect(text.slice(from, to)).toBe('Brückenzoll');
  const sound = await deposit(wav(), 'a.wav', { FULLTEXT: file(MAIL) });
  expect(ok(await disseminate(visitor, sound, 'TEXT_PRESENTATION')).text).toBe(MAIL);
});

test('a CSV file is a table, read in stretches', async () => {
  const rows = Array.from({ length: 250 }, (_, at) => [`Mühle ${at + 1}`, `${at},5`]);
  const object = await deposit(['Ort;Zoll', ...rows.map((row) => row.join(';'))].join('\n'), 'tolls.CSV');
  expect(octetsOf(object)).toMatchObject({ mimeType: 'text/plain', pronom: 'x-fmt/18' });
  const table = { notes: [], header: ['Ort', 'Zoll'], isCut: false, total: 250 };
  expect((await get(object, 'table')).body).toEqual({ ...table, items: rows.slice(0, 100) });
  expect((await get(object, 'table?from=249')).body).toEqual({ ...table, items: rows.slice(248) });
  expect((await get(object, 'table?from=999')).body).toEqual({ ...table, items: [] });
  expectProblem(await visitor.get(`${object.path}/table?limit=501`), 400, 'invalid-request');
  expectProblem(await visitor.get(`${object.path}/entries`), 404, 'not-found', /has no ZIP file/);
});

test('a ZIP is listed, and one that is cut short says so', async () => {
  const zip = await zipOf({ 'raw/Größe.csv': 'abc' }, '', {
    'raw/Größe.csv': { mtime: new Date(2020, 4, 17, 12) },
  });
  expect((await get(await deposit(zip, 'a.zip'), 'entries')).body).toEqual({
    total: 1,
    items: [{ path: 'raw/Größe.csv', size: 3, modified: '2020-05-17', encrypted: false }],
  });
  const cut = await deposit(zip.subarray(0, -30), 'a.zip');
  expectProblem(await visitor.get(`${cut.path}/entries`), 422, 'undecodable', /central directory/);
});

test('an SVG is drawn at the size that is asked for, and is still an Asset with its text', async () => {
  const object = await deposit(SVG, 'plan.svg');
  for (const rest of ['drawing?size=200', 'disseminators/THUMBNAIL?size=200']) {
    const image = await imageOf(get(object, rest));
    expect([image.width, image.height]).toEqual([200, 100]);
    expectColour(image.pixel(10, 10), [255, 0, 0]);
    expectColour(image.pixel(190, 10), [255, 255, 255]);
  }
  expect([object.model, (await get(object, 'disseminators/TEXT_PRESENTATION')).text]).toEqual(['Asset', SVG]);
  const broken = await deposit('<svg><g></svg>', 'broken.svg');
  expectProblem(await visitor.get(`${broken.path}/drawing`), 422, 'undecodable', /not well-formed/);
  expect((await get(broken, 'disseminators/THUMBNAIL')).headers['content-type']).toBe('image/jpeg');
});

test('captions are listed with their languages, and served as clean WebVTT', async () => {
  const english = srt(['That was the year of the flood,', '<i>and</i> we lost the mill.']);
  const sound = await deposit(wav(), 'talk.wav', {
    CAPTIONS: file(english, 'talk.srt'),
    'CAPTIONS.2': file(english, 'talk.de.srt'),
    'CAPTIONS.3': file('WEBVTT\nLanguage: fr\n\n00:01.000 --> 00:02.000\nOui', 'a.vtt'),
    'CAPTIONS.4': file('Notes on the captions'),
  });
  ok(await ada.put(`${sound.path}/datastreams/CAPTIONS.10?label=Spanish`, srt(['Sí'])));
  ok(await ada.put(`${sound.path}/datastreams/CAPTIONS.5?state=Inactive`, english));
  expect((await get(sound, 'captions')).body.items).toEqual([
    { id: 'CAPTIONS', label: 'English', language: 'en' },
    { id: 'CAPTIONS.2', label: 'Deutsch', language: 'de' },
    { id: 'CAPTIONS.3', label: 'français', language: 'fr' },
    { id: 'CAPTIONS.10', label: 'Spanish', language: 'es' },
  ]);
  const { text, headers } = await get(sound, 'captions/CAPTIONS');
  expect(headers['content-type']).toBe('text/vtt; charset=utf-8');
  expect(text).toMatch(/^WEBVTT\n\n.*\n\n00:00:02.000 --> 00:00:04.000\nand we lost the mill.\n$/s);
  expect((await get(sound, 'datastreams/CAPTIONS')).text).toBe(english);
  expectProblem(
    await visitor.get(`${sound.path}/captions/CAPTIONS.4`),
    422,
    'undecodable',
    /neither WebVTT nor SRT/,
  );
  expectProblem(await visitor.get(`${sound.path}/captions/CAPTIONS.5`), 404, 'not-found');
});

test('a Container lists the recordings and captions that the caller may read', async () => {
  const box = await ada.deposit({ title: 'Interview', model: 'Container' });
  const members = [
    await deposit(wav(), 'Talk.wav'),
    await deposit(srt(['Ja']), 'talk.de.srt'),
    await deposit(srt(['Oui']), 'talk.fr.srt', { rights: RESTRICTED }),
    await deposit(srt(['Yes']), 'other.srt'),
    await deposit(wav(), 'other.wav', { rights: RESTRICTED }),
  ];
  ok(await addMembers(ada, box, members));
  expect((await get(box, 'recordings')).body.items).toEqual([
    {
      pid: members[0].pid,
      label: members[0].label,
      captions: [{ pid: members[1].pid, id: 'OCTETS', label: 'Deutsch', language: 'de' }],
    },
  ]);
  const { items } = ok(await ada.get(`${box.path}/recordings`)).body;
  expect(items.map(({ captions }) => captions.length)).toEqual([2, 1]);
});

test('what is restricted gives none of these, even once they are cached', async () => {
  const talk = await deposit(wav(), 'a.wav', { CAPTIONS: file(srt(['Secret'])) });
  for (const [object, ...routes] of [
    [await deposit('a,b', 'a.csv'), 'table'],
    [await deposit(await zipOf({ a: 'b' }), 'a.zip'), 'entries'],
    [await deposit(SVG, 'a.svg'), 'drawing'],
    [talk, 'captions', 'captions/CAPTIONS', 'recordings'],
  ]) {
    for (const route of routes) await get(object, route);
    ok(await ada.put(`${object.path}/rights`, RESTRICTED));
    for (const route of routes) {
      const path = `${object.path}/${route}`;
      expect([route, await visitor.status(path), await bob.status(path)]).toEqual([route, 401, 403]);
      expect(ok(await ada.get(path)).headers['cache-control']).toBe('private, no-cache');
    }
  }
});
