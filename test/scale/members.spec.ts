import { statSync } from 'node:fs';
import { join } from 'node:path';
import { objectPath } from '@scrinium/ocfl';
import { file, ok } from '../harness/client.js';
import { filesIn } from '../harness/files.js';
import { addMembers, membersOf, pidsOf } from '../harness/lists.js';
import { suiteServer } from '../harness/server.js';

const { server, visitor, ada } = suiteServer();
const MINUTES = 60_000;

function bytesOfLog(list, number) {
  const folder = join(server.data, 'ocfl', objectPath(`info:scrinium/members/${list.pid}/${number}`));
  return filesIn(folder).reduce((sum, name) => sum + statSync(join(folder, name)).size, 0);
}

test(
  'the 10,000th member added one by one writes what the first did',
  async () => {
    const list = await ada.deposit({ title: 'All', model: 'Collection' });
    const objects = [];
    const depositor = async () => {
      while (objects.length < 10_000) objects.push(await ada.deposit({ title: 'Item' }));
    };
    await Promise.all(Array.from({ length: 8 }, depositor));

    // A log holds 32 changes, so these stand at the same place in theirs.
    const steps = new Map([
      [15, 0],
      [9999, 0],
    ]);
    for (const [at, object] of objects.entries()) {
      if (steps.has(at)) await server.instrument('begin', {});
      ok(await addMembers(ada, list, [object]));
      if (steps.has(at)) steps.set(at, (await server.instrument('end')).length);
    }
    expect(steps.get(15)).toBeGreaterThan(5);
    expect(steps.get(9999)).toBe(steps.get(15));
    expect(bytesOfLog(list, 312) / bytesOfLog(list, 1)).toBeCloseTo(1, 1);
    expect(await membersOf(visitor, list, 1000)).toEqual(pidsOf(objects));
    expect((await visitor.get(`${list.path}/members`)).body.items.length).toBeLessThanOrEqual(100);
  },
  20 * MINUTES,
);

test(
  'a Container of 2,000 files is one deposit',
  async () => {
    const files = Array.from({ length: 2000 }, (_, at) => file(`file ${at}`, `${at}.txt`));
    const members = await membersOf(
      visitor,
      await ada.deposit({ title: 'Box', model: 'Container', file: files }),
      500,
    );
    expect(members).toHaveLength(2000);
    expect((await visitor.get(`objects/${members[1999]}/datastreams/OCTETS`)).text).toBe('file 1999');
  },
  10 * MINUTES,
);
