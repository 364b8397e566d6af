import { type Datastream, hexOf } from '@scrinium/model';
import type { Compared, Finding } from './difference.js';
import type { Expectation, ExpectedFile, ExpectedVersion } from './expectation.js';
import type { Hashed, ServedObject } from './served-object.js';

/** By a datastream's id: what it has been here. Each is the digest of the bytes that were read, or an address. */
interface Stored {
  ever: Map<string, Set<string>>;
  now: Map<string, string>;
  /** What damaged datastreams should be. They are named once, as damage. */
  damaged: Set<string>;
  findings: Finding[];
  bytes: number;
}

const contentOf = async ({ content, url = '' }: ExpectedVersion): Promise<string> =>
  content ? content.digest() : url.trim();

/** Every version of every file at the source, against the stored bytes, which are hashed anew. */
export async function compareBytes({ files, missing }: Expectation, served: ServedObject): Promise<Compared> {
  const stored = await hashAll(served);
  const findings = [...stored.findings];
  for (const file of files) findings.push(...(await compareFile(file, stored)));
  findings.push(...(await compareMainFile(files, stored)));
  // What the source lacks the content of may well be there.
  for (const { id } of missing.length > 0 ? [] : await served.fromFedora())
    if (!files.some((file) => [file.id, sourceCopyOf(file.id ?? '')].includes(id)))
      findings.push({
        respect: 'bytes',
        subjects: [id],
        message: `${id} was removed at the source, but is here.`,
      });
  for (const name of missing)
    findings.push({
      respect: 'bytes',
      subjects: [name],
      message: `The source itself lacks the content of ${name}.`,
    });
  const versions = files.reduce((sum, file) => sum + file.versions.length, 0);
  return { findings, counts: { versions, bytes: stored.bytes } };
}

async function hashAll(served: ServedObject): Promise<Stored> {
  const stored: Stored = { ever: new Map(), now: new Map(), damaged: new Set(), findings: [], bytes: 0 };
  const hashed = new Map<string, Hashed>();
  const check = async ({ id, digest = '', size }: Datastream, path: string, version: number) => {
    const found = hashed.get(path) ?? (await served.hash(path));
    if (!hashed.has(path) && 'size' in found) stored.bytes += found.size;
    hashed.set(path, found);
    if ('digest' in found && found.digest === hexOf(digest) && found.size === size) return found.digest;
    if (!stored.damaged.has(`${id} ${hexOf(digest)}`))
      stored.findings.push({
        respect: 'bytes',
        kind: 'undeclared',
        subjects: [id],
        message: `The bytes of ${id} in version ${version} here ${'fault' in found ? found.fault : 'are damaged: they are not those that were stored'}.`,
      });
    stored.damaged.add(`${id} ${hexOf(digest)}`);
    return 'digest' in found ? found.digest : '';
  };
  for await (const { record, paths, version } of served.versions()) {
    stored.now.clear();
    for (const datastream of record.datastreams) {
      const { id, digest, url = '' } = datastream;
      const content = digest === undefined ? url : await check(datastream, paths[digest] ?? '', version);
      stored.ever.set(id, (stored.ever.get(id) ?? new Set<string>()).add(content));
      stored.now.set(id, content);
    }
  }
  const { damaged = [] } = served.visitor.object;
  for (const { id, digest = '' } of served.record.datastreams)
    if (damaged.includes(digest) && stored.findings.length === 0)
      stored.findings.push({
        respect: 'bytes',
        kind: 'undeclared',
        subjects: [id],
        message: `${id} is not served, as its last check found it damaged.`,
      });
  return stored;
}

/** A record that cannot be read is kept under another id. */
export const sourceCopyOf = (id: string): string => `${id}-SOURCE`;

async function compareFile(file: ExpectedFile, { ever, now, damaged }: Stored): Promise<Finding[]> {
  const { name, versions, isRemoved } = file;
  const contents: string[] = [];
  for (const version of versions) contents.push(await contentOf(version));
  const latest = contents.at(-1);
  const id = file.id ?? [...now].find(([, content]) => content === latest)?.[0] ?? '';
  const ids = [id, sourceCopyOf(id)];
  const isDamaged = (content = '') => [...damaged].some((one) => one.endsWith(` ${content}`));
  const finding = (message: string, version = versions.at(-1)): Finding => ({
    respect: 'bytes',
    subjects: [name, ...(version?.name === undefined ? [] : [version.name])],
    message,
  });
  if (!ids.some((one) => ever.has(one))) return isDamaged(latest) ? [] : [finding(`${name} is not here.`)];

  const findings: Finding[] = [];
  const isKept = (content: string) => isDamaged(content) || ids.some((one) => ever.get(one)?.has(content));
  for (const [at, content] of contents.entries()) {
    if (isKept(content)) continue;
    const version = versions[at];
    const which = version?.name ?? (versions.length > 1 ? `version ${at + 1} of ${name}` : name);
    findings.push(
      finding(`No version here has the ${version?.content ? 'bytes' : 'address'} of ${which}.`, version),
    );
  }
  if (isRemoved)
    return now.has(id) ? [...findings, finding(`${name} was removed at the source, but is here.`)] : findings;
  if (latest === undefined || now.get(id) === latest || isDamaged(latest) || !isKept(latest)) return findings;
  if (now.get(sourceCopyOf(id)) === latest)
    return [...findings, finding(`${name} is kept as ${sourceCopyOf(id)}.`)];
  if (id === 'RIGHTS')
    return [...findings, { ...finding("The rules in RIGHTS are not the source's."), respect: 'access' }];
  const served = now.has(id) ? "is served with other bytes than the source's latest" : 'is no longer served';
  return [...findings, finding(`${name} ${served}.`)];
}

/** Previews and downloads come from OCTETS, so that must be the source's main file, or else one of its files. */
async function compareMainFile(files: ExpectedFile[], { now, damaged }: Stored): Promise<Finding[]> {
  const main = files.find(({ isMain }) => isMain);
  const octets = now.get('OCTETS');
  if (files.some(({ id }) => id === 'OCTETS') || (!main && octets === undefined)) return [];
  for (const version of (main ? [main] : files).flatMap(({ versions }) => versions.slice(-1))) {
    const content = await contentOf(version);
    if (content === octets || damaged.has(`OCTETS ${content}`)) return [];
  }
  const message = main
    ? `Its main file ${octets === undefined ? 'is missing' : 'is another'} here, and is ${main.name} at the source.`
    : "Its main file here is none of the source's files.";
  return [{ respect: 'bytes', subjects: [...(main ? [main.name] : []), 'OCTETS'], message }];
}
