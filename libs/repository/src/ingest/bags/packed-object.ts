import { readFile } from 'node:fs/promises';
import { invalidBag } from '@scrinium/exchange';
import { parseJson } from '@scrinium/metadata';
import {
  CHANGE_FILE,
  datastreamPath,
  hexOf,
  isDatastreamId,
  isPid,
  isSystemPid,
  type MemberChange,
  memberChangeSchema,
  messageOf,
  OBJECT_FILE,
  type ObjectRecord,
  parseObjectRecord,
  parseWebUrl,
  parseWith,
  ScriniumError,
} from '@scrinium/model';
import { INVENTORY, inventorySchema, type Version, versionsOf } from '@scrinium/ocfl';
import { memberLogId, objectId } from '../../platform/ids.js';
import { STORED_LIMITS } from '../../core/archive/loader.js';
import { memberLogFolder, ocflFolder } from '../../preserve/exports/archival-files.js';
import type { StagedBag } from './staged-bag.js';

/** An OCFL object out of a package. Each version comes with its one JSON file, read. */
export interface Packed<Value> {
  versions: (Version & { value: Value })[];
  logs: Map<string, Buffer>;
}

export interface PackedObject extends Packed<ObjectRecord> {
  pid: string;
  latest: ObjectRecord;
  memberLogs: Packed<MemberChange>[];
}

/** Reads an archival package's objects, and trusts nothing in them. */
export class PackedObjects {
  private readonly logFiles = new Map<string, string[]>();

  constructor(private readonly bag: StagedBag) {
    for (const path of [...bag.files.keys()].sort()) {
      const [, folder, name] = /^(.+)\/logs\/([\w.-]+)$/.exec(path) ?? [];
      if (folder && name && !this.logFiles.get(folder)?.push(name)) this.logFiles.set(folder, [name]);
    }
  }

  async read(pid: string): Promise<PackedObject> {
    try {
      if (!isPid(pid) || isSystemPid(pid)) throw new Error('that is not the PID of a deposited object');
      const own = await this.packed(objectId(pid), ocflFolder(pid), OBJECT_FILE, parseObjectRecord);
      for (const version of own.versions) checkVersion(pid, version);
      const memberLogs: Packed<MemberChange>[] = [];
      for (let log = 1; this.bag.files.has(`${memberLogFolder(pid, log)}/${INVENTORY}`); log++) {
        const parse = (json: unknown) => parseWith(memberChangeSchema, json, CHANGE_FILE);
        memberLogs.push(
          await this.packed(memberLogId(pid, log), memberLogFolder(pid, log), CHANGE_FILE, parse),
        );
      }
      const latest = own.versions.at(-1)?.value;
      if (!latest) throw new Error('it has no version');
      return { ...own, pid, latest, memberLogs };
    } catch (error) {
      if (error instanceof Error && 'syscall' in error) throw error;
      throw invalidBag(`The package's copy of ${pid} cannot be used: ${messageOf(error)}`);
    }
  }

  async json(path: string): Promise<unknown> {
    return parseJson(await this.bytes(path), path, STORED_LIMITS);
  }

  private async bytes(path: string): Promise<Buffer> {
    const staged = this.bag.files.get(path)?.kept;
    if (!staged) throw new ScriniumError('invalid-bag', `${path} is missing.`);
    return readFile(staged.file);
  }

  private async packed<Value>(
    id: string,
    folder: string,
    name: string,
    parse: (json: unknown) => Value,
  ): Promise<Packed<Value>> {
    const inventory = parseWith(inventorySchema, await this.json(`${folder}/${INVENTORY}`), INVENTORY);
    if (inventory.id !== id || inventory.head !== `v${Object.keys(inventory.versions).length}`)
      throw new Error(`${folder} is not the whole OCFL object ${id}`);
    const pathOf = (digest = '') => `${folder}/${inventory.manifest[digest]?.[0] ?? digest}`;
    const sourceOf = (digest: string) => {
      const staged = this.bag.files.get(pathOf(digest))?.kept;
      if (staged?.digest !== digest)
        throw new Error(`${pathOf(digest)} is missing, or is not what its inventory says`);
      return { file: staged.file };
    };
    const versions: Packed<Value>['versions'] = [];
    for (const version of versionsOf(inventory, sourceOf)) {
      if (!isTime(version.info.created) || !version.files.has(name))
        throw new Error(`a version in ${folder} lacks its time or ${name}`);
      versions.push({ ...version, value: parse(await this.json(pathOf(version.files.get(name)?.digest))) });
    }
    const logs = new Map<string, Buffer>();
    for (const file of this.logFiles.get(folder) ?? [])
      logs.set(file, await this.bytes(`${folder}/logs/${file}`));
    return { versions, logs };
  }
}

const isTime = (text: string): boolean =>
  /^\d{4}-\d\d-\d\dT[\d:.]+Z$/.test(text) && !Number.isNaN(Date.parse(text));

function checkVersion(pid: string, { value: record, files }: Version & { value: ObjectRecord }): void {
  const stored = record.datastreams.filter(({ digest }) => digest !== undefined);
  if (
    record.pid !== pid ||
    files.size !== stored.length + 1 ||
    ![record.created, record.lastModified].every(isTime)
  )
    throw new Error(`an ${OBJECT_FILE} does not fit its inventory`);
  for (const { id, digest, url, mimeType, charset = 'none' } of record.datastreams) {
    const hasBytes =
      digest === undefined
        ? parseWebUrl(url ?? '', id)
        : files.get(datastreamPath(id))?.digest === hexOf(digest);
    if (!hasBytes || !isDatastreamId(id) || !/^[ -~]+ [\w-]+$/.test(`${mimeType} ${charset}`))
      throw new Error(`the datastream ${id} is not as Scrinium stores one`);
  }
}
