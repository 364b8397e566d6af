import { digestOf } from '../digest.js';
import { digestInSidecar, digestsByPath, INVENTORY, versionNumber } from '../inventory.js';
import type { Entry, ReadOnlyStorage } from '../storage.js';
import { checkHistory } from './check-history.js';
import { type CheckedInventory, checkInventory } from './check-inventory.js';
import { VERSION_NAME } from './check-versions.js';
import { ContentCheck } from './content-check.js';
import { checkExtensions, type Finding, type Report } from './finding.js';

export interface ObjectValidation {
  id: string | undefined;
  /** The bytes of its root inventory. */
  inventory: Buffer | undefined;
  findings: Finding[];
}

/** Checks one object against OCFL 1.0 or 1.1, every digest included, and reports all that it finds. */
export async function validateObject(storage: ReadOnlyStorage, path: string): Promise<ObjectValidation> {
  return new ObjectValidator(storage, path).run();
}

interface InventoryFile {
  bytes: Buffer;
  inventory: CheckedInventory | undefined;
}

class ObjectValidator {
  private readonly findings = new Map<string, Finding>();
  private readonly report: Report = (code, message, file) =>
    this.findings.set(`${code} ${message}`, { code, message, ...(file && { file }) });

  constructor(
    private readonly storage: ReadOnlyStorage,
    private readonly path: string,
  ) {}

  async run(): Promise<ObjectValidation> {
    const entries = await this.storage.list(this.path);
    const spec = await this.checkDeclaration(entries);
    const file = await this.readInventory('');
    if (!file) this.report('E063', `${INVENTORY} is missing`);
    const root = file?.inventory;
    await this.checkRootEntries(entries, root);
    if (root) {
      if (spec && root.spec && spec !== root.spec)
        this.report('E038', `the inventory is not of OCFL ${spec}`);
      await this.checkVersions(root, file.bytes);
    }
    return {
      id: typeof root?.id === 'string' ? root.id : undefined,
      inventory: file?.bytes,
      findings: [...this.findings.values()],
    };
  }

  private async checkDeclaration(entries: Entry[]): Promise<string | undefined> {
    const [name, ...others] = entries.map((entry) => entry.name).filter((entry) => entry.startsWith('0='));
    if (name === undefined || others.length > 0) {
      this.report('E003', 'there must be exactly one declaration, such as 0=ocfl_object_1.1');
      return undefined;
    }
    const spec = /^0=ocfl_object_(1\.[01])$/.exec(name)?.[1];
    if (!spec) this.report('E006', `${name} does not declare an OCFL 1.0 or 1.1 object`);
    const text = await this.storage.read(`${this.path}/${name}`);
    if (text?.toString() !== `${name.slice(2)}\n`) this.report('E007', `${name} has the wrong content`);
    return spec;
  }

  /** `prefix` is empty for the root inventory, and `v1/` for that of a version. A copy of a `sound` one is not checked again. */
  private async readInventory(prefix: string, sound?: InventoryFile): Promise<InventoryFile | undefined> {
    const bytes = await this.storage.read(`${this.path}/${prefix}${INVENTORY}`);
    if (!bytes) return undefined;
    const inventory = sound?.bytes.equals(bytes)
      ? sound.inventory
      : checkInventory(bytes, this.reportOn(prefix));
    const algorithm = inventory?.algorithm;
    if (algorithm) {
      const name = `${prefix}${INVENTORY}.${algorithm}`;
      const sidecar = await this.storage.read(`${this.path}/${name}`);
      const digest = sidecar && digestInSidecar(sidecar);
      if (!sidecar) this.report('E058', `${name} is missing`);
      else if (!digest) this.report('E061', `${name} is not a digest followed by "${INVENTORY}"`);
      else if (digest !== digestOf(bytes, algorithm))
        this.report('E060', `${name} does not match the inventory`);
    }
    return { bytes, inventory };
  }

