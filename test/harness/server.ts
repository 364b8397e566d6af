import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { PassThrough } from 'node:stream';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { basic, Client, ok } from './client.js';
import { newPlaces } from './cluster.js';
import { PROJECT, running, temporaryFolder } from './files.js';

export const MAIN = join(PROJECT, 'dist/apps/cli/src/start.cjs');
const INSTRUMENTS = new URL('instruments.js', import.meta.url).href;

export const passwordOf = (username) => `${username}-password`;

/** The test's own settings, and none from the shell. */
export function environment(settings) {
  const inherited = Object.entries(process.env).filter(([name]) => !/^(SCRINIUM|AWS)_/.test(name));
  return { ...Object.fromEntries(inherited), SCRINIUM_PORT: '0', ...settings };
}

export function launch(program, args, options) {
  const child = spawn(program, args, options);
  const state = {
    child,
    output: '',
    exited: once(child, 'close').then(([code]) => code),
  };
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (state.output += chunk));
  running.add(child);
  return state;
}

/** Waits for a launched server's greeting, and gives its address. */
export async function addressOf(launched) {
  const port = () => /is ready at .*\(port (\d+)\)/.exec(launched.output)?.[1];
  await until(() => port() || launched.child.exitCode !== null, 90_000);
  if (!port()) throw new Error(`The server did not start:\n${launched.output}`);
  return `http://127.0.0.1:${port()}`;
}

export async function until(condition, timeout = 30_000) {
  for (const end = Date.now() + timeout; !(await condition()); await sleep(20)) {
    if (Date.now() > end) throw new Error(`Gave up waiting for ${condition}`);
  }
}

export const startScrinium = (args, settings) =>
  launch(process.execPath, [MAIN, ...args], { env: environment(settings) });

/** Runs the `scrinium` command to its end. `output` has standard error too. */
export async function scrinium(args, settings, input = '') {
  const launched = startScrinium(args, settings);
  const stdout = text(launched.child.stdout.pipe(new PassThrough()));
  launched.child.stdin.end(input);
  return { code: await launched.exited, output: launched.output, stdout: await stdout };
}

/** The real server, in a process of its own. */
export class TestServer {
  settings;
  url;
  process;
  visitor = new Client(() => this.url);
  admin = this.as('admin');

  /** `places` names its database and its bucket. */
  constructor(settings = {}, places = newPlaces()) {
    this.settings = {
      ...places,
      SCRINIUM_DATA: temporaryFolder(),
      SCRINIUM_ADMIN_PASSWORD: passwordOf('admin'),
      ...settings,
    };
  }

  get data() {
    return this.settings.SCRINIUM_DATA;
  }

  as(username, password = passwordOf(username)) {
    return this.with(basic(username, password));
  }

  with(headers) {
    return new Client(() => this.url, headers);
  }

  async addUser(username, details = {}) {
    ok(
      await this.admin.post('users', {
        username,
        password: passwordOf(username),
        ...details,
      }),
    );
    return this.as(username);
  }

  async start() {
    const options = {
      env: environment(this.settings),
      stdio: ['ignore', 'pipe', 'pipe', 'ipc'],
    };
    this.process = launch(process.execPath, ['--import', INSTRUMENTS, MAIN, 'serve'], options);
    this.url = await addressOf(this.process);
    return this;
  }

  async stop(signal = 'SIGTERM') {
    this.process.child.kill(signal);
    return this.process.exited;
  }

  async restart() {
    await this.stop();
    await this.start();
  }

  /** Runs a command on the same data folder. */
  run(args, input = '') {
    return scrinium(args, this.settings, input);
  }

  async expectSound() {
    const { code, output } = await this.run(['verify']);
    expect(output).toMatch(/^Checked \d+ OCFL objects; all sound\.$/m);
    expect(output).not.toMatch(/: [EW]\d{3}/);
    expect(code).toBe(0);
  }

  /** See instruments.js. */
  async instrument(command, value = undefined) {
    this.process.child.send({ command, value });
    const [{ result }] = await once(this.process.child, 'message');
    return result;
  }

  /** Does a write under a plan of the instruments, and gives its answer and its steps. */
  async under(plan, write) {
    await this.instrument('begin', plan);
    const answer = await write();
    return { answer, steps: await this.instrument('end') };
  }
}

/** One server for a whole suite, with the accounts `ada` and `bob`. */
export function suiteServer(settings = {}) {
  const server = new TestServer(settings);
  beforeAll(async () => {
    await server.start();
    for (const username of ['ada', 'bob']) await server.addUser(username);
  });
  return {
    server,
    visitor: server.visitor,
    admin: server.admin,
    ada: server.as('ada'),
    bob: server.as('bob'),
  };
}
