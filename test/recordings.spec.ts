import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expectProblem, file, form, ok } from './harness/client.js';
import { cachedFiles, disseminate, imageOf, prepared } from './harness/derivatives.js';
import { hash, temporaryFolder } from './harness/files.js';
import { expectNear, generate, listen, probe, watch } from './harness/recordings.js';
import { expectColour, markedPicture, wav } from './harness/samples.js';
import { suiteServer } from './harness/server.js';

const { server, visitor, ada } = suiteServer();
const deposit = async (bytes, more = {}) =>
  prepared(visitor, await ada.deposit({ file: file(bytes), ...more }));
const bytesOf = async (object, name, query = '') => ok(await disseminate(visitor, object, name, query)).bytes;

// 300 Hz and loud for 20 seconds, then 900 Hz and quiet for 4.
const TONES = '-f lavfi -i aevalsrc=if(lt(t\\,20)\\,0.8*sin(600*PI*t)\\,0.2*sin(1800*PI*t)):d=24:s=22050';
// Red for 20 seconds, then blue for 4.
const COLOURS = '-f lavfi -i color=red:64x48:25:24,drawbox=color=blue:t=fill:enable=gte(t\\,20)';

describe('sound', () => {
  let object;
  beforeAll(async () => (object = await deposit(generate('a.aiff', `${TONES} -metadata comment=private`))));

  test('an AIFF gets its facts and an access copy, without its tags', async () => {
    expect(object).toMatchObject({
      model: 'Audio',
      technical: { duration: 24, audioCodec: 'pcm_s16be', channels: 1, sampleRate: 22050 },
    });
    expect(cachedFiles(server).filter((name) => name.endsWith('.mp3'))).toHaveLength(1);
    const mp3 = await bytesOf(object, 'SOUND_PRESENTATION');
    expect([probe(mp3).audio.codec_name, mp3.includes('private')]).toEqual(['mp3', false]);
    expectNear(listen(mp3).seconds, 24, 0.1);
  });

  test('a clip is the stretch between the two positions', async () => {
    const { seconds, pitchAt } = listen(
      await bytesOf(object, 'SOUND_PRESENTATION', 'startMilliSecs=19500&maxMilliSecs=21000'),
    );
    expectNear(seconds, 1.5, 0.1);
    expectNear(pitchAt(0.35), 300, 20);
    expectNear(pitchAt(0.55), 900, 20);
    expectNear(
      listen(await bytesOf(object, 'SOUND_PRESENTATION', 'startMilliSecs=23000&maxMilliSecs=99000')).seconds,
      1,
      0.1,
    );
  });

  test.each([
    'startMilliSecs=24000',
    'startMilliSecs=-1',
    'startMilliSecs=2000&maxMilliSecs=1000',
    'maxMilliSecs=soon',
  ])('%s is refused', async (query) => {
    expectProblem(
      await disseminate(visitor, object, 'SOUND_PRESENTATION', query),
      400,
      'invalid-request',
      /MilliSecs/,
    );
  });

  test('the waveform follows the loudness', async () => {
    const { duration, peaks } = (await disseminate(visitor, object, 'WAVEFORM')).body;
    expectNear(duration, 24, 0.05);
    expectNear(peaks.length, 1500, 500);
    expectNear(peaks[Math.floor(peaks.length * 0.82)], 0.8, 0.03);
    expectNear(peaks[Math.floor(peaks.length * 0.85)], 0.2, 0.03);
  });

  test('a WEBVERSION is preferred', async () => {
    const both = await deposit(wav(2), { WEBVERSION: file(generate('a.mp3', '-t 1', wav(2))) });
    expectNear(listen(await bytesOf(both, 'SOUND_PRESENTATION')).seconds, 1, 0.1);
    expect(both.datastreams[0].technical.duration).toBe(2);
  });

  test('an MP3 with an embedded picture is sound of its full length, with the picture as its thumbnail', async () => {
    const cover = join(temporaryFolder(), 'cover.png');
    await markedPicture(80, 40).toFile(cover);
    const song = await deposit(
      generate('a.mp3', `-i ${cover} -map 0 -map 1 -c:v copy -id3v2_version 3`, wav(3)),
    );
    expect([song.model, song.technical.videoCodec]).toEqual(['Audio', undefined]);
    const mp3 = await bytesOf(song, 'SOUND_PRESENTATION');
    expectNear(listen(mp3).seconds, 3, 0.2);
    expect(probe(mp3).video).toBeUndefined();
    expect(await imageOf(disseminate(visitor, song, 'THUMBNAIL'))).toMatchObject({ width: 80, height: 40 });
  });

  test.each([
    ['a.mp4', '-c:a aac', 'audio/mp4'],
    ['a.webm', '-c:a libopus -live 1', 'audio/webm'],
    ['a.wav', '-rf64 always', 'audio/wav'],
  ])('sound alone in %s (%s) is Audio', async (name, args, mimeType) => {
    const made = await deposit(generate(name, args, wav(2)));
    expect([made.model, made.datastreams[0].mimeType, made.derivatives.state]).toEqual([
      'Audio',
      mimeType,
      'ready',
    ]);
    expectNear(made.technical.duration, 2, 0.2);
  });
});