  private reportOn(prefix: string): Report {
    return (code, message) => {
      // Each later inventory repeats these warnings, so only the root's are of use.
      if (prefix === '' || !/^W00[15789]$/.test(code)) this.report(code, `${prefix}${INVENTORY}: ${message}`);
    };
  }

  private async checkRootEntries(entries: Entry[], root: CheckedInventory | undefined): Promise<void> {
    for (const { name, kind } of entries) {
      if (kind === 'other') this.report('E090', `${name} is a link or a special file`);
      else if (kind === 'file' && (name.startsWith('0=') || isInventoryFile(name, root))) continue;
      else if (kind === 'folder' && name === 'logs') continue;
      else if (kind === 'folder' && name === 'extensions') {
        const extensions = await this.storage.list(`${this.path}/extensions`);
        checkExtensions(extensions, { file: 'E067', unknown: 'W013' }, this.report);
      } else if (kind === 'folder' && VERSION_NAME.test(name)) {
        if (root && !root.versions.has(name))
          this.report('E046', `the folder ${name} is not in the inventory`);
      } else this.report('E001', `${name} does not belong in an object's root`);
    }
  }

  private async checkVersions(root: CheckedInventory, rootBytes: Buffer): Promise<void> {
    const content = new ContentCheck(this.storage, this.path, this.report);
    const latest = [...root.versions.keys()].at(-1);
    const sound = this.findings.size === 0 ? { bytes: rootBytes, inventory: root } : undefined;
    let lastSpec = '1.0';
    for (const name of root.versions.keys()) {
      const entries = await this.storage.list(`${this.path}/${name}`);
      if (entries.length === 0) {
        this.report('E010', `the folder ${name} is missing or empty`);
        continue;
      }
      const file = await this.readInventory(`${name}/`, name === latest ? sound : undefined);
      await this.checkVersionEntries(name, entries, file?.inventory, root, content);
      if (!file) this.report('W010', `${name} should have an inventory`);
      else if (name === latest && !file.bytes.equals(rootBytes)) {
        this.report('E064', `the root inventory differs from that of ${name}`);
      }
      if (!file?.inventory) continue;
      const report = this.reportOn(`${name}/`);
      const { spec = lastSpec } = file.inventory;
      if (spec < lastSpec) report('E103', `OCFL ${spec} follows a version in OCFL ${lastSpec}`);
      lastSpec = spec;
      if (file.inventory !== root) checkHistory(name, file.inventory, root, report);
      content.expect(file.inventory, versionNumber(name), report);
    }
    content.expect(root, Infinity, this.reportOn(''));
    await content.compareDigests((file) => describeFile(file, root));
  }

  private async checkVersionEntries(
    version: string,
    entries: Entry[],
    own: CheckedInventory | undefined,
    root: CheckedInventory,
    content: ContentCheck,
  ): Promise<void> {
    for (const { name, kind } of entries) {
      const path = `${version}/${name}`;
      if (kind === 'other') this.report('E090', `${path} is a link or a special file`);
      else if (kind === 'folder' && name === root.contentDirectory) await content.find(path);
      else if (kind === 'folder') this.report('W002', `${path} should not be in a version's folder`);
      else if (!isInventoryFile(name, own))
        this.report('E015', `${path} does not belong in a version's folder`);
    }
  }
}

function isInventoryFile(name: string, inventory: CheckedInventory | undefined): boolean {
  if (name === INVENTORY) return true;
  return inventory?.algorithm
    ? name === `${INVENTORY}.${inventory.algorithm}`
    : name.startsWith(`${INVENTORY}.`);
}

/** A content path says little to a person, so the logical paths go with it. */
function describeFile(file: string, root: CheckedInventory): string {
  const digest = digestsByPath(root.manifest).get(file);
  if (digest === undefined) return file;
  const names = new Set([...root.versions.values()].flatMap(({ state }) => state[digest] ?? []));
  return `${[...names].join(', ')} (${file})`;
}
