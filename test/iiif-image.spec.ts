import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import sharp from 'sharp';
import { expectProblem, file, ok } from './harness/client.js';
import { cachedFiles, disseminate, imageOf, prepared } from './harness/derivatives.js';
import { pdf } from './harness/documents.js';
import { hash } from './harness/files.js';
import { BLUE, expectColour, markedPicture, RED, RESTRICTED, wav } from './harness/samples.js';
import { suiteServer } from './harness/server.js';

const { server, visitor, ada, bob } = suiteServer({
  SCRINIUM_TILE_SIZE: '256',
  SCRINIUM_MAX_IMAGE_SIDE: '1024',
});
const picture = await markedPicture(1202, 602).png().toBuffer();
const get = (path, version = 3) => visitor.get(`/iiif/${version}/o:1/${path}`);

beforeAll(async () => prepared(ada, await ada.deposit({ file: file(picture) })));

test('info.json states size, tiles and limits, in both versions', async () => {
  const tiles = [{ width: 256, height: 256, scaleFactors: [1, 2, 4, 8] }];
  const three = await get('info.json');
  expect(three.body).toMatchObject({
    id: `${server.url}/iiif/3/o:1`,
    type: 'ImageService3',
    profile: 'level2',
    width: 1202,
    height: 602,
    maxWidth: 1024,
    tiles,
  });
  expect(three.body.sizes).toEqual([
    { width: 151, height: 76 },
    { width: 301, height: 151 },
    { width: 601, height: 301 },
  ]);
  expect(three.headers).toMatchObject({
    'content-type': expect.stringMatching(/^application\/ld\+json;profile=/),
    'access-control-allow-origin': '*',
  });
  const two = await get('info.json', 2);
  expect(two.body).toMatchObject({
    '@id': `${server.url}/iiif/2/o:1`,
    tiles,
    profile: ['http://iiif.io/api/image/2/level2.json', { maxWidth: 1024 }],
  });
  expect(two.headers['content-type']).toBe('application/json');
  expect(await visitor.get('/iiif/3/o%3A1')).toMatchObject({
    status: 303,
    headers: { location: `${server.url}/iiif/3/o:1/info.json` },
  });
});

test('every tile of the grid is the stored bytes, and adds nothing to the cache', async () => {
  const before = cachedFiles(server);
  const pyramid = readFileSync(
    join(
      server.data,
      'cache',
      before.find((name) => name.includes(hash(picture).slice(0, 40)) && /pyramid/.test(name)),
    ),
  );
  for (const scale of [1, 2, 4, 8]) {
    for (let y = 0, span = 256 * scale; y < 602; y += span) {
      for (let x = 0; x < 1202; x += span) {
        const [w, h] = [Math.min(span, 1202 - x), Math.min(span, 602 - y)];
        const [width, height] = [Math.ceil(w / scale), Math.ceil(h / scale)];
        for (const answer of [
          await get(`${x},${y},${w},${h}/${width},${height}/0/default.jpg`),
          await get(`${x},${y},${span},${span}/${width},/0/default.jpg`, 2),
        ]) {
          const tile = await imageOf(answer);
          expect([x, y, scale, tile.width, tile.height, pyramid.includes(answer.bytes)]).toEqual([
            x,
            y,
            scale,
            width,
            height,
            true,
          ]);
          expectColour(tile.pixel(2, 2), x < 590 && y < 290 ? RED : BLUE);
        }
      }
    }
  }
  expect(cachedFiles(server)).toEqual(before);
});

