import { type Account, parseWith, quoted, ScriniumError } from '@scrinium/model';
import { UnitOfWork } from '../../core/writes/unit-of-work.js';
import { objectId } from '../../platform/ids.js';
import { PACKAGE_FILE, packageSchema } from '../../preserve/exports/archival-files.js';
import type { StagedBag, TransferOptions } from './staged-bag.js';
import { type PackedObject, PackedObjects } from './packed-object.js';
import { PidMap } from './pid-map.js';
import type { Receipt } from './receipt.js';
import { Transfer, type TransferParts } from './transfer.js';

/** Imports archival packages: every object with its history, in one commit. */
export class Transfers {
  constructor(private readonly parts: TransferParts) {}

  async take(caller: Account, bag: StagedBag, options: TransferOptions): Promise<Receipt> {
    const { archive, catalog } = this.parts;
    const packed = new PackedObjects(bag);
    const description = parseWith(
      packageSchema,
      await packed.json(PACKAGE_FILE),
      PACKAGE_FILE,
      'invalid-bag',
    );
    const objects: PackedObject[] = [];
    for (const pid of new Set(description.objects.map((object) => object.pid)))
      objects.push(await packed.read(pid));
    if (options.owner !== undefined && !(await catalog.accounts.find(options.owner)))
      throw new ScriniumError(
        'invalid-request',
        `There is no account ${quoted(options.owner)} to own the objects.`,
      );

    const { url, uuid } = description.repository;
    const waiting = await catalog.relations.fromRepository(uuid, `${url}/`);
    const map = new PidMap(catalog, description.repository, this.parts.uuid);
    const homes: string[] = [];
    for (const home of new Set(objects.flatMap(({ latest }) => latest.home ?? [])))
      homes.push((await map.existing(home)) ?? home);
    return archive.withLock(
      ['transfers', 'cycles', ...[...waiting, ...homes, ...objects.map(({ pid }) => pid)].map(objectId)],
      async (locked) => {
        await archive.catchUp();
        return new Transfer(
          this.parts,
          new UnitOfWork(archive, locked, caller.username),
          description,
          options,
        ).run(objects, waiting);
      },
    );
  }
}
