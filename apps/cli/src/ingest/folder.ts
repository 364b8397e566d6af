import { statSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { basename, join } from 'node:path';
import {
  forEachLimited,
  isSystemFile,
  messageInBatch,
  messageOf,
  naturalOrder,
  ScriniumError,
} from '@scrinium/model';
import type { ItemReport } from '@scrinium/repository';
import { type LocalFile, type Sender, weightOf } from './sender.js';

/** How many members are added in one request. They are added in order. */
const JOINED_AT_ONCE = 500;

/** Lists the names in one folder, so that memory does not grow with the whole tree. */
async function listingOf(folder: string): Promise<{ files: string[]; folders: string[]; others: string[] }> {
  const listing = { files: [] as string[], folders: [] as string[], others: [] as string[] };
  for (const entry of await readdir(folder, { withFileTypes: true })) {
    if (!isSystemFile(entry.name))
      listing[entry.isFile() ? 'files' : entry.isDirectory() ? 'folders' : 'others'].push(entry.name);
  }
  for (const names of Object.values(listing)) names.sort(naturalOrder);
  return listing;
}

/** A file that cannot be read is reported when it is sent. */
function sizeOf(path: string): LocalFile {
  try {
    return { path, size: statSync(path).size };
  } catch {
    return { path, size: 0 };
  }
}

export async function ingestFolder(root: string, sender: Sender): Promise<void> {
  const { options, run, client } = sender;
  const { collection } = options;
  // Faulty options would otherwise fail every file.
  const cells = { title: 'Any', collection, ...sender.defaults };
  await client.json('POST', 'sheets/rows', { json: { batch: root, cells, dryRun: true } });
  if (collection !== undefined) {
    const { permissions } = await client.json<{ permissions: { manage: boolean } }>(
      'GET',
      `objects/${encodeURIComponent(collection)}`,
    );
    if (!permissions.manage)
      throw new ScriniumError('forbidden', `Only the owner of ${collection} and admins may add to it.`);
  }
  const total = { items: 0, weight: 0 };
  await measure(root, total, sender);
  run.begin(total.items, total.weight);
  await new FolderIngest(root, sender).folder('', collection);
}

async function measure(
  folder: string,
  total: { items: number; weight: number },
  sender: Sender,
): Promise<void> {
  const { files, folders, others } = await listingOf(folder).catch(() => ({
    files: [],
    folders: [],
    others: [''],
  }));
  const small = others.length + (sender.options.collections ? folders.length : 0);
  total.items += files.length + small;
  total.weight += small * weightOf(undefined);
  for (const name of files) total.weight += weightOf(sizeOf(join(folder, name)));
  sender.run.surveyed(total.items);
  for (const name of folders) await measure(join(folder, name), total, sender);
}

class FolderIngest {
  private readonly batch: string;

  constructor(
    private readonly root: string,
    private readonly sender: Sender,
  ) {
    this.batch = sender.options.batch ?? root;
  }

  /** `path` is empty, or ends in a slash. */
  async folder(path: string, holder: string | undefined): Promise<void> {
    const { options } = this.sender;
    const listing = await listingOf(join(this.root, path)).catch((error: unknown) =>
      this.report(path, { outcome: 'failed', reason: messageOf(error) }),
    );
    if (!listing) return;
    for (const name of listing.others)
      this.report(path + name, { outcome: 'skipped', reason: 'It is a link or a special file.' });

    for (let start = 0; start < listing.files.length; start += JOINED_AT_ONCE) {
      await this.files(path, listing.files.slice(start, start + JOINED_AT_ONCE), holder);
    }
    for (const name of listing.folders) {
      const inner = `${path}${name}/`;
      await this.folder(inner, options.collections ? await this.collectionFor(inner, holder) : holder);
    }
  }

  private async files(path: string, names: string[], holder: string | undefined): Promise<void> {
    const { sender, batch } = this;
    const items = [];
    for (const name of names) {
      const source = path + name;
      // A backslash would be taken for a separator.
      const row = { batch, cells: { file: path + name.replaceAll('\\', '＼') }, defaults: sender.defaults };
      if (name.includes('\uFFFD'))
        this.report(source, { outcome: 'failed', reason: 'Its name is not UTF-8. Rename it.' });
      else items.push({ source, row, file: sizeOf(join(this.root, source)) });
    }
    const pids = new Map<string, string | undefined>();
    await forEachLimited(sender.groupsOf(items), sender.options.jobs, (group) =>
      sender.sendAll(group, ({ source, file }, result) => {
        if (result.outcome !== 'skipped') pids.set(source, result.pid);
        sender.run.record({ source, ...result }, weightOf(file));
      }),
    );
    await this.join(
      holder,
      items.map(({ source }) => pids.get(source)),
    );
  }

  private async collectionFor(path: string, holder: string | undefined): Promise<string | undefined> {
    const { sender } = this;
    // A folder's object is identified by its path, so that a title that was changed since is left alone.
    const row = {
      batch: `${this.batch}/${path}`,
      cells: {},
      defaults: { ...sender.defaults, title: basename(path), model: 'Collection' },
    };
    const result = await sender.send(row, undefined);
    this.report(path, result);
    if (result.outcome === 'skipped') return undefined;
    await this.join(holder, [result.pid]);
    return result.pid;
  }

  /** Adds objects to a holder. Those that are members already keep their places. */
  private async join(holder: string | undefined, pids: (string | undefined)[]): Promise<void> {
    const members = pids.filter((pid) => pid !== undefined);
    if (holder === undefined || members.length === 0 || this.sender.options.dryRun) return;
    await this.sender.client.json('POST', `objects/${encodeURIComponent(holder)}/members`, {
      query: { message: messageInBatch('Added members', this.sender.id) },
      json: { members },
    });
  }

  private report(source: string, result: Omit<ItemReport, 'source'>): undefined {
    this.sender.run.item({ source, ...result }, weightOf(undefined));
  }
}
