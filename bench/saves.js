import { join } from 'node:path';
import { bytesIn, formWith, median, millisecondsOf, startScrinium } from './support.js';

/** What a save costs as an object's history grows, beside the same save on a new object. */
export default async function saves() {
  const { api, data } = await startScrinium();
  let count = 0;
  const deposit = async () => (await api('POST', 'objects', formWith(new Blob(['first']), 'a.txt'))).pid;
  const save = (pid) =>
    millisecondsOf(() => api('PUT', `objects/${pid}/datastreams/OCTETS`, `save ${++count}`));
  const stored = () => bytesIn(join(data, 'ocfl'));

  const pid = await deposit();
  let version = 1;
  let grown = 0;
  for (const versions of [50, 100, 500]) {
    const before = stored();
    for (; version < versions; version++) await save(pid);
    grown += stored() - before;
    const [old, young] = [[], []];
    for (let round = 0; round < 9; round++) young.push(await save(await deposit()));
    const middle = stored();
    const megabytes = (grown / 1e6).toFixed(1);
    for (let round = 0; round < 9; round++, version++) old.push(await save(pid));
    grown += stored() - middle;
    const ratio = (median(old) / median(young)).toFixed(1);
    console.log(
      `${versions} versions: ${megabytes} MB; a save takes ${median(old).toFixed(0)} ms, ${ratio} times that of a new object`,
    );
  }
}
