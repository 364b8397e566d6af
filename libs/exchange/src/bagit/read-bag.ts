import { createHash } from 'node:crypto';
import { stat } from 'node:fs/promises';
import { basename, join, resolve } from 'node:path';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { ignoreMissing, quoted, ScriniumError } from '@scrinium/model';
import { type ArchiveLimits, asRefusal, filesIn, invalidBag } from '../archive/unpack.js';
import { ALGORITHMS, type Faults, type Manifest, Names, parseManifest } from './manifests.js';
import { type Declaration, parseDeclaration, parseInfo, tagLines } from './tag-files.js';

export interface BagFile<Kept> {
  size: number;
  /** The file's checksums from the manifests, such as `md5:<hex>`. */
  checksums: string[];
  kept: Kept | undefined;
}

export interface Bag<Kept> {
  /** The name of the bag's top folder; empty if the archive has none. */
  name: string;
  version: string | undefined;
  info: [label: string, value: string][];
  /** Tag files and payload, by their paths in the bag. */
  files: Map<string, BagFile<Kept>>;
  /** The bag is valid if there are no errors. */
  errors: string[];
  warnings: string[];
}

export interface ReadOptions<Kept> {
  limits: ArchiveLimits;
  /** Called once the bag's structure is found valid, before any payload is read or checksum compared. */
  begin?: (bag: Bag<Kept>, bytes: number) => Promise<void> | void;
  /** Stores each file while it is checked, and computes its SHA-512. */
  keep?: (bytes: Readable) => Promise<Kept>;
  /** Reports the bytes read. It may throw to stop the reading. */
  progress?: (bytes: number) => void;
}

const OWN_TAG = /^([^/]+\/)?(bagit|bag-info|package-info|fetch|(tag)?manifest-[\w-]+)\.txt$/;
const APPLE_DOUBLE = /(^|\/)\._[^/]+$/;
/** The limit for BagIt's own tag files, which are read into memory. */
const MAX_TAG_BYTES = 64 * 1024 * 1024;

export function infoValue({ info }: Pick<Bag<unknown>, 'info'>, label: string): string | undefined {
  return info.find(([name, value]) => name.toLowerCase() === label.toLowerCase() && value !== '')?.[1];
}

/** Validates a bag, and lists every fault. Only an archive that is unsafe, unreadable or too large is an error. */
export async function readBag<Kept extends { digest: string }>(
  source: string,
  options: ReadOptions<Kept>,
): Promise<Bag<Kept>> {
  const { prefix, sizes, tags } = await survey(source, options.limits);
  const errors = new Set<string>();
  const warnings = new Set<string>();
  const faults: Faults = { error: (text) => errors.add(text), warning: (text) => warnings.add(text) };
  const isFolder = (await stat(source)).isDirectory();
  const bag: Bag<Kept> = {
    name: prefix.slice(0, -1) || (isFolder ? basename(resolve(source)) : ''),
    version: undefined,
    info: [],
    files: new Map([...sizes].map(([path, size]) => [path, { size, checksums: [], kept: undefined }])),
    errors: [],
    warnings: [],
  };
  const bytes = tags.get('bagit.txt');
  if (!bytes) faults.error('There is no bagit.txt, so it is not a bag.');
  const declaration = bytes && parseDeclaration(bytes, faults.error);
  if (declaration) {
    if (isFolder && !(await ignoreMissing(stat(join(source, prefix, 'data')))))
      faults.error('There is no folder "data".');
    checkStructure(bag, declaration, tags, faults);
    // The files of a bag that is already invalid are not stored, but their checksums are still compared.
    if (errors.size === 0) await options.begin?.(bag, sum(sizes.values()));
    await checkDigests(
      source,
      prefix,
      bag,
      errors.size === 0 ? options : { ...options, keep: undefined },
      faults,
    );
  }
  return { ...bag, errors: [...errors], warnings: [...warnings] };
}

const sum = (numbers: Iterable<number>): number => [...numbers].reduce((a, b) => a + b, 0);

/** Lists the files, and reads the tag files that BagIt defines. */
async function survey(source: string, limits: ArchiveLimits) {
  const sizes = new Map<string, number>();
  const tags = new Map<string, Buffer>();
  let tagBytes = 0;
  for await (const file of filesIn(source, limits)) {
    const { path, size } = file;
    if (sizes.has(path)) throw invalidBag(`The archive holds ${quoted(path)} twice.`);
    sizes.set(path, size);
    if (!OWN_TAG.test(path)) continue;
    if ((tagBytes += size) > MAX_TAG_BYTES)
      throw new ScriniumError(
        'too-large',
        `The bag's manifests are larger than the limit of ${MAX_TAG_BYTES} bytes.`,
      );
    tags.set(path, await file.open().then(buffer).catch(refuse));
  }
  const tops = new Set([...sizes.keys()].map((path) => path.slice(0, path.indexOf('/') + 1)));
  const [top = ''] = tops;
  const prefix = tops.size === 1 && sizes.has(`${top}bagit.txt`) ? top : '';
  const inner = [...tops].find((folder) => folder !== 'data/' && sizes.has(`${folder}bagit.txt`));
  if (inner && tops.size > 1 && !tops.has('data/'))
    throw invalidBag(
      `There is more than the bag ${quoted(inner.slice(0, -1))} in it. Pack that folder alone.`,
    );
  const within = <T>(all: Map<string, T>) =>
    new Map([...all].map(([path, value]) => [path.slice(prefix.length), value]));
  return { prefix, sizes: within(sizes), tags: within(tags) };
}

