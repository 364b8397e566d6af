import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { join, resolve } from 'node:path';
import { locateFfmpeg } from '@scrinium/media';
import { Settings } from '@scrinium/repository';
import sharp from 'sharp';
import { expectProblem, file, ok } from './harness/client.js';
import { isCluster } from './harness/cluster.js';
import { cachedFiles, disseminate, imageOf, prepared } from './harness/derivatives.js';
import { hash, namesIn, temporaryFolder } from './harness/files.js';
import { generate, watchedFfmpeg } from './harness/recordings.js';
import { expectColour, markedPicture, wav } from './harness/samples.js';
import { TestServer, until } from './harness/server.js';
import { derivativesOf, removeStored, storedFilesIn } from './harness/store.js';
import { psql } from './services/postgres.js';

/** The server and its children, each with its resident memory in bytes. */
function processesOf(server) {
  const { pid } = server.process.child;
  const rows = execFileSync('ps', ['-A', '-o', 'pid=,ppid=,rss=,comm='], { encoding: 'utf8' })
    .trim()
    .split('\n');
  const all = rows
    .map((row) => row.trim().split(/\s+/))
    .map(([id, parent, rss, name]) => ({ id: Number(id), parent: Number(parent), memory: rss * 1024, name }));
  return { own: all.find(({ id }) => id === pid), children: all.filter(({ parent }) => parent === pid) };
}

/** A process that has ended counts as gone, even if nobody has collected its status. */
const isGone = ({ id }) => /^\s*(Z|$)/.test(spawnSync('ps', ['-o', 'stat=', '-p', String(id)]).stdout);

describe('with tight limits', () => {
  const { ffmpeg, hang, runs } = watchedFfmpeg();
  const server = new TestServer({
    SCRINIUM_FFMPEG: ffmpeg,
    SCRINIUM_DECODE_SECONDS: '8',
    SCRINIUM_DECODERS: '1',
    SCRINIUM_MAX_PIXELS: '100000',
    SCRINIUM_CACHE_SIZE: '200KiB',
  });
  const { admin } = server;
  const show = (object, query) => disseminate(admin, object, 'IMAGE_PRESENTATION', query);
  let picture;
  let sound;
  beforeAll(async () => {
    await server.start();
    picture = await prepared(
      admin,
      await admin.deposit({ file: file(await markedPicture().png().toBuffer()) }),
    );
    sound = await prepared(admin, await admin.deposit({ file: file(wav(1)) }));
  });
  afterAll(() => server.stop());

  test('a decoder that hangs or crashes fails its own request and no other', async () => {
    for (const [width, reason] of [
      [101, /limit of 8 seconds/],
      [102, /crashed/],
    ]) {
      ok(await show(picture, `maxWidth=${width - 50}`));
      const { children } = processesOf(server);
      for (const { id } of children) process.kill(id, 'SIGSTOP');
      const answer = show(picture, `maxWidth=${width}`);
      await until(() => cachedFiles(server).some((name) => name.includes(`-${width}x`)));
      expect(await admin.status(picture.path)).toBe(200);
      if (width === 102) for (const { id } of children) process.kill(id, 'SIGKILL');
      expectProblem(await answer, 422, 'undecodable', reason);
      expect((await imageOf(show(picture, `maxWidth=${width}`))).width).toBe(width);
    }
  });

  test('an ffmpeg that hangs is ended', async () => {
    writeFileSync(hang, '');
    expectProblem(
      await disseminate(admin, sound, 'SOUND_PRESENTATION', 'maxMilliSecs=100'),
      422,
      'undecodable',
      /limit of 8 seconds/,
    );
    rmSync(hang);
  });

  test('equal requests in flight share one piece of work, which reads local files with a fixed demuxer', async () => {
    const before = runs().length;
    const answers = await Promise.all(
      Array.from({ length: 12 }, () => disseminate(admin, sound, 'SOUND_PRESENTATION', 'maxMilliSecs=700')),
    );
    expect(new Set(answers.map((answer) => ok(answer).headers.etag)).size).toBe(1);
    expect(runs().slice(before)).toEqual([
      expect.stringMatching(/-protocol_whitelist file .*-f wav -i file:/),
    ]);
  });

  test('the cache stays under its cap, and deleting it loses nothing', async () => {
    const cache = join(server.data, 'cache');
    for (let width = 320; width < 400; width++)
      expect((await imageOf(show(picture, `maxWidth=${width}`))).width).toBe(width);
    const onDisk = (name) =>
      Math.ceil((statSync(join(cache, name), { throwIfNoEntry: false })?.size ?? 0) / 4096) * 4096;
    await until(() => cachedFiles(server).reduce((sum, name) => sum + onDisk(name), 0) <= 200 * 1024);
    rmSync(cache, { recursive: true, maxRetries: 5 });
    for (const query of ['maxWidth=399', 'format=jpeg']) ok(await show(picture, query));
  });

  test('derivative work starts by itself and survives a crash; a refusal lasts only as long as its limit', async () => {
    const large = await prepared(
      admin,
      await admin.deposit({ file: file(await markedPicture(400, 252).png().toBuffer()) }),
    );
    expect(large).toMatchObject({
      technical: { height: 252 },
      derivatives: { state: 'failed', reason: expect.stringContaining('limit of 100000 pixels') },
    });
    expectProblem(await show(large), 422, 'undecodable', /400×252/);

    writeFileSync(hang, '');
    const before = runs().length;
    expect((await admin.deposit({ file: file(wav(2)) })).derivatives.state).toBe('pending');
    await until(() => runs().length > before);
    const running = "SELECT name FROM pgboss.job WHERE state = 'active'";
    if (isCluster) await until(() => psql(server.settings.SCRINIUM_DATABASE_URL, running).includes('task-'));
    await server.stop('SIGKILL');
    rmSync(hang);
    rmSync(join(server.data, 'cache'), { recursive: true, force: true });
    delete server.settings.SCRINIUM_MAX_PIXELS;
    await server.start();
    // Nobody has asked for the object.
    await until(() => cachedFiles(server).some((name) => name.endsWith('waveform')));
    expect((await prepared(admin, large)).derivatives.state).toBe('ready');
  });
});

