import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inTurns, report } from './compare.js';
import { rateOf } from './load.js';
import { photographLike } from './pictures.js';
import { formWith, launch, startScrinium, temporaryFolder } from './support.js';

const [ROUNDS, SECONDS] = [7, 1];

const BARE = `
const [, file, type] = process.argv;
const bytes = require('node:fs').readFileSync(file);
const server = require('node:http').createServer((request, response) =>
  response.writeHead(200, { 'Content-Type': type, 'Content-Length': bytes.length }).end(bytes));
server.listen(0, '127.0.0.1', () => console.log('http://127.0.0.1:' + server.address().port));`;

/** A signed-in user's reads, beside bare node:http sending the same bytes from memory. */
export default async function reads() {
  const { api, url } = await startScrinium();
  const picture = await photographLike(2000, 1500);
  await api('POST', 'objects', formWith(new Blob([await picture().jpeg().toBuffer()]), 'photo.jpg'));
  const { token } = await api('POST', 'tokens', { name: 'benchmark' });
  const authorization = `Bearer ${token}`;
  const cases = [
    ['a repeated thumbnail', '/api/v1/objects/o:1/disseminators/THUMBNAIL', {}],
    ["an object's JSON", '/api/v1/objects/o:1', { atLeast: 0.25 }],
  ];
  for (const [name, path, target] of cases) {
    const answer = await fetch(url + path, { headers: { authorization } });
    const file = join(temporaryFolder(), 'answer');
    writeFileSync(file, Buffer.from(await answer.arrayBuffer()));
    const [bare] = await once(
      launch(process.execPath, ['-e', BARE, file, answer.headers.get('content-type')]).stdout,
      'data',
    );
    const rates = await inTurns(
      ROUNDS,
      ...[url, String(bare).trim()].map(
        (origin) => () => rateOf(origin, [path], SECONDS, [`Authorization: ${authorization}`]),
      ),
    );
    report(`${name}, against node:http`, rates, 'a second', target);
  }
}
