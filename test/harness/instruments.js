// Loaded into the real server with --import, and steered over IPC. It wraps every call that changes
// the disk, so that tests can fail, record or photograph each step without hooks in the product.
import { execFileSync } from 'node:child_process';
import crypto from 'node:crypto';
import plainFs from 'node:fs';
import fs from 'node:fs/promises';
import { syncBuiltinESMExports } from 'node:module';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { NodeRouter } from '@nestjs/platform-node/router/node-router.js';
import Database from 'better-sqlite3';

let plan = {};
let steps = [];
let queue = Promise.resolve();
let clockOffset = 0;
let scrypts = 0;

function step(call, ...paths) {
  steps.push({ call, paths });
  // What a SIGKILL now would leave. A flush changes nothing that a copy could show.
  if (plan.snapshots && call !== 'sync') {
    execFileSync('cp', ['-Rp', process.env.SCRINIUM_DATA, `${plan.snapshots}/${steps.length}`]);
  }
  const isDue = plan.keepFailing ? steps.length >= plan.failAt : steps.length === plan.failAt;
  if (isDue || call === plan.failCall) {
    const code = call === 'commit' && plan.code === 'ENOSPC' ? 'SQLITE_FULL' : plan.code;
    throw Object.assign(new Error(`${code}: made to fail, ${call}`), { code });
  }
}

/** While a plan is set, the calls run one at a time, so that steps have an order. */
function wrap(owner, name, describe) {
  const real = owner[name];
  owner[name] = function (...args) {
    const described = plan.active && describe.apply(this, args);
    if (!described) return real.apply(this, args);
    const result = queue.then(() => {
      step(...described);
      return real.apply(this, args);
    });
    queue = result.catch(() => {});
    return result;
  };
}

const probe = await fs.open(process.execPath);
const FileHandle = Object.getPrototypeOf(probe);
await probe.close();

const pathOf = new WeakMap();
const realOpen = fs.open;
fs.open = async (path, ...rest) => {
  const handle = await realOpen(path, ...rest);
  pathOf.set(handle, path);
  return handle;
};
wrap(fs, 'open', (path, flags) => flags === 'wx' && ['create', path]);
wrap(fs, 'rename', (from, to) => ['rename', from, to]);
for (const name of ['mkdir', 'rm', 'rmdir', 'unlink']) wrap(fs, name, (path) => [name, path]);
for (const name of ['writeFile', 'write', 'writev', 'sync']) {
  wrap(FileHandle, name, function () {
    return [name === 'sync' ? 'sync' : 'write', pathOf.get(this)];
  });
}
// No commit rests on it, so it is a step only where it is to fail.
wrap(FileHandle, 'datasync', () => plan.failCall === 'datasync' && ['datasync']);

// The same calls where they are made at once, or on a descriptor.
const pathOfFd = new Map();
function wrapPlain(name, describe) {
  const [atOnce, later] = [plainFs[`${name}Sync`], plainFs[name]];
  const note = (args) => {
    const described = plan.active && describe(...args);
    if (described) step(...described);
  };
  const opened = (fd, [path]) => name === 'open' && pathOfFd.set(fd, path);
  plainFs[`${name}Sync`] = (...args) => {
    note(args);
    const result = atOnce(...args);
    opened(result, args);
    return result;
  };
  plainFs[name] = (...args) => {
    const done = args.pop();
    try {
      note(args);
    } catch (error) {
      return process.nextTick(done, error);
    }
    later(...args, (error, result) => {
      opened(result, args);
      done(error, result);
    });
  };
}
wrapPlain('open', (path, flags) => flags === 'wx' && ['create', path]);
wrapPlain('writeFile', (fd) => ['write', pathOfFd.get(fd)]);
wrapPlain('fsync', (fd) => ['sync', pathOfFd.get(fd)]);
wrapPlain('rename', (from, to) => ['rename', from, to]);
for (const name of ['mkdir', 'rm', 'unlink']) wrapPlain(name, (path) => [name, path]);

const Statement = Object.getPrototypeOf(new Database(':memory:').prepare('SELECT 1'));
const realRun = Statement.run;
Statement.run = function (...args) {
  if (plan.active && this.source === 'COMMIT') step('commit', this.database.name);
  return realRun.apply(this, args);
};

// Threads do not load this file, so these are the full-text queries that hold the event loop.
let textQueries = 0;
const realAll = Statement.all;
Statement.all = function (...args) {
  if (this.source.includes(' MATCH ')) textQueries++;
  return realAll.apply(this, args);
};

const realScrypt = crypto.scrypt;
// Nearly every test sets a password and then signs in with it, which is the same quarter of a second twice.
const derivedKeys = new Map();
crypto.scrypt = (password, salt, length, options, done) => {
  scrypts++;
  const inputs = JSON.stringify([password, salt, length, options]);
  if (derivedKeys.has(inputs)) return void setImmediate(done, null, derivedKeys.get(inputs));
  realScrypt(password, salt, length, options, (error, key) => {
    if (key) derivedKeys.set(inputs, key);
    done(error, key);
  });
};
syncBuiltinESMExports();

const realNow = Date.now;
// A bucket refuses a request that was signed at another time than its own.
const isSigning = () => /@aws-sdk|@smithy/.test(new Error().stack);
Date.now = () => realNow() + (clockOffset && !isSigning() ? clockOffset : 0);

// The router's own table, so that no route can be left out of a test.
const routes = [];
const realRoute = NodeRouter.prototype.route;
NodeRouter.prototype.route = function (method, path, handler) {
  routes.push([method ?? 'ALL', path]);
  return realRoute.call(this, method, path, handler);
};

const commands = {
  routes: () => routes,
  begin(given) {
    plan = { ...given, active: true };
    steps = [];
  },
  end() {
    plan = {};
    return steps;
  },
  moveClock: (milliseconds) => (clockOffset = milliseconds),
  scrypts: () => scrypts,
  textQueries: () => textQueries,
  peakMemory() {
    if (process.platform !== 'linux') return process.resourceUsage().maxRSS * 1024;
    // There, maxRSS begins at the size of the test that has started the server.
    return Number(/VmHWM:\s*(\d+)/.exec(plainFs.readFileSync('/proc/self/status', 'utf8'))[1]) * 1024;
  },
  liveHeap() {
    setFlagsFromString('--expose-gc');
    runInNewContext('gc')();
    return process.memoryUsage().heapUsed;
  },
};
process.on('message', ({ command, value }) => process.send({ result: commands[command](value) }));
process.channel?.unref();
