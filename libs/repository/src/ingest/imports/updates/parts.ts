import { findDatastream, type ObjectRecord, type Relation, SYSTEM_USER } from '@scrinium/model';
import { headOf, type Inventory } from '@scrinium/ocfl';
import type { Loader } from '../../../core/archive/loader.js';

/** An object's values, by the names of the parts that are merged one by one. */
export type Parts = Map<string, string>;

export const IMPORTED = 'Imported';
export const UPDATED = 'Updated from its source';

export const datastreamPart = (id: string): string => `datastream ${id}`;
export const relationPart = ({ predicate, object, literal }: Relation): string =>
  `relation ${JSON.stringify([predicate, object, literal])}`;

export function partsOf(record: ObjectRecord): Parts {
  const { label, state, owner, model, relations, datastreams } = record;
  const rights = JSON.stringify([record.private, findDatastream(record, 'RIGHTS')?.digest]);
  const parts = new Map(Object.entries({ label, state, owner, model, rights }));
  for (const relation of relations) parts.set(relationPart(relation), 'stated');
  for (const one of datastreams.filter(({ id }) => id !== 'RIGHTS')) {
    const facts = [one.digest, one.url, one.state, one.label, one.mimeType, one.fedora?.versionId];
    parts.set(datastreamPart(one.id), JSON.stringify(facts));
  }
  return parts;
}

/** No account can have the system's name, so a message alone does not pass for an import. */
export function isByImport(inventory: Inventory, version: number): boolean {
  const { user, message = '' } = inventory.versions[`v${version}`] ?? {};
  return user?.name === SYSTEM_USER && [IMPORTED, UPDATED].includes(message);
}

/** Each part as an import last wrote it. One that differs from this now was edited here. */
export async function importedParts(loader: Loader, inventory: Inventory, arrived: number): Promise<Parts> {
  const partsAt = async (version: number) => partsOf((await loader.object(inventory, version)).record);
  const imported = await partsAt(arrived);
  for (let version = arrived + 1; version <= headOf(inventory); version++) {
    if (!isByImport(inventory, version)) continue;
    const before = await partsAt(version - 1);
    const after = await partsAt(version);
    for (const name of before.keys()) if (!after.has(name)) imported.delete(name);
    for (const [name, value] of after) if (before.get(name) !== value) imported.set(name, value);
  }
  return imported;
}
