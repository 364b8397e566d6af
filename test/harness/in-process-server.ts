import { openSource } from '@scrinium/exchange';
import { openRepository, Settings } from '@scrinium/repository';
import { startServer } from '@scrinium/server';
import { runningHere } from './files.js';
import { findingsIn } from './in-process.js';
import { TestServer } from './server.js';

const IMPORT_DEFAULTS = {
  owner: 'admin',
  owners: new Map(),
  pids: new Map(),
  newPids: false,
  ignoreChecksums: false,
  octets: [],
};

/**
 * The real server inside the test's own process. It starts in a fraction of the time, so it suits tables that need
 * a repository for each row, and a test can reach its use cases. It does no background work.
 */
export class InProcessServer extends TestServer {
  repository;
  http;

  get useCases() {
    return this.repository.useCases;
  }

  async start(log = console.error) {
    // The S3 client reads these from the environment, and without them would look for credentials elsewhere.
    for (const [name, value] of Object.entries(this.settings))
      if (name.startsWith('AWS_')) process.env[name] = value;
    const settings = new Settings({ SCRINIUM_LOG_FORMAT: 'text', ...this.settings, SCRINIUM_PORT: '0' });
    const observer = { progress() {}, problem: console.error };
    this.repository = await openRepository(settings, { log, observer });
    await this.useCases.accounts.ensureAdmin(settings.adminPassword);
    this.http = await startServer(this.repository, log);
    this.url = `http://127.0.0.1:${this.http.port}`;
    runningHere.add(this);
    return this;
  }

  async stop() {
    runningHere.delete(this);
    await this.http.close();
    await this.repository.close();
  }

  /** As `scrinium import`, of a path or of an open source. `of` finds an item by its source. `afterItem` may throw, to stop. */
  async import(path, options = {}, afterItem = () => {}) {
    const items = [];
    const notes = [];
    const uninterpreted = {};
    const observer = {
      surveyed() {},
      begin() {},
      item(one) {
        items.push(one);
        afterItem(one);
      },
      note: (one) => notes.push(one),
      uninterpreted: (counts) => Object.assign(uninterpreted, counts),
    };
    const source = typeof path === 'string' ? await openSource(path, options) : path;
    await this.useCases.importer
      .run(source, { ...IMPORT_DEFAULTS, ...options }, observer)
      .finally(() => source.close?.());
    return { items, notes, uninterpreted, of: (source) => items.find((item) => item.source === source) };
  }

  async expectSound() {
    expect(await findingsIn(this.data, this.settings)).toEqual([]);
  }
}

/** Lends a started one, and checks its archive afterwards. */
export async function withServer(use) {
  const server = await new InProcessServer().start();
  await use(server);
  await server.stop();
  await server.expectSound();
}
