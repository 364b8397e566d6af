import { randomUUID } from 'node:crypto';
import sharp from 'sharp';
import { MockAuthority } from '../../harness/authority.js';
import { zipOf } from '../../harness/bags.js';
import { remove } from '../../harness/batches.js';
import { file, ok } from '../../harness/client.js';
import { InProcessServer } from '../../harness/in-process-server.js';
import { record, wav } from '../../harness/samples.js';
import { sourceOf } from '../../harness/sources.js';
import { begin, patch } from '../../harness/tus.js';

const authority = await new MockAuthority().start();
afterAll(() => authority.stop());

const ALL = ['visitor', 'bob', 'rita'];
const TEAM = ['ada', 'editor', 'curator'];
const VIEWERS = [...TEAM, 'viewer', 'link'];
const knownTo = (title, content = title, rest = ['ada']) => ({
  title: [...title, ...rest],
  content: [...content, ...rest],
  private: rest,
  rights: rest,
  earlier: rest,
});

/** Who may read what, beside admins. `ada` is the owner, and `rita` the listed reader. */
export const OWNER_SITUATIONS = {
  open: { ...knownTo(ALL), colour: [250, 0, 0] },
  restricted: { ...knownTo(ALL, ['rita']), colour: [0, 250, 0] },
  embargoed: { ...knownTo(ALL, ['rita']), colour: [0, 0, 250] },
  contained: { ...knownTo(ALL, ['rita']), colour: [250, 250, 0] },
  inactive: { ...knownTo([]), colour: [250, 0, 250] },
  hidden: { ...knownTo([]), colour: [0, 250, 250] },
  deleted: { ...knownTo([]), colour: [250, 125, 0] },
};
/** The same for objects in a team's home. `boxed` is in a private Container. */
export const TEAM_SITUATIONS = {
  secret: { ...knownTo([...VIEWERS, 'rita'], undefined, TEAM), colour: [125, 0, 250] },
  boxed: { ...knownTo([...VIEWERS, 'rita'], undefined, TEAM), colour: [0, 125, 250] },
  submitted: { ...knownTo(VIEWERS, undefined, TEAM), colour: [125, 250, 0] },
  held: { ...knownTo([], [], []), colour: [250, 0, 125] },
};
export const SITUATIONS = { ...OWNER_SITUATIONS, ...TEAM_SITUATIONS };
export const LEVELS = ['title', 'content', 'private', 'rights', 'earlier'];

export const marker = (level, situation) => `${level}${situation}marker`;
/** A picture's size is content too. */
export const widthOf = (situation) => 611 + Object.keys(SITUATIONS).indexOf(situation);

async function pictureOf(situation) {
  const [r, g, b] = SITUATIONS[situation].colour;
  const content = marker('content', situation);
  const create = { width: widthOf(situation), height: 20, channels: 3, background: { r, g, b } };
  return Buffer.concat([
    await sharp({ create })
      .withExif({ IFD0: { Artist: content } })
      .png()
      .toBuffer(),
    Buffer.from(content),
  ]);
}

/** A picture, a sound, a list of the two and three further files, with a marker in each part. They are still open. */
export async function addObjects(ada, situation) {
  const [title, content, secret, , earlier] = LEVELS.map((level) => marker(level, situation));
  const metadata = record(title, { 'dce:subject': [title] });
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
    CAPTIONS: file(`WEBVTT\n\n00:00.000 --> 00:01.000\n${content}`),
    metadata,
  });
  const list = await ada.deposit({
    model: 'Collection',
    metadata,
    members: JSON.stringify([picture.pid, sound.pid]),
  });
  const drawing = `<svg viewBox="0 0 1 1"><rect width="1" height="1" fill="rgb(${SITUATIONS[situation].colour})"/></svg>`;
  // By the route that shows each.
  const files = {
    table: await ada.deposit({ file: file(`name\n${content}`, 'table.csv'), metadata }),
    entries: await ada.deposit({ file: file(await zipOf({ [content]: '' })), metadata }),
    drawing: await ada.deposit({ file: file(drawing), metadata }),
  };
  return { situation, picture, sound, list, files, statement: stated[0].id };
}

