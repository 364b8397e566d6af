import type { Catalog } from '@scrinium/catalog';
import { type FileToBag, textFile } from '@scrinium/exchange';
import { CHANGES_PER_LOG, DamagedCopy, type Datastream, hexOf, ignoreMissing } from '@scrinium/model';
import { digestOf, type Inventory, INVENTORY, OBJECT_DECLARATION, SIDECAR, sidecarFor } from '@scrinium/ocfl';
import { z } from 'zod';
import type { Archive } from '../../core/archive/archive.js';
import { memberLogId, nameOf, objectId } from '../../platform/ids.js';
import type { ObjectView } from '../../core/access/object-view.js';
import type { PreservationRecords } from '../preservation-records.js';
import { folderOf } from './contents.js';
import { matching } from './dissemination-files.js';

/** The tag file that makes a bag an archival package. */
export const PACKAGE_FILE = 'scrinium-package.json';

export const packageSchema = z.object({
  format: z.literal(1),
  repository: z.object({ uuid: z.string().min(1), name: z.string(), url: z.url() }),
  /** The package's objects. The first is the one that was asked for. */
  objects: z
    .array(
      z.object({
        pid: z.string(),
        /** The Containers that hid the object. */
        hiddenBy: z.array(z.string()).optional(),
      }),
    )
    .min(1),
});
export type PackageDescription = z.infer<typeof packageSchema>;

export const ocflFolder = (pid: string): string => `${folderOf(pid)}/ocfl`;
export const memberLogFolder = (pid: string, log: number): string => `${folderOf(pid)}/members/${log}`;

/** One object with all its history: its OCFL object, those of its members' list, and its PREMIS record. */
export class ArchivalFiles {
  constructor(
    private readonly archive: Archive,
    private readonly catalog: Catalog,
    private readonly records: PreservationRecords,
  ) {}

  async *of(view: ObjectView): AsyncGenerator<FileToBag> {
    const { pid } = view.object.record;
    const inventory = await this.inventoryOf(pid, objectId(pid));
    yield* this.ocflObject(inventory, ocflFolder(pid));
    const logs = Math.ceil((await this.catalog.members.logLength(pid)) / CHANGES_PER_LOG);
    for (let log = 1; log <= logs; log++)
      yield* this.ocflObject(await this.inventoryOf(pid, memberLogId(pid, log)), memberLogFolder(pid, log));

    const locate = ({ digest = '', url }: Datastream) =>
      url === undefined
        ? {
            type: 'path in the bag',
            value: `${ocflFolder(pid)}/${inventory.manifest[hexOf(digest)]?.[0] ?? ''}`,
          }
        : { type: 'URI', value: url };
    yield textFile(`${folderOf(pid)}/premis.xml`, await this.records.premis(view, 'provenance', locate));
  }

  private async inventoryOf(pid: string, id: string): Promise<Inventory> {
    const inventory = await this.archive.withLock([objectId(pid)], () => this.archive.inventory(id));
    if (inventory) return inventory;
    throw new DamagedCopy(nameOf(id), 'its inventory is missing');
  }

  /** The versions' own inventories are left out: they follow from the last, and grow with the square of their number. */
  private async *ocflObject(inventory: Inventory, folder: string): AsyncGenerator<FileToBag> {
    const { root } = this.archive.loader;
    const bytes = Buffer.from(`${JSON.stringify(inventory)}\n`);
    const small: [string, Buffer][] = [
      OBJECT_DECLARATION,
      [INVENTORY, bytes],
      [SIDECAR, sidecarFor(digestOf(bytes))],
    ];
    for (const [name, log] of await root.logs(inventory.id)) small.push([`logs/${name}`, log]);
    for (const [name, content] of small) yield textFile(`${folder}/${name}`, content);

    const name = nameOf(inventory.id);
    for (const [digest, [path = ''] = []] of Object.entries(inventory.manifest)) {
      const file = await ignoreMissing(root.storage.open(root.contentPath(inventory, digest)));
      if (!file) throw new DamagedCopy(name, `${path} is missing`);
      try {
        yield {
          path: `${folder}/${path}`,
          size: file.size,
          chunks: file.stream,
          check: matching(digest, name, path),
        };
      } finally {
        file.stream.destroy();
      }
    }
  }
}