describe('work that nobody waits for', () => {
  const { ffmpeg, hang, runs } = watchedFfmpeg();
  const server = new TestServer({ SCRINIUM_FFMPEG: ffmpeg, SCRINIUM_DECODERS: '1' });
  const { admin, visitor } = server;
  const childrenNamed = (name) => processesOf(server).children.filter((child) => name.test(child.name));
  const decoders = () => childrenNamed(/node|MainThread/);
  const hungFfmpegs = () => childrenNamed(/sleep/);
  const cached = (name) => cachedFiles(server).filter((path) => name.test(path));
  const kept = (name) => storedFilesIn(derivativesOf(server)).filter((path) => name.test(path));
  const clip = (start) => `/api/v1/${sound.path}/disseminators/SOUND_PRESENTATION?startMilliSecs=${start}`;
  const sized = (width) => `/iiif/3/${picture.pid}/full/${width},/0/default.jpg`;
  let picture;
  let sound;

  /** A request on a connection of its own, which the test can drop. */
  function ask(path) {
    const asked = { leave: () => outgoing.destroy() };
    const outgoing = request(server.url + path, { agent: false }, (answer) => {
      asked.status = answer.resume().statusCode;
    });
    outgoing.on('error', () => {}).end();
    return asked;
  }

  /** A stopped decoder stands for one that is too busy to notice anything. */
  async function stopDecoders(width) {
    ok(await visitor.get(sized(width)));
    const stopped = decoders();
    expect(stopped).not.toEqual([]);
    for (const { id } of stopped) process.kill(id, 'SIGSTOP');
    return stopped;
  }

  beforeAll(async () => {
    await server.start();
    picture = await prepared(
      admin,
      await admin.deposit({ file: file(await markedPicture().png().toBuffer()) }),
    );
    sound = await prepared(admin, await admin.deposit({ file: file(wav(32)) }));
  });
  afterEach(() => rmSync(hang, { force: true }));
  afterAll(() => server.stop());

  test('HEAD encodes no clip, and tells the length of one that is made', async () => {
    const before = runs().length;
    const { headers } = ok(await visitor.head(clip(31_000)));
    expect([headers['content-type'], headers['content-length'], runs().length]).toEqual([
      'audio/mpeg',
      undefined,
      before,
    ]);
    const made = ok(await visitor.get(clip(31_000)));
    expect(ok(await visitor.head(clip(31_000))).headers).toMatchObject({
      etag: made.headers.etag,
      'content-length': String(made.bytes.length),
    });
    expect((await visitor.head(clip(99_000))).status).toBe(400);
  });

  test('a full queue of clips holds up no picture, and ends with its waiters', async () => {
    writeFileSync(hang, '');
    const clips = Array.from({ length: 102 }, (_, at) => ask(clip(at + 1)));
    await until(() => clips.some(({ status }) => status === 503) && hungFfmpegs().length === 1);
    // Large enough to be a slow job, as the clips are.
    const create = { width: 4100, height: 4000, channels: 3, background: 'green' };
    const large = await admin.deposit({ file: file(await sharp({ create }).jpeg().toBuffer()) });
    ok(await visitor.get(`/iiif/3/${large.pid}/0,0,512,512/512,512/0/default.jpg`));

    for (const { leave } of clips) leave();
    await until(() => cached(/clip.*\.part$/).length === 0 && hungFfmpegs().length === 0);
    rmSync(hang);
    const before = runs().length;
    // The same clip as one that was aborted, which must not count as a failure of the file.
    ok(await visitor.get(clip(1)));
    expect(runs().length).toBe(before + 1);
    await prepared(admin, large);
  });

  test('an access copy that was swept is made again, even if its reader leaves', async () => {
    const aiff = await prepared(
      admin,
      await admin.deposit({ file: file(generate('a.aiff', '-f lavfi -i sine=d=90')) }),
    );
    const copies = () => cached(/clip-0-end\.mp3$/);
    for (const path of copies()) rmSync(resolve(server.data, 'cache', path));
    for (const path of kept(/clip-0-end\.mp3$/)) removeStored(join(derivativesOf(server), path));
    writeFileSync(hang, '');
    const { leave } = ask(`/api/v1/${aiff.path}/disseminators/SOUND_PRESENTATION`);
    await until(() => hungFfmpegs().length === 1);
    leave();
    rmSync(hang);
    expect(ok(await admin.get('tasks')).body.items).toMatchObject([{ kind: 'recordings', key: aiff.pid }]);
    for (const { id } of hungFfmpegs()) process.kill(id);
    await until(() => copies().length === 1);
  });

  test('abandoned IIIF sizes are not made, whether they run or wait', async () => {
    const stopped = await stopDecoders(50);
    const sizes = Array.from({ length: 40 }, (_, at) => ask(sized(100 + at)));
    await until(() => cached(/-1\d\dx.*\.part$/).length === sizes.length);
    for (const { leave } of sizes) leave();
    await until(() => cached(/-1\d\dx/).length === 0 && stopped.some(isGone));
    for (const { id } of decoders()) process.kill(id, 'SIGCONT');
    ok(await visitor.get(sized(200)));
    expect([cached(/-1\d\dx/), server.process.output]).toEqual([[], expect.not.stringMatching(/failed/)]);
  });

  test('a purge ends the decoders that have read the file, and its outcome is forgotten', async () => {
    const content = { file: file(await markedPicture(300, 100).png().toBuffer()) };
    const first = await prepared(admin, await admin.deposit(content));
    const readers = decoders();
    expect(readers).not.toEqual([]);
    ok(await admin.delete(`${first.path}?purge=true`));
    await until(() => readers.every(isGone));
    const before = kept(/outcome/).length;
    await prepared(admin, await admin.deposit(content));
    expect(kept(/outcome/).length).toBe(before + 1);
  });

  test('ffmpeg and the decoders end when the server is killed', async () => {
    writeFileSync(hang, '');
    ask(clip(500));
    await until(() => hungFfmpegs().length === 1);
    await stopDecoders(51);
    const { children } = processesOf(server);
    await server.stop('SIGKILL');
    await until(() => children.every(isGone));
    expect(children.length).toBeGreaterThanOrEqual(2);
  });
});