/** Gives each case a file from Islandora and one from DSpace. An import needs the server stopped. */
export async function addImported(server, cases) {
  const idsOf = ({ situation }) => ({ islandora: `isl:${situation}`, dspace: `hdl:1/${situation}` });
  const objects = cases.flatMap((held) => {
    const files = { OCTETS: { content: Buffer.alloc(8), filename: 'old.bin' } };
    return Object.values(idsOf(held)).map((id) => [id, { label: marker('title', held.situation), files }]);
  });
  await server.stop();
  const importing = await new InProcessServer(server.settings, {}).start();
  const report = await importing.import(sourceOf(Object.fromEntries(objects)), { owner: 'ada' });
  await importing.stop();
  await server.start();
  for (const held of cases)
    for (const [system, id] of Object.entries(idsOf(held)))
      held.files[system] = { pid: report.of(id).pid, path: `objects/${report.of(id).pid}` };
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

export async function putInSituation(ada, { situation, picture, sound, list, files }) {
  const rights = { access: 'restricted', allow: [{ user: 'rita' }, { group: marker('rights', situation) }] };
  const boxes = { contained: { rights }, hidden: { state: 'Inactive' } };
  const box =
    boxes[situation] &&
    (await ada.deposit({ title: marker('title', situation), model: 'Container', ...boxes[situation] }));
  const home =
    situation === 'inactive' ? (await ada.deposit({ title: 'Home', model: 'Collection' })).pid : null;
  for (const { path } of [picture, sound, list, ...Object.values(files)]) {
    if (box) ok(await ada.post(`${path}/relations`, { predicate: 'memberOf', object: box.pid }));
    if (situation === 'restricted') ok(await ada.put(`${path}/rights`, rights));
    if (situation === 'restricted') ok(await ada.patch(path, { accessRequests: true }));
    if (situation === 'embargoed') ok(await ada.put(`${path}/rights`, { ...rights, openFrom: '2999-01-01' }));
    if (situation === 'inactive') ok(await ada.patch(path, { state: 'Inactive', home }));
    if (situation === 'deleted') ok(await ada.delete(path));
  }
}

/** What else the owner and the admin have, which routes name by an id. */
export async function addBelongings(server, { situation, picture }) {
  const [ada, secret] = [server.as('ada'), marker('private', situation)];
  const bytes = await pictureOf(situation === 'open' ? 'inactive' : situation);
  const upload = await begin(ada, bytes.length, secret);
  ok(await patch(ada, upload, 0, bytes));
  const idOf = async (answer) => ok(await answer).body.id;
  const group = ok(await ada.post(`/api/group/add?name=${secret}`)).body.group;
  const deposits = randomUUID();
  ok(await ada.put(`deposits/${deposits}`, { title: secret, files: 0, revision: 0, values: secret }));
  ok(await server.admin.put('vocabularies/own', 'Woodcut'));
  ok(
    await server.admin.put('authorities/own', { url: `${authority.url}?key=${secret}`, fields: ['keyword'] }),
  );
  return {
    authority: authority.url,
    batches: await idOf(
      ada.post('batches', {
        select: { pids: [picture.pid] },
        changes: [remove('keyword', secret)],
      }),
    ),
    deposits,
    uploads: upload.replace(/.*\//, ''),
    unfinished: (await begin(ada, 100, secret)).replace(/.*\//, ''),
    jobs: await idOf(ada.post(`${picture.path}/fixity`, undefined, { Prefer: 'respond-async' })),
    links: await idOf(ada.post(`${picture.path}/links`, { label: secret })),
    tokens: await idOf(ada.post('tokens', { name: secret })),
    webhooks: await idOf(
      server.admin.post('webhooks', { url: `${server.url}/${secret}`, types: ['fixity.repaired'] }),
    ),
    group,
  };
}

/** A visitor's request for the picture, which must take them. Gives its id. */
export async function addRequest(server, { picture }, situation) {
  const secret = marker('private', situation);
  ok(
    await server.visitor.post(`${picture.path}/access-requests`, {
      email: `${secret}@example.org`,
      reason: secret,
    }),
  );
  return ok(await server.admin.get('access-requests')).body.items[0].id;
}
