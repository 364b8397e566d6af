import { randomUUID } from 'node:crypto';
import sharp from 'sharp';
import { file, ok } from '../../harness/client.js';
import { record, wav } from '../../harness/samples.js';
import { begin, patch } from '../../harness/tus.js';

/** Who may read what, beside the owner and admins. `rita` is the listed reader. */
const ALL = ['visitor', 'bob', 'rita'];
export const SITUATIONS = {
  open: { title: ALL, content: ALL, colour: [250, 0, 0] },
  restricted: { title: ALL, content: ['rita'], colour: [0, 250, 0] },
  embargoed: { title: ALL, content: ['rita'], colour: [0, 0, 250] },
  contained: { title: ALL, content: ['rita'], colour: [250, 250, 0] },
  inactive: { colour: [250, 0, 250] },
  hidden: { colour: [0, 250, 250] },
  deleted: { colour: [250, 125, 0] },
};
export const LEVELS = ['title', 'content', 'private', 'rights', 'earlier'];

export const marker = (level, situation) => `${level}${situation}marker`;
/** A picture's size is content too. */
export const widthOf = (situation) => 611 + Object.keys(SITUATIONS).indexOf(situation);

async function pictureOf(situation) {
  const [r, g, b] = SITUATIONS[situation].colour;
  const create = { width: widthOf(situation), height: 20, channels: 3, background: { r, g, b } };
  return Buffer.concat([await sharp({ create }).png().toBuffer(), Buffer.from(marker('content', situation))]);
}

/** A picture, a sound and a list of the two, with a marker in each part. They are still open. */
export async function addObjects(ada, situation) {
  const [title, content, secret, , earlier] = LEVELS.map((level) => marker(level, situation));
  const metadata = record(title);
  const picture = await ada.deposit({
    file: file(await pictureOf(situation), 'picture.png'),
    metadata,
    NOTES: file(earlier),
    FULLTEXT: file(content),
    LINK: file(`https://example.org/${content}`),
    'JSON-LD-PRIVATE': file(JSON.stringify({ note: secret })),
    ANNOTATIONS: file(JSON.stringify({ items: [{ x: 0, y: 0, w: 0.5, h: 0.5, text: content }] })),
    relations: JSON.stringify([{ predicate: 'identifier', object: `hdl:1/${title}` }]),
    message: earlier,
  });
  const { path } = picture;
  ok(await ada.put(`${path}/datastreams/NOTES`, content));
  ok(await ada.put(`${path}/datastreams/DRAFT?state=Inactive&label=${secret}`, secret));
  ok(await ada.put(`${path}/datastreams/FAR?url=https://example.org/${content}`));
  const { stated } = ok(await ada.put(`${path}/oais/provenance`, { text: secret, private: true })).body;
  const sound = await ada.deposit({
    file: file(Buffer.concat([wav(), Buffer.from(content)]), 'sound.wav'),
    metadata,
  });
  const list = await ada.deposit({
    model: 'Collection',
    metadata,
    members: JSON.stringify([picture.pid, sound.pid]),
  });
  return { situation, picture, sound, list, statement: stated[0].id };
}

export const SCRIPT = '<script>document.title="ran"</script>';
/** Datastreams that hold a script, with the types that they are declared to have. */
const SCRIPTED = { SVG: 'image/SVG+xml', XML: 'video/any+xml', JS: 'text/javascript' };

/** Gives their ids. */
export async function addScripts(ada, { picture }) {
  for (const [id, mimeType] of Object.entries(SCRIPTED)) {
    const query = new URLSearchParams({ controlGroup: 'M', mimeType });
    const svg = `<svg xmlns="http://www.w3.org/2000/svg">${SCRIPT}</svg>`;
    ok(await ada.post(`/fedora/objects/${picture.pid}/datastreams/${id}?${query}`, svg));
  }
  return Object.keys(SCRIPTED);
}

export async function putInSituation(ada, { situation, picture, sound, list }) {
  const rights = { access: 'restricted', allow: [{ user: 'rita' }, { group: marker('rights', situation) }] };
  const boxes = { contained: { rights }, hidden: { state: 'Inactive' } };
  const box =
    boxes[situation] &&
    (await ada.deposit({ title: marker('title', situation), model: 'Container', ...boxes[situation] }));
  for (const { path } of [picture, sound, list]) {
    if (box) ok(await ada.post(`${path}/relations`, { predicate: 'memberOf', object: box.pid }));
    if (situation === 'restricted') ok(await ada.put(`${path}/rights`, rights));
    if (situation === 'embargoed') ok(await ada.put(`${path}/rights`, { ...rights, openFrom: '2999-01-01' }));
    if (situation === 'inactive') ok(await ada.patch(path, { state: 'Inactive' }));
    if (situation === 'deleted') ok(await ada.delete(path));
  }
}

/** What else the owner and the admin have, which routes name by an id. */
export async function addBelongings(server, { picture }) {
  const [ada, secret] = [server.as('ada'), marker('private', 'open')];
  const bytes = await pictureOf('inactive');
  const upload = await begin(ada, bytes.length, secret);
  ok(await patch(ada, upload, 0, bytes));
  const idOf = async (answer) => ok(await answer).body.id;
  const group = ok(await ada.post(`/api/group/add?name=${secret}`)).body.group;
  const deposits = randomUUID();
  ok(await ada.put(`deposits/${deposits}`, { title: secret, files: 0, revision: 0, values: secret }));
  return {
    deposits,
    uploads: upload.replace(/.*\//, ''),
    unfinished: (await begin(ada, 100, secret)).replace(/.*\//, ''),
    jobs: await idOf(ada.post(`${picture.path}/fixity`, undefined, { Prefer: 'respond-async' })),
    tokens: await idOf(ada.post('tokens', { name: secret })),
    webhooks: await idOf(
      server.admin.post('webhooks', { url: `${server.url}/${secret}`, types: ['fixity.repaired'] }),
    ),
    group,
  };
}
