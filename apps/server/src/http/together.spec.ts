import { setImmediate } from 'node:timers/promises';
import { readsTogether } from './together.js';

test('reads wait for each other during a burst, and a write or a lone read never waits', async () => {
  const middleware = readsTogether();
  /** Sends requests in one turn, and gives which of them went on at once. */
  const turn = async (...methods) => {
    const passed = methods.map(() => false);
    methods.forEach((method, at) => middleware({ method }, {}, () => (passed[at] = true)));
    const atOnce = [...passed];
    await setImmediate();
    expect(passed).not.toContain(false);
    return atOnce;
  };
  expect(await turn('GET')).toEqual([true]);
  expect(await turn('GET', 'GET', 'POST')).toEqual([true, false, true]);
  expect(await turn('GET')).toEqual([false]);
  expect(await turn('GET')).toEqual([true]);
});