test.each([
  [3, 'full/max/0/default.jpg', 1024, 513, 'full/max/0/default.jpg'],
  [3, 'square/100,/0/color.png', 100, 100, '300,0,602,602/100,100/0/default.png'],
  [3, 'pct:50,50,80,80/,100/0/default.webp', 200, 100, '601,301,601,301/200,100/0/default.webp'],
  [3, '10,10,100,50/pct:50/90.0/gray.jpg', 25, 50, '10,10,100,50/50,25/90/gray.jpg'],
  [3, 'full/!100,100/!180/bitonal.png', 100, 50, 'full/100,50/!180/bitonal.png'],
  [3, '0,0,10,10/%5E40,20/360/default.jpg', 40, 20, '0,0,10,10/^40,20/0/default.jpg'],
  [3, '0,0,10,5/^max/0/default.jpg', 1024, 512, '0,0,10,5/^max/0/default.jpg'],
  [3, '1201,601,9,9/max/0/default.jpg', 1, 1, '1201,601,1,1/max/0/default.jpg'],
  [2, '0,0,100,50/full/0/default.jpg', 100, 50, '0,0,100,50/full/0/default.jpg'],
  [2, '0,0,100,50/200,100/0/default.jpg', 200, 100, '0,0,100,50/200,/0/default.jpg'],
  [2, '0,0,100,50/!500,500/0/default.jpg', 100, 50, '0,0,100,50/full/0/default.jpg'],
])('version %i: %s is %i by %i', async (version, path, width, height, canonical) => {
  const answer = await get(path, version);
  expect(await imageOf(answer)).toMatchObject({
    width,
    height,
    format: path.split('.').at(-1).replace('jpg', 'jpeg'),
  });
  expect(answer.headers.link).toContain(`<${server.url}/iiif/${version}/o:1/${canonical}>;rel="canonical"`);
});

test.each([
  ['0', 0, 0],
  ['90', 1, 0],
  ['180', 1, 1],
  ['270', 0, 1],
  ['!0', 1, 0],
  ['!90', 1, 1],
  ['!270', 0, 0],
])('with the rotation %s, the mark is in corner %i, %i', async (rotation, right, bottom) => {
  const { pixel, width, height } = await imageOf(get(`full/200,/${rotation}/default.png`));
  expectColour(pixel(right ? width - 5 : 5, bottom ? height - 5 : 5), RED);
});

test('a region across tiles has its edges in the right place; gray is grey; a turn has clear corners', async () => {
  const { pixel } = await imageOf(get('501,201,200,200/max/0/default.png'));
  expect([pixel(99, 99), pixel(100, 99), pixel(99, 100)]).toEqual([RED, BLUE, BLUE]);
  expect(new Set((await imageOf(get('full/50,/0/gray.png'))).pixel(5, 5)).size).toBe(1);
  expect((await imageOf(get('full/50,/45/default.png'))).pixel(0, 0)[3]).toBe(0);
});

test.each([
  ['1202,0,5,5/max/0/default.jpg', /region/],
  ['0,0,0,5/max/0/default.jpg', /region/],
  ['left/max/0/default.jpg', /region/],
  ['full/full/0/default.jpg', /size/],
  ['full/0,/0/default.jpg', /less than one pixel/],
  ['full/,/0/default.jpg', /size/],
  ['0,0,10,10/11,/0/default.jpg', /\^/],
  ['full/1025,/0/default.jpg', /limit of 1024/],
  [`full/^${'9'.repeat(400)},/0/default.jpg`, /limit of 1024/],
  ['full/max/361/default.jpg', /rotation/],
  ['full/max/-90/default.jpg', /rotation/],
  ['full/max/0/sepia.jpg', /quality/],
  ['full/max/0/default.tif', /format/],
])('%s is refused', async (path, detail) => expectProblem(await get(path), 400, 'invalid-request', detail));

test('what is not a picture is 404', async () => {
  const sound = await ada.deposit({ file: file(wav()) });
  for (const path of ['3/o:999', '3/a%2Fb', '3/o:1;2', '1/o:1', `3/${sound.pid}`]) {
    expectProblem(await visitor.get(`/iiif/${path}/info.json`), 404, 'not-found');
  }
});

