import { opendir, stat } from 'node:fs/promises';
import { join } from 'node:path';

/** In no order, so that no folder's names need be held. Those that begin with a dot are passed over. */
export async function* filesUnder(path: string): AsyncGenerator<string> {
  for await (const entry of await opendir(path)) {
    if (entry.name.startsWith('.')) continue;
    const inner = join(path, entry.name);
    // A store is often spread over volumes by links.
    if ((entry.isSymbolicLink() ? await stat(inner).catch(() => entry) : entry).isDirectory())
      yield* filesUnder(inner);
    else yield inner;
  }
}
