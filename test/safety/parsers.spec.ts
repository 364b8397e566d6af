import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { readBag, readFoxml } from '@scrinium/exchange';
import { parseQuery, ScriniumError } from '@scrinium/model';
import {
  contentOf,
  DiskStorage,
  objectPath,
  planVersion,
  sidecarFor,
  digestOf,
  StorageRoot,
  validateObject,
} from '@scrinium/ocfl';
import fc from 'fast-check';
import { parseConditions, parseTerms } from '../../apps/server/src/fedora/find-query.js';
import { parseRange } from '../../apps/server/src/http/range.js';
import { parseImageRequest } from '../../apps/server/src/iiif/image-request.js';
import { SolrQueries } from '../../apps/server/src/phaidra/solr-query.js';
import { bagOf, tarOf, zipOf } from '../harness/bags.js';
import { base64, FEDORA, foxml, inline } from '../harness/fedora.js';
import { temporaryFolder } from '../harness/files.js';

const ODD = [
  '',
  '\0',
  '"',
  "'",
  '\\',
  '%',
  '..',
  '/',
  '-1',
  '1e999',
  '9'.repeat(30),
  '\n',
  '<',
  '&',
  '(',
  '*',
  '\ud800',
  '__proto__',
  'constructor',
  '测',
];
const piece = fc.oneof(fc.constantFrom(...ODD), fc.string({ maxLength: 4 }));

/** A sound text with a few stretches replaced, which gets further into a parser than noise does. */
const damaged = (...texts) =>
  fc
    .tuple(
      fc.constantFrom(...texts),
      fc.array(fc.tuple(fc.nat(100_000), fc.nat(12), piece), { maxLength: 3 }),
    )
    .map(([text, edits]) =>
      edits.reduce((now, [place, length, put]) => {
        const at = place % (now.length + 1);
        return now.slice(0, at) + put + now.slice(at + length);
      }, text),
    );

/** The same JSON with one value, anywhere in it, replaced. */
const reshaped = (json) =>
  fc.tuple(fc.nat(40), fc.oneof(fc.jsonValue({ maxDepth: 2 }), piece)).map(([place, put]) => {
    let count = 0;
    return JSON.stringify(json, (_key, value) => (count++ === place ? put : value));
  });

/** Every input gives a result or a named error, and some give each. */
async function holdsFor(inputs, parse, numRuns) {
  const outcomes = new Set();
  const attempt = async (input) => {
    try {
      outcomes.add((await parse(input)) === 'refused' ? 'refused' : 'read');
    } catch (error) {
      if (!(error instanceof ScriniumError) || error.code === 'internal') throw error;
      outcomes.add('refused');
    }
  };
  await fc.assert(fc.asyncProperty(inputs, attempt), { seed: 1396, numRuns });
  expect([...outcomes].sort()).toEqual(['read', 'refused']);
}

test('OCFL inventories', async () => {
  const [root, id] = [temporaryFolder(), 'info:fedora/o:1'];
  const [storage, path] = [new DiskStorage(root, temporaryFolder()), objectPath(id)];
  const info = {
    created: '2020-01-01T00:00:00Z',
    message: 'Made',
    user: { name: 'ada', address: 'info:ada' },
  };
  const version = (text) => ({ files: new Map([['a/file', contentOf(text)]]), info });
  const plan = planVersion({ id, previous: undefined, earlier: [version('one')], ...version('two') });
  await storage.addFolder(path, plan.files);
  const inputs = fc.oneof(
    damaged(plan.inventory.toString()),
    reshaped({ ...plan.next, fixity: { md5: { ab: ['v1/content/a'] } } }),
  );
  await holdsFor(
    inputs,
    async (text) => {
      writeFileSync(join(root, path, 'inventory.json'), text);
      writeFileSync(join(root, path, 'inventory.json.sha512'), sidecarFor(digestOf(text)));
      const { findings } = await validateObject(storage, path);
      expect(findings.filter(({ code }) => !/^[EW]\d{3}$/.test(code))).toEqual([]);
      return new StorageRoot(storage).inventory(id);
    },
    1500,
  );
});

