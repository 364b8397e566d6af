import { unzip } from '../harness/bags.js';
import { ok } from '../harness/client.js';
import { alto, deliver, mets } from '../harness/deliveries.js';
import { allOf } from '../harness/lists.js';
import { markedPicture } from '../harness/samples.js';
import { suiteServer } from '../harness/server.js';

const { ada } = suiteServer();
const MINUTES = 60_000;
const PATIENT = { Prefer: 'wait=1200' };

test(
  'a Book of 2,000 pages with OCR goes in as one delivery',
  async () => {
    const scan = await markedPicture(40, 40).jpeg().toBuffer();
    const numbers = Array.from({ length: 2000 }, (_, at) => at + 1);
    const files = {
      'mets.xml': mets(
        numbers.map((n) => ({ hrefs: [`img/${n}.jpg`, `alto/${n}.xml`], attributes: `ORDERLABEL="${n}"` })),
      ),
    };
    for (const n of numbers) {
      // Bytes after a JPEG's end make each scan a file of its own.
      files[`img/${n}.jpg`] = Buffer.concat([scan, Buffer.from(String(n))]);
      files[`alto/${n}.xml`] = alto(`word${n}`);
    }
    const { pid, report } = ok(await deliver(ada, files, {}, PATIENT)).body;
    expect(report).toMatchObject({ pages: 2000, pagesWithText: 2000, findings: [] });
    expect((await allOf(ada, `objects/${pid}/members?limit=1000`)).map(({ label }) => Number(label))).toEqual(
      numbers,
    );
    expect(Object.keys(await unzip(ok(await ada.get(`objects/${pid}/zip`)).bytes))).toHaveLength(4001);
  },
  20 * MINUTES,
);