test('a 20000x15000 TIFF is tiled in under 1 GB while other requests are answered', async () => {
  const server = await new TestServer().start();
  const create = { width: 20_000, height: 15_000, channels: 3, background: { r: 30, g: 120, b: 60 } };
  const huge = await server.admin.deposit({
    file: file(await sharp({ create, limitInputPixels: false }).tiff({ compression: 'lzw' }).toBuffer()),
  });
  const memory = [];
  await until(async () => {
    const { own, children } = processesOf(server);
    memory.push([own, ...children].reduce((sum, one) => sum + one.memory, 0));
    return ok(await server.admin.get(huge.path)).body.derivatives.state === 'ready';
  }, 200_000);
  expect(memory.length).toBeGreaterThan(10);
  expect(Math.max(...memory)).toBeLessThan(1e9);
  const corner = await imageOf(server.admin.get('/iiif/3/o:1/19968,14848,32,152/max/0/default.jpg'));
  expectColour(corner.pixel(31, 151), [30, 120, 60]);
  await server.stop();
});

describe('without an ffmpeg on PATH', () => {
  const PATH = temporaryFolder();

  test.each([
    [{}, /Using the ffmpeg that came through npm/, 200],
    [{ SCRINIUM_PUBLIC_URL: 'https://repo.example.org' }, /There is no ffmpeg/, 422],
  ])('a server with %j says what it does', async (settings, notice, status) => {
    const server = await new TestServer({ PATH, ...settings }).start();
    expect(server.process.output).toMatch(notice);
    expect(
      (
        await disseminate(
          server.admin,
          await server.admin.deposit({ file: file(wav()) }),
          'SOUND_PRESENTATION',
        )
      ).status,
    ).toBe(status);
    await server.stop();
  });

  test('only a server on loopback is a trial, and any server can be told', () => {
    const hosts = ['127.0.0.1', '::1', 'localhost', '0.0.0.0', '127.example.org'];
    expect(hosts.map((SCRINIUM_HOST) => new Settings({ SCRINIUM_HOST }).isTrial)).toEqual([
      true,
      true,
      true,
      false,
      false,
    ]);
    expect(locateFfmpeg('bundled', false).isBundled).toBe(true);
    expect(() => locateFfmpeg(join(PATH, 'ffmpeg'), true)).toThrow(/SCRINIUM_FFMPEG/);
  });
});

