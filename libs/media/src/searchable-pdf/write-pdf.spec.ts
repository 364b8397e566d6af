import { writeSearchablePdf } from './write-pdf.js';

test('a page is asked for only when the one before has been taken, and none after the reader has left', async () => {
  const log = [];
  async function* pages() {
    try {
      for (let page = 1; ; page++) {
        log.push(page);
        yield { page, width: 10, height: 10, jpeg: undefined, text: { text: 'Words' } };
      }
    } finally {
      log.push('closed');
    }
  }
  let taken = 0;
  for await (const chunk of writeSearchablePdf(
    { title: '', direction: 'left-to-right', contents: [] },
    pages(),
  )) {
    expect([chunk.length > 0, log.length]).toEqual([true, ++taken]);
    if (taken === 3) break;
  }
  expect(log).toEqual([1, 2, 3, 'closed']);
});
