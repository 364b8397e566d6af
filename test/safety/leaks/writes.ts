import { bagOf, zipOf } from '../../harness/bags.js';
import { file, form } from '../../harness/client.js';
import { pdf } from '../../harness/documents.js';
import { foxml } from '../../harness/fedora.js';
import { wrapped } from '../../harness/phaidra.js';
import { generate } from '../../harness/recordings.js';
import { markedPicture, record, wav } from '../../harness/samples.js';
import { passwordOf } from '../../harness/server.js';
import { TUS } from '../../harness/tus.js';

const THUMBNAIL_FOR = 'http://phaidra.org/XML/V1.0/relations#isThumbnailFor';
const FILES = {
  picture: await markedPicture(8, 8).png().toBuffer(),
  document: await pdf(['New']),
  audio: wav(),
  video: generate('a.mov', '-f lavfi -i testsrc=s=64x48:d=0.1 -c:v png'),
};
let count = 0;

/** What a write needs in order to succeed for whoever may make it. Creates try to reach into the owner's objects. */
export async function requestFor(method, route, { picture, sound, list, authority }) {
  const metadata = (keys, more = {}) => ({ body: form({ metadata: wrapped(keys), ...more }) });
  const annotations = [{ x: 0, y: 0, w: 1, h: 1, text: 'Changed' }];
  const relation = { predicate: 'http://purl.org/dc/terms/references', object: 'https://example.org/' };
  const members = [{ pid: sound.pid, pos: 0 }];
  const described = { 'json-ld': record('Changed') };
  const reaching = {
    ...described,
    relationships: [{ s: 'self', p: THUMBNAIL_FOR, o: `info:fedora/${list.pid}` }],
  };
  const table = [
    [/POST \/api\/v1\/objects$/, { body: { title: 'New', collection: list.pid } }],
    [/PATCH .*\/fields/, { body: { changes: [{ op: 'add', field: 'keyword', value: 'Changed' }] } }],
    [/fields\/check/, { body: { fields: { keyword: ['Changed'] } } }],
    [/PATCH \/api\/v1\/(objects|groups)/, { body: { label: 'Changed' } }],
    [/PUT .*\/grants/, { body: { items: [{ user: 'bob', role: 'curator' }] } }],
    [/deposit-rules/, { body: { agreement: 'Changed' } }],
    [/\/review$/, { body: { action: picture.review ? 'approve' : 'submit' } }],
    [/POST .*\/identifiers$/, { body: { type: 'doi' } }],
    [/\/tombstone$/, { body: { withheld: true } }],
    [/PUT .*\/hold/, { body: { reason: 'Changed' } }],
    [/:pid\/access-requests/, { body: { email: 'reader@example.org', reason: 'Research' } }],
    [/access-requests/, { body: { action: 'grant' } }],
    [/POST .*\/ocr$/, { body: { languages: ['eng'] }, headers: { Prefer: 'respond-async' } }],
    [/handover/, { body: { to: 'bob' } }],
    [/invitation|links/, {}],
    [/forgotten-password/, { body: { name: 'ada' } }],
    [/new-password/, { body: { token: 'guessed', password: 'a new password' } }],
    [/PUT .*\/rights/, { body: { access: 'open' } }],
    [/PUT \/api\/v1.*datastreams|\/fedora.*datastreams/, { body: 'Changed' }],
    [/PUT .*contents/, { body: { items: [{ label: 'Changed', page: 1 }] } }],
    [/PUT .*annotations/, { body: annotations }],
    [
      /(PUT|POST) \/api\/v1\/objects.*members/,
      { body: { members: [sound.pid], ...(method === 'POST' && { position: 1 }) } },
    ],
    [/POST \/api\/v1.*relations/, { body: relation }],
    [/DELETE \/api\/v1.*relations/, { query: 'predicate=identifier&object=hdl:1/titleopenmarker' }],
    [/PUT .*oais$/, { body: { context: { text: 'Changed' } } }],
    [/PUT .*oais/, { body: { text: 'Changed' } }],
    [/bags/, { body: await zipOf(bagOf({ 'new.txt': 'New' })), query: `collection=${list.pid}` }],
    [/deliveries/, { body: form({ file: file('New', 'folder/new.txt'), collection: list.pid }) }],
    [/sheets\/check/, { body: `pid,title\n${picture.pid},Changed\n`, query: 'batch=leaks' }],
    [
      /sheets\/rows\/bulk/,
      {
        body: form({
          rows: JSON.stringify([{ batch: 'leaks', cells: { pid: picture.pid, title: 'Changed' } }]),
        }),
      },
    ],
    [/sheets\/rows/, { body: { batch: 'leaks', cells: { pid: picture.pid, title: 'Changed' } } }],
    [
      /POST .*batches$/,
      {
        body: { select: { pids: [picture.pid] }, changes: [{ op: 'set', field: 'title', value: 'Changed' }] },
      },
    ],
    [/POST .*batches/, {}],
    [/PUT .*deposits/, { body: { title: 'Changed', files: 0, revision: 1, values: '{}' } }],
    [/PUT .*vocabularies/, { body: 'Changed' }],
    [/PUT .*authorities/, { body: { url: authority, fields: ['place'] } }],
    [/tasks\/retry/, { body: {} }],
    [/POST .*webhooks/, { body: { url: 'http://127.0.0.1/', paused: true } }],
    [/PATCH .*webhooks/, { body: { paused: true } }],
    [/POST .*users/, { body: { username: `new${count++}`, password: 'a new password' } }],
    [/PATCH .*users/, { body: { name: 'Changed' } }],
    [/password/, { body: { password: passwordOf('ada') } }],
    [/POST \/api\/v1\/(groups|tokens)/, { body: { name: `new${count++}` } }],
    [/POST .*session/, { body: { username: 'bob', password: passwordOf('bob') } }],
    [/POST .*uploads/, { headers: { ...TUS, 'Upload-Length': 1 } }],
    [
      /PATCH .*uploads/,
      {
        body: 'a',
        headers: { ...TUS, 'Upload-Offset': 0, 'Content-Type': 'application/offset+octet-stream' },
      },
    ],
    [/uploads/, { headers: TUS }],
    [/group\/add/, { query: 'name=New' }],
    [/group\/:id\/members/, { body: form({ members: { members: ['bob'] } }) }],
    [/(collection|container)\/create|create\/:model/, metadata(reaching)],
    [/resource\/create/, metadata({ ...reaching, resourcelink: 'https://example.org/' })],
    [/\/create/, metadata(reaching, { file: file(FILES[route.split('/')[2]] ?? FILES.picture) })],
    [/modify/, { query: 'state=I' }],
    [
      /:pid\/(metadata|jsonld|jsonldprivate|rights|iiifmanifest|annotations)$/,
      metadata({ ...described, 'json-ld-private': {}, rights: {}, 'iiif-manifest': {}, annotations }),
    ],
    [/:pid\/(data|datastream\/:id)$|upload$/, { body: form({ file: file(FILES.picture) }) }],
    [/relationships\/add/, { body: form({ relationships: JSON.stringify([relation]) }) }],
    [/relationship/, { query: new URLSearchParams(relation) }],
    [/:pid\/id\//, { query: 'doi=10.5555/new' }],
    [/members\//, metadata({ members })],
    [
      /POST \/fedora\/objects\/:pid$/,
      { body: foxml('', { label: 'Changed' }), headers: { 'Content-Type': 'text/xml' } },
    ],
    [/PUT \/fedora\/objects\/:pid$/, { query: 'label=Changed' }],
  ];
  return table.find(([pattern]) => pattern.test(`${method} ${route}`))?.[1] ?? {};
}
