import { execFileSync } from 'node:child_process';
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const SOURCE = fileURLToPath(new URL('flushes.c', import.meta.url));

function keyOf(path) {
  const { ino, birthtimeNs } = statSync(path, { bigint: true });
  return `${ino}-${birthtimeNs}`;
}

/** A data folder that can lose all that was not flushed. It needs Linux and a C compiler. */
export class VolatileFolder {
  /** `scratch` is an empty folder for its own use. What `data` holds now counts as flushed. */
  constructor(data, scratch) {
    this.data = data;
    this.flushed = join(scratch, 'flushed');
    /** For the server's environment. */
    this.settings = { LD_PRELOAD: join(scratch, 'flushes.so'), FLUSHED: this.flushed };
    execFileSync('cc', ['-shared', '-fPIC', '-O2', '-o', this.settings.LD_PRELOAD, SOURCE]);
    this.flushAll();
  }

  /** Call it once the server is killed. A file or a folder whose name was flushed, but not its content, is empty. */
  cutPower() {
    const root = keyOf(this.data);
    rmSync(this.data, { recursive: true, maxRetries: 10 });
    this.restore('d', root, this.data);
    this.flushAll();
  }

  restore(kind, key, path) {
    const copy = join(this.flushed, key);
    const isFlushed = existsSync(copy);
    if (kind === 'f') return isFlushed ? copyFileSync(copy, path) : writeFileSync(path, '');
    mkdirSync(path);
    for (const [, ...entry] of (isFlushed ? readFileSync(copy, 'utf8') : '').matchAll(/^(.) (\S+) (.+)$/gm))
      this.restore(entry[0], entry[1], join(path, entry[2]));
  }

  flushAll() {
    rmSync(this.flushed, { recursive: true, force: true });
    mkdirSync(this.flushed);
    this.flushFolder(this.data);
  }

  flushFolder(folder) {
    const lines = readdirSync(folder, { withFileTypes: true }).map((entry) => {
      const path = join(folder, entry.name);
      const key = keyOf(path);
      if (entry.isDirectory()) this.flushFolder(path);
      else copyFileSync(path, join(this.flushed, key));
      return `${entry.isDirectory() ? 'd' : 'f'} ${key} ${entry.name}\n`;
    });
    writeFileSync(join(this.flushed, keyOf(folder)), lines.join(''));
  }
}