describe('bags', () => {
  const bag = bagOf(
    { 'a.txt': 'one', 'b/c%.txt': 'two' },
    {
      'bag-info.txt': 'Payload-Oxum: 6.2\nTitle: A\n  b\n',
      'fetch.txt': 'https://example.org/a 3 data/a.txt\n',
    },
  );
  const file = join(temporaryFolder(), 'bag');
  const read = async (bytes) => {
    writeFileSync(file, bytes);
    return (await readBag(file, { limits: { bagBytes: 1e6, bagFiles: 100 } })).errors.length > 0
      ? 'refused'
      : 'read';
  };

  test('with damaged tag files', () => {
    const tags = Object.keys(bag).filter((name) => !name.startsWith('data/'));
    const inputs = fc.oneof(
      ...tags.map((name) => damaged(bag[name]).map((text) => ({ ...bag, [name]: text }))),
    );
    return holdsFor(inputs, async (files) => read(await tarOf(files)), 800);
  });

  test('in damaged archives', async () => {
    const archives = [await zipOf(bag), await tarOf(bag)];
    const inputs = fc.tuple(
      fc.nat(1),
      fc.array(fc.tuple(fc.nat(100_000), fc.nat(255)), { maxLength: 4 }),
      fc.option(fc.nat(5000), { freq: 2, nil: undefined }),
    );
    const damage = ([kind, edits, end]) => {
      const bytes = Buffer.from(archives[kind]);
      for (const [place, value] of edits) bytes[place % bytes.length] = value;
      return bytes.subarray(0, end);
    };
    await holdsFor(inputs, (input) => read(damage(input)), 1200);
  });
});

test('FOXML', () => {
  const sound = foxml('demo:1', {
    relations: [[`${FEDORA}isMemberOf`, 'demo:2']],
    datastreams: [
      base64('OCTETS', 'some bytes'),
      inline('DC', '<dc xmlns="urn:dc"><title>A &amp; b</title></dc>'),
    ],
  });
  const context = { keep: undefined, open: () => Readable.from([]) };
  return holdsFor(damaged(sound), (text) => readFoxml(Readable.from([Buffer.from(text)]), context), 3000);
});

test('IIIF parameters, whose result lies inside the picture and the limit', () => {
  const picture = { width: 1000, height: 300, tileSize: 512, maxSide: 2000 };
  const sound = [
    'full/max/0/default.jpg',
    '10,20,300,400/!200,100/!90/gray.png',
    'pct:1.5,2,30,40/^pct:150/22.5/bitonal.webp',
    'square/^,500/0/color.jpg',
  ];
  return holdsFor(
    fc.tuple(damaged(...sound), fc.constantFrom(2, 3)),
    ([path, version]) => {
      const [region = '', size = '', rotation = '', file = ''] = path.split('/');
      const {
        region: box,
        width,
        height,
      } = parseImageRequest({ region, size, rotation, file }, picture, version);
      const sides = [box.width, box.height, width, height];
      expect(sides.filter((side) => !Number.isInteger(side) || side < 1 || side > picture.maxSide)).toEqual(
        [],
      );
      expect([box.left + box.width <= picture.width, box.top + box.height <= picture.height]).toEqual([
        true,
        true,
      ]);
    },
    5000,
  );
});

const solr = (query) =>
  new SolrQueries({ isAnd: false, fields: [['dc_title', 1]], inContent: true, models: [] }).read(query);

test.each([
  [
    'Solr queries',
    solr,
    [
      'dc_title:(mill OR "old wheel")^2 AND -owner:ada',
      'created:[2020-01-01T00:00:00Z TO *] +pid:o\\:1 wat*',
    ],
  ],
  [
    'Fedora conditions',
    (query) => [parseTerms(query), parseConditions(query)],
    ["pid~demo:* title='old mill' cDate>=2020-01-01"],
  ],
  ['ranges', (header) => parseRange(header, 100), ['bytes=0-9, 20-', 'bytes=-5', 'bytes=100-']],
])('%s', (_name, parse, sound) => holdsFor(damaged(...sound), parse, 3000));

test('search queries, of which none is refused', () => {
  const isSound = (query) =>
    parseQuery(query).every(({ tokens }) => tokens.length > 0 && !/["*\s]/.test(tokens.join('')));
  fc.assert(fc.property(damaged('mill "old wheel" wat* 图书馆 o:1'), isSound), { seed: 1396, numRuns: 3000 });
});