function refuse(error: unknown): never {
  throw asRefusal(error);
}

function checkStructure(
  bag: Bag<unknown>,
  declaration: Declaration,
  tags: Map<string, Buffer>,
  faults: Faults,
): void {
  const { error, warning } = faults;
  const lines = (name: string) => tagLines(name, tags.get(name) ?? Buffer.alloc(0), declaration, error);
  const infoName = tags.has('bag-info.txt') ? 'bag-info.txt' : 'package-info.txt';
  bag.version = declaration.version;
  bag.info = parseInfo(infoName, lines(infoName), error);

  const toFetch = new Set(lines('fetch.txt').map(([, line]) => line.replace(/^\S+\s+\S+\s+/, '')));
  const context = {
    ...faults,
    names: new Names(new Set(bag.files.keys()), faults),
    version: bag.version,
    toFetch,
  };
  const manifests: Manifest[] = [];
  for (const name of tags.keys()) {
    const algorithm = /^(?:tag)?manifest-([\w-]+)\.txt$/.exec(name)?.[1]?.toLowerCase().replace('-', '');
    if (algorithm === undefined) continue;
    if (ALGORITHMS.has(algorithm)) manifests.push(parseManifest(name, algorithm, lines(name), context));
    else warning(`${name} is not checked: its algorithm is not known.`);
  }
  for (const { algorithm, digests } of manifests)
    for (const [path, digest] of digests) bag.files.get(path)?.checksums.push(`${algorithm}:${digest}`);

  for (const [path, { checksums }] of bag.files) {
    if (!APPLE_DOUBLE.test(path) || checksums.length > 0) continue;
    bag.files.delete(path);
    warning('Files that macOS adds, whose names start with "._", are left out.');
  }

  const ofPayload = manifests.filter(({ name }) => name.startsWith('manifest'));
  const payload = [...bag.files].filter(([path]) => path.startsWith('data/'));
  if (ofPayload.length === 0)
    error(`There is no payload manifest in one of: ${[...ALGORITHMS.keys()].join(', ')}.`);
  for (const [path] of payload) {
    const lacking = ofPayload.filter(({ digests }) => !digests.has(path));
    if (bag.version === '1.0' || lacking.length === ofPayload.length)
      for (const { name } of lacking) error(`${quoted(path)} is not in ${name}.`);
  }
  const stated = infoValue(bag, 'Payload-Oxum');
  const found = `${sum(payload.map(([, { size }]) => size))}.${payload.length}`;
  if ((stated ?? found) !== found && !ofPayload.some(({ hasGaps }) => hasGaps))
    error(`Payload-Oxum is ${quoted(stated ?? '')}, but the payload's bytes and files are ${found}.`);
}

async function checkDigests<Kept extends { digest: string }>(
  source: string,
  prefix: string,
  bag: Bag<Kept>,
  { limits, keep, progress }: ReadOptions<Kept>,
  { error }: Faults,
): Promise<void> {
  let done = 0;
  for await (const entry of filesIn(source, limits)) {
    const path = entry.path.slice(prefix.length);
    const file = bag.files.get(path);
    if (!file && APPLE_DOUBLE.test(path)) continue;
    if (!file) throw invalidBag(`${quoted(path)} appeared while the bag was read.`);
    const algorithms = file.checksums.map((checksum) => checksum.slice(0, checksum.indexOf(':')));
    const hashes = new Map(
      algorithms.filter((name) => !keep || name !== 'sha512').map((name) => [name, createHash(name)]),
    );
    const chunks = (async function* () {
      try {
        for await (const chunk of (await entry.open()) as AsyncIterable<Buffer>) {
          for (const hash of hashes.values()) hash.update(chunk);
          progress?.((done += chunk.length));
          yield chunk;
        }
      } catch (cause) {
        refuse(cause);
      }
    })();
    if (keep) file.kept = await keep(Readable.from(chunks, { objectMode: false }));
    else while (!(await chunks.next()).done);

    const found = [...hashes].map(([name, hash]) => `${name}:${hash.digest('hex')}`);
    for (const [at, checksum] of file.checksums.entries()) {
      if (!found.includes(checksum) && checksum !== `sha512:${file.kept?.digest ?? ''}`)
        error(`${quoted(path)} does not match its ${algorithms[at] ?? ''} checksum.`);
    }
  }
}