describe('video', () => {
  test.each(['a.avi', 'a.mpg'])(
    'a clip of %s is the stretch between the two positions, in either format',
    async (name) => {
      const object = await deposit(generate(name, `${COLOURS} ${TONES} -ar 44100`));
      expect(object.model).toBe('Video');
      for (const [query, codec, type] of [
        ['', 'mpeg2video', 'video/mpeg'],
        ['format=mp4', 'h264', 'video/mp4'],
      ]) {
        const { bytes, headers } = ok(
          await disseminate(
            visitor,
            object,
            'VIDEO_PRESENTATION',
            `startMilliSecs=19000&maxMilliSecs=21000&${query}`,
          ),
        );
        expect([probe(bytes).video.codec_name, headers['content-type']]).toEqual([codec, type]);
        const { seconds, colourAt } = watch(bytes);
        expectNear(seconds, 2, 0.15);
        expectColour(colourAt(0.8), [255, 0, 0], 25);
        expectColour(colourAt(1.2), [0, 0, 255], 25);
        expectNear(listen(bytes).pitchAt(1.5), 900, 20);
      }
      expectColour(
        (await imageOf(disseminate(visitor, object, 'IMAGE_PRESENTATION'))).pixel(30, 20),
        [255, 0, 0],
        25,
      );
    },
  );

  test('a 321x241 clip gets a playable MP4 that seeks', async () => {
    const object = await deposit(
      generate('a.mov', '-f lavfi -i testsrc=s=321x241:d=2 -c:v png -metadata location=+48.2+016.3/'),
    );
    expect(object).toMatchObject({
      derivatives: { state: 'ready' },
      technical: { width: 321, height: 241, duration: 2, videoCodec: 'png' },
    });
    const mp4 = await bytesOf(object, 'VIDEO_PRESENTATION', 'format=mp4');
    expect(probe(mp4).video).toMatchObject({
      codec_name: 'h264',
      pix_fmt: 'yuv420p',
      width: 320,
      height: 240,
    });
    expectNear(watch(mp4).seconds, 2, 0.1);
    expect([mp4.indexOf('moov') < mp4.indexOf('mdat'), probe(mp4).format.tags.location]).toEqual([
      true,
      undefined,
    ]);
    for (const [range, length] of Object.entries({ '0-1': 2, '0-8192': 8193 })) {
      const answer = await disseminate(visitor, object, 'VIDEO_PRESENTATION', 'format=mp4', {
        Range: `bytes=${range}`,
      });
      expect([answer.status, answer.bytes]).toEqual([206, mp4.subarray(0, length)]);
    }
  });

  const H264 = '-f lavfi -i testsrc=s=64x48:d=1 -f lavfi -i sine=d=1:r=44100 -c:v libx264 -profile:v';
  // The encoder's own output has the profile High and sound at 48 kHz, so other values show a copy.
  test.each([
    ['a.mkv', 'main -pix_fmt yuv420p -c:a aac', 'Main', '44100'],
    ['a.mov', 'main -pix_fmt yuv420p -c:a pcm_s16le', 'Main', '48000'],
    ['a.flv', 'main -pix_fmt yuv420p -c:a aac', 'Main', '44100'],
    ['a.ts', 'main -pix_fmt yuv420p -c:a aac', 'Main', '44100'],
    ['a.mkv', 'high444 -pix_fmt yuv444p -c:a aac', 'High', '44100'],
    ['a.mkv', 'main -pix_fmt yuv420p -flags +ildct -c:a flac', 'High', '48000'],
  ])('the access copy of %s (%s) copies the streams that play', async (name, args, profile, rate) => {
    const object = await deposit(generate(name, `${H264} ${args} -metadata title=private`));
    const mp4 = await bytesOf(object, 'VIDEO_PRESENTATION', 'format=mp4');
    expect(probe(mp4)).toMatchObject({
      video: { codec_name: 'h264', pix_fmt: 'yuv420p', profile },
      audio: { codec_name: 'aac', sample_rate: rate },
    });
    expect(mp4.includes('private')).toBe(false);
    expectNear(watch(mp4).seconds, 1, 0.15);
  });

  test('a video from a phone held upright, and one with wide pixels, have their displayed size', async () => {
    const landscape = generate('a.mp4', '-f lavfi -i testsrc=s=64x32:d=1 -pix_fmt yuv420p');
    for (const [bytes, size] of [
      [generate('b.mp4', '-c copy -metadata:s:v rotate=90', landscape), { width: 32, height: 64 }],
      [generate('b.mp4', '-vf setsar=2', landscape), { width: 128, height: 32 }],
    ]) {
      const object = await deposit(bytes);
      expect(object.technical).toMatchObject(size);
      expect(await imageOf(disseminate(visitor, object, 'IMAGE_PRESENTATION'))).toMatchObject(size);
      expect(probe(await bytesOf(object, 'VIDEO_PRESENTATION')).video).toMatchObject(size);
    }
  });

  test('an empty derivative never counts as done', async () => {
    const whole = generate('a.mov', '-f lavfi -i testsrc=s=64x48:d=2 -c:v png -movflags faststart');
    // Its index is intact, and promises frames that are not there.
    const hollow = whole.subarray(0, whole.indexOf('mdat') + 4);
    const object = await deposit(hollow);
    expect(object.derivatives.state).toBe('failed');
    expectProblem(await disseminate(visitor, object, 'VIDEO_PRESENTATION', 'format=mp4'), 422, 'undecodable');
    expect(
      cachedFiles(server).filter(
        (name) => name.includes(hash(hollow).slice(0, 40)) && !/(\.json|\/original)$/.test(name),
      ),
    ).toEqual([]);
  });
});