test('a purge during an encode answers 410, and leaves nothing in the cache or the log', async () => {
  const { ffmpeg, wait, runs } = watchedFfmpeg();
  const server = await new TestServer({ SCRINIUM_FFMPEG: ffmpeg }).start();
  const object = await prepared(server.admin, await server.admin.deposit({ file: file(wav(2)) }));
  const before = runs().length;
  writeFileSync(wait, '');
  const clip = disseminate(server.admin, object, 'SOUND_PRESENTATION', 'startMilliSecs=500');
  await until(() => runs().length > before);
  ok(await server.admin.delete(`${object.path}?purge=true`));
  rmSync(wait);
  expectProblem(await clip, 410, 'gone');
  const cached = namesIn(join(server.data, 'cache'));
  expect(cached.filter((name) => name.includes(hash(wav(2)).slice(0, 40)) || name.endsWith('.part'))).toEqual(
    [],
  );
  await server.stop();
  expect(server.process.output).not.toMatch(/damaged|failed/);
});

test('an encode that loses the cache twice is done again, and its source is not blamed', async () => {
  const { ffmpeg, first } = watchedFfmpeg();
  const server = await new TestServer({ SCRINIUM_FFMPEG: ffmpeg }).start();
  const object = await prepared(server.admin, await server.admin.deposit({ file: file(wav(60)) }));
  const once = `${first}.once`;
  writeFileSync(first, `rm -rf '${server.data}/cache'\n[ -e '${once}' ] && rm '${first}'\ntouch '${once}'\n`);
  for (let turn = 0; turn < 2; turn++) {
    const clip = ok(await disseminate(server.admin, object, 'SOUND_PRESENTATION', 'startMilliSecs=500'));
    // A smaller one would be answered from memory.
    expect(clip.bytes.length).toBeGreaterThan(256 * 1024);
  }
  expect(existsSync(first)).toBe(false);
  await server.stop();
});

test('a recording that is being encoded holds up neither a later text nor a later picture', async () => {
  const { ffmpeg, hang, runs } = watchedFfmpeg();
  const server = await new TestServer({ SCRINIUM_FFMPEG: ffmpeg }).start();
  const { admin } = server;
  writeFileSync(hang, '');
  const sound = await admin.deposit({ file: file(wav(2)) });
  await until(() => runs().length > 0);
  const text = await admin.deposit({ file: file('overtaking', 'text.txt') });
  const picture = await admin.deposit({ file: file(await markedPicture().png().toBuffer()) });
  await until(async () => ok(await admin.get('objects?q=overtaking')).body.items[0]?.pid === text.pid);
  expect((await prepared(admin, picture)).derivatives.state).toBe('ready');
  expect(ok(await admin.get('tasks?kind=recordings')).body.items).toMatchObject([
    { key: sound.pid, attempts: 0 },
  ]);
  await server.stop();
});
