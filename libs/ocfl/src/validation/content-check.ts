import { isInColdStorage, messageOf } from '@scrinium/model';
import { digestsOf } from '../digest.js';
import { digestsByPath, versionNumber } from '../inventory.js';
import type { ReadOnlyStorage } from '../storage.js';
import type { CheckedInventory } from './check-inventory.js';
import type { PathBlock } from './check-paths.js';
import { ARCHIVED, type Report } from './finding.js';

interface Claim {
  code: 'E092' | 'E093';
  algorithm: string;
  digest: string;
}

/** Gathers what all of an object's inventories say about its content, so that each file is read once. */
export class ContentCheck {
  private readonly files = new Set<string>();
  private readonly claims = new Map<string, Map<string, Claim>>();

  constructor(
    private readonly storage: ReadOnlyStorage,
    private readonly objectPath: string,
    private readonly report: Report,
  ) {}

  /** Notes the files in a version's content folder. */
  async find(folder: string, isTop = true): Promise<void> {
    const entries = await this.storage.list(`${this.objectPath}/${folder}`);
    if (entries.length === 0) this.report(isTop ? 'W003' : 'E024', `${folder} is an empty folder`);
    for (const { name, kind } of entries) {
      if (kind === 'folder') await this.find(`${folder}/${name}`, false);
      else if (kind === 'file') this.files.add(`${folder}/${name}`);
      else this.report('E090', `${folder}/${name} is a link or a special file`);
    }
  }

  /** Notes the digests in an inventory, which must name every file found so far, up to its own version. */
  expect(inventory: CheckedInventory, upTo: number, report: Report): void {
    const listed = digestsByPath(inventory.manifest);
    for (const file of this.files) {
      const version = versionNumber(file.slice(0, file.indexOf('/')));
      if (version <= upTo && !listed.has(file)) report('E023', `the manifest lacks ${file}`);
    }
    if (inventory.algorithm) this.claim('E092', inventory.algorithm, inventory.manifest);
    for (const [algorithm, block] of inventory.fixity) this.claim('E093', algorithm, block);
  }

  async compareDigests(describe: (file: string) => string): Promise<void> {
    for (const [file, byKey] of this.claims) {
      const claims = [...byKey.values()];
      const found = await this.digests(file, claims);
      if (found === undefined) {
        this.report(ARCHIVED, `${describe(file)} is archived in cold storage, and was not checked`, file);
        continue;
      }
      for (const { code, algorithm, digest } of claims) {
        if (typeof found === 'string') this.report(code, `${describe(file)} ${found}`, file);
        else if (found.get(algorithm) !== digest) {
          this.report(code, `${describe(file)} does not match its ${algorithm} digest`, file);
        }
      }
    }
  }

  /** The file's digests, or the fault for which there are none. Undefined if it is in cold storage. */
  private async digests(file: string, claims: Claim[]): Promise<Map<string, string> | string | undefined> {
    if (!this.files.has(file)) return 'is missing';
    try {
      const { stream } = await this.storage.open(`${this.objectPath}/${file}`);
      return await digestsOf(
        stream,
        claims.map((claim) => claim.algorithm),
      );
    } catch (error) {
      return isInColdStorage(error) ? undefined : `cannot be read: ${messageOf(error)}`;
    }
  }

  private claim(code: Claim['code'], algorithm: string, block: PathBlock): void {
    for (const [digest, files] of Object.entries(block)) {
      for (const file of files) {
        const claims = this.claims.get(file) ?? new Map<string, Claim>();
        claims.set(`${code} ${algorithm} ${digest}`, {
          code,
          algorithm,
          digest: digest.toLowerCase(),
        });
        this.claims.set(file, claims);
      }
    }
  }
}