test('info.json, manifest, tile and thumbnail agree on a turned picture', async () => {
  const object = await ada.deposit({
    file: file(await markedPicture(400, 200).withMetadata({ orientation: 6 }).jpeg().toBuffer()),
  });
  const base = `/iiif/3/${object.pid}`;
  const upright = { width: 200, height: 400 };
  expect((await visitor.get(`${base}/info.json`)).body).toMatchObject(upright);
  expect((await visitor.get(`${base}/manifest`)).body.items[0]).toMatchObject(upright);
  const [tile, thumbnail] = [
    await imageOf(visitor.get(`${base}/0,0,200,256/200,256/0/default.jpg`)),
    await imageOf(disseminate(visitor, object, 'THUMBNAIL', 'size=400')),
  ];
  expect(thumbnail).toMatchObject(upright);
  for (const { pixel } of [tile, thumbnail]) expectColour(pixel(190, 10), RED);
});

test("a PDF's pages are images of their own", async () => {
  const { pid } = await ada.deposit({ file: file(await pdf(['one', 'two'])) });
  expect((await visitor.get(`/iiif/3/${pid};2/info.json`)).body).toMatchObject({
    id: `${server.url}/iiif/3/${pid};2`,
    width: 1667,
    height: 833,
  });
  const { pixel } = await imageOf(visitor.get(`/iiif/3/${pid}%3B2/768,0,256,256/max/0/default.jpg`));
  expectColour(pixel(10, 10), [255, 0, 0]);
  expectColour(pixel(200, 10), [0, 0, 255]);
});

test.each(['0,0,256,256/max/0/default.jpg', '5,5,50,50/max/0/default.jpg', 'info.json'])(
  '%s answers to rights on every request',
  async (path) => {
    const object = await ada.deposit({ file: file(picture) });
    const url = `/iiif/3/${object.pid}/${path}`;
    const { etag } = ok(await visitor.get(url)).headers;
    expect(await visitor.status(url, { 'If-None-Match': etag })).toBe(304);
    ok(await ada.put(`${object.path}/rights`, RESTRICTED));
    expect((await ada.get(url)).headers['cache-control']).toBe('private, no-cache');
    const answers = [
      await visitor.head(url),
      await visitor.get(url, { Range: 'bytes=0-9' }),
      await visitor.get(url, { 'If-None-Match': etag }),
      await bob.get(url),
    ];
    expect(answers.map(({ status, headers }) => [status, headers.link])).toEqual(
      [401, 401, 401, 403].map((status) => [status, undefined]),
    );
  },
);

test('one picture under 100 tokens is one entry in the cache', async () => {
  const before = cachedFiles(server).length;
  for (let count = 0; count < 100; count++) {
    const { token } = ok(await ada.post('tokens')).body;
    ok(
      await server
        .with({ Authorization: `Bearer ${token}` })
        .get(`/iiif/3/o:1/7,7,70,70/max/0/default.jpg?token=${count}`),
    );
  }
  expect(cachedFiles(server).filter((name) => name.includes('7,7,70,70'))).toHaveLength(1);
  expect(cachedFiles(server).length).toBeLessThan(before + 10);
});

test("tiles that wait for a slow reader keep their bytes while another picture's are sent", async () => {
  const noise = () => sharp(randomBytes(512 * 256 * 3), { raw: { width: 512, height: 256, channels: 3 } });
  const tileOf = async () => {
    const { pid } = await ada.deposit({ file: file(await noise().png().toBuffer()) });
    const path = `/iiif/3/${pid}/0,0,256,256/256,256/0/default.jpg`;
    return { path, bytes: ok(await visitor.get(path)).bytes };
  };
  const [slow, other] = [await tileOf(), await tileOf()];
  const socket = connect(new URL(server.url).port, '127.0.0.1');
  const request = (connection) => `GET ${slow.path} HTTP/1.1\r\nHost: x\r\nConnection: ${connection}\r\n\r\n`;
  socket.write(request('keep-alive').repeat(499) + request('close'));
  await once(socket, 'readable');
  const others = await Promise.all(Array.from({ length: 100 }, () => visitor.get(other.path)));
  expect(new Set(others.map(({ bytes }) => hash(bytes)))).toEqual(new Set([hash(other.bytes)]));
  const answers = (await buffer(socket)).toString('latin1');
  expect(answers.split(slow.bytes.toString('latin1'))).toHaveLength(501);
});
