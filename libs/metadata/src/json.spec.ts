import { parseJsonYielding } from './json.js';

const LIMITS = { metadataBytes: 4 * 1024 * 1024, metadataDepth: 64 };
const LARGE = JSON.stringify({ members: Array.from({ length: 200_000 }, (_, at) => `x:${at}`) });

test('a large text is parsed while the event loop goes on', async () => {
  let hasTurned = false;
  setImmediate(() => (hasTurned = true));
  const value = await parseJsonYielding(Buffer.from(LARGE), 'The body', LIMITS);
  expect([hasTurned, JSON.stringify(value) === LARGE]).toEqual([true, true]);
});

test('a fault in it is named as in a small one', async () => {
  await expect(parseJsonYielding(Buffer.from(`${LARGE},`), 'The body', LIMITS)).rejects.toMatchObject({
    code: 'malformed-json',
    message: expect.stringMatching(/^The body is not valid JSON: Unexpected/),
  });
});
