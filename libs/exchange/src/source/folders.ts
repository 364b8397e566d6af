import { opendir, stat } from 'node:fs/promises';
import { join } from 'node:path';

/** In no order, so that no folder's names need be held. Names that begin with a dot, pipes and devices are passed over. */
export async function* filesUnder(path: string): AsyncGenerator<string> {
  for await (const entry of await opendir(path)) {
    if (entry.name.startsWith('.')) continue;
    const inner = join(path, entry.name);
    // A store is often spread over volumes by links.
    const target = entry.isSymbolicLink() ? await stat(inner).catch(() => entry) : entry;
    if (target.isDirectory()) yield* filesUnder(inner);
    // A broken link is given, so that it is reported.
    else if (target.isFile() || target.isSymbolicLink()) yield inner;
  }
}