test('a deposited playlist reads no other file, however it is disguised', async () => {
  const other = join(temporaryFolder(), 'other.mp3');
  writeFileSync(other, generate('a.mp3', '-t 2', wav(2)));
  const hls = `#EXTM3U\n#EXT-X-TARGETDURATION:2\n#EXT-X-MEDIA-SEQUENCE:0\n#EXTINF:2,\nfile://${other}\n#EXT-X-ENDLIST\n`;
  const emptyTag = 'ID3\x03\0\0\0\0\0\0';
  for (const playlist of [hls, `ffconcat version 1.0\nfile '${other}'\n`]) {
    expectProblem(
      await ada.post('objects', form({ model: 'Audio', file: file(playlist, 'a.mp3') })),
      422,
      'model-violation',
    );
    for (const head of [`${emptyTag}\xff\xfb\x90\0`, 'RIFF\0\0\0\0AVI \n', '\0\0\x01\xb3\n']) {
      const object = await deposit(Buffer.from(head + playlist, 'latin1'));
      expect(object).toMatchObject({
        model: expect.stringMatching(/Audio|Video/),
        derivatives: { state: 'failed' },
      });
    }
  }
});

describe('odd recordings', () => {
  const stretch = (from, to) => `format=mp4&startMilliSecs=${from * 1000}&maxMilliSecs=${to * 1000}`;

  test('an MP3 whose header misleads has its real length', async () => {
    const quietThenLoud = '-f lavfi -i aevalsrc=if(lt(t\\,2)\\,0\\,random(0)):d=12';
    const object = await deposit(generate('a.mp3', `${quietThenLoud} -q:a 2 -write_xing 0`));
    expectNear(object.technical.duration, 12, 0.2);
    expectNear(listen(await bytesOf(object, 'SOUND_PRESENTATION', 'startMilliSecs=9000')).seconds, 3, 0.2);
  });

  test.each(['a.ts', 'a.mpg'])('two of %s joined end to end play as one', async (name) => {
    const part = (colour) => generate(name, `-f lavfi -i color=${colour}:64x48:25:20 -c:v mpeg2video`);
    const object = await deposit(Buffer.concat([part('red'), part('blue')]));
    expectNear(object.technical.duration, 40, 0.5);
    const { seconds, colourAt } = watch(await bytesOf(object, 'VIDEO_PRESENTATION', stretch(36, 38)));
    expectNear(seconds, 2, 0.15);
    expectColour(colourAt(1), [0, 0, 255]);
  });

  test('a clip of a slide show starts with the slide that shows then', async () => {
    const slides = '-f lavfi -i color=red:64x48:1/20:80,drawbox=color=blue:t=fill:enable=gte(t\\,40)';
    const object = await deposit(generate('a.mp4', `${slides} -pix_fmt yuv420p`));
    const { seconds, colourAt } = watch(await bytesOf(object, 'VIDEO_PRESENTATION', stretch(38, 42)));
    expectNear(seconds, 4, 0.15);
    expectColour(colourAt(1), [255, 0, 0]);
    expectColour(colourAt(3), [0, 0, 255]);
  });

  const [SILENCE, TONE] = ['0', '0.8*sin(600*PI*t)'];
  const track = (channels) => `-f lavfi -i aevalsrc=${channels.join('|')}:d=1:s=48000`;
  test.each([
    ['a.mov', `${track([SILENCE])} ${track([TONE])} -map 0 -map 1 -c:a pcm_s16le`],
    ['a.wav', track([...Array(15).fill(SILENCE), TONE])],
    ['a.caf', track([TONE])],
  ])('sound on the last track or channel of %s is heard', async (name, args) => {
    const object = await deposit(generate(name, args));
    expectNear(listen(await bytesOf(object, 'SOUND_PRESENTATION')).pitchAt(0.5), 300, 20);
  });

  test.each([
    ['a.mpg', 'Video', 'video/mpeg'],
    ['a.ts', 'Video', 'video/mp2t'],
    ['a.mp3', 'Audio', 'audio/mpeg'],
    ['a.aac', 'Audio', 'audio/aac'],
  ])('%s plays after 100 kB of zeros', async (name, model, mimeType) => {
    const recording = generate(name, `${model === 'Video' ? '-f lavfi -i testsrc=s=160x120' : TONES} -t 2`);
    const object = await deposit(Buffer.concat([Buffer.alloc(100_000), recording]));
    expect([object.model, object.datastreams[0].mimeType]).toEqual([model, mimeType]);
    const [disseminator, play] =
      model === 'Video' ? ['VIDEO_PRESENTATION', watch] : ['SOUND_PRESENTATION', listen];
    expectNear(play(await bytesOf(object, disseminator)).seconds, 2, 0.15);
    const manifest = ok(await visitor.get(`/iiif/3/${object.pid}/manifest`)).text;
    expect(manifest).toContain(`/disseminators/${disseminator}`);
  });

  test('raw DV is a video', async () => {
    const object = await deposit(generate('a.dv', '-f lavfi -i color=red:720x576:25:0.4 -pix_fmt yuv420p'));
    expect(object).toMatchObject({ model: 'Video', derivatives: { state: 'ready' } });
  });
});
