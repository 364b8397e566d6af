import type { CoreLayer } from '../../core/wire.js';
import type { PlatformLayer } from '../../platform/wire.js';
import { Agents, readRobots } from './agents.js';
import { CountBuffer } from './count-buffer.js';
import { Counter } from './counter.js';
import { Statistics } from './statistics.js';

export function wireStatistics({ settings, catalog, secrets, log }: PlatformLayer, core: CoreLayer) {
  const { access, models } = core.useCases;
  const store = secrets.statistics;
  const buffer = new CountBuffer(async (batch) => {
    await store.add(batch);
    // A purge, on any machine, may have removed an object's counts while these were waiting.
    for (const pid of await catalog.pids.unlisted(batch.rows.map((row) => row.pid))) await store.remove(pid);
  }, log);
  const { isOn, robots } = settings.statistics;
  const counter = new Counter(
    isOn,
    new Agents(robots === undefined ? [] : readRobots(robots)),
    models,
    buffer,
  );
  return { counter, statistics: new Statistics(store, buffer, counter, catalog, access, models) };
}
