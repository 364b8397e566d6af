import type { SourceObject } from '@scrinium/exchange';
import { RECORD_IDS, writeRightsXml } from '@scrinium/metadata';
import {
  clock,
  datastreamPath,
  earlierBytesOf,
  findDatastream,
  isEnclosure,
  labelFrom,
  OBJECT_FILE,
  OBJECT_FORMAT,
  type ObjectRecord,
  type Relation,
  type Rule,
  serializeObjectRecord,
  SYSTEM_USER,
} from '@scrinium/model';
import { type Content, contentOf, type Version } from '@scrinium/ocfl';
import { versionInfo } from '../../core/archive/archive.js';
import type { StagedFile } from '../../platform/staging.js';
import type { Converted } from './import-datastreams.js';

/** One of the source's versions, translated. */
export interface Step {
  owner: string;
  relations: Relation[];
  datastreams: (Converted & { created: string | undefined; lastModified: string | undefined })[];
}

const after = (time: string): string => new Date(Date.parse(time) + 1).toISOString();

/** An imported object's versions, with the source's times and authors. `rules` are added as a version of their own. */
export function historyOf(
  object: SourceObject<StagedFile>,
  { pid, model, steps, rules }: { pid: string; model: string; steps: Step[]; rules: Rule[] | undefined },
): { versions: Version[]; record: ObjectRecord } {
  const now = clock.timestamp();
  const versions: Version[] = [];
  const contents = new Map<string, Content>();
  const stored = new Set<string | undefined>();
  let record: ObjectRecord | undefined;
  let last: ObjectRecord | undefined;
  const add = (next: ObjectRecord, author: string, time: string, message: string): void => {
    next.earlierBytes = earlierBytesOf(next, last, (digest) => !stored.has(digest));
    for (const { digest } of next.datastreams) stored.add(digest);
    last = next;
    const files = new Map([[OBJECT_FILE, contentOf(serializeObjectRecord(next))]]);
    for (const { id, digest = '' } of next.datastreams) {
      const content = contents.get(digest);
      if (content) files.set(datastreamPath(id), content);
    }
    versions.push({ files, info: versionInfo(author, time, message) });
  };
  const nextTime = (wanted = now): string => {
    const latest = versions.at(-1)?.info.created;
    return latest !== undefined && wanted <= latest ? after(latest) : wanted;
  };

  for (const [at, { owner, relations, datastreams }] of steps.entries()) {
    const { label, state, message, ...source } = object.versions[at] ?? object.latest;
    const time = nextTime(source.time);
    const author = labelFrom(source.author ?? owner);
    for (const { facts, content } of datastreams) if (content) contents.set(facts.digest ?? '', content);
    const before = record;
    const title = RECORD_IDS.map(
      (id) => datastreams.find(({ facts }) => facts.id === id && facts.state === 'Active')?.title,
    ).find(Boolean);
    const created = object.created ?? before?.created ?? time;
    // An object that was deleted at its source is told to be gone, unless it is known never to have been shown.
    const isShown =
      state === 'Active' || (state === 'Deleted' && object.versions.every((one) => one.state === 'Deleted'));
    record = {
      format: OBJECT_FORMAT,
      pid,
      label:
        labelFrom(label) ||
        (title ?? (object.id.startsWith('info:') ? labelFrom(object.id.replace(/.*\//, '')) : pid)),
      model,
      state,
      owner,
      created,
      createdBy: before?.createdBy ?? author,
      lastModified: at === steps.length - 1 ? (object.lastModified ?? time) : time,
      lastModifiedBy: author,
      published: before?.published ?? (isShown ? time : undefined),
      stateChanged: before && before.state !== state ? time : before?.stateChanged,
      deletedWhileInactive:
        (state === 'Deleted' && (before?.state === 'Inactive' || before?.deletedWhileInactive)) || undefined,
      onlyEnclosed: relations.some(isEnclosure) || undefined,
      relations,
      datastreams: datastreams.map(({ facts, created: first = time, lastModified = time }) => {
        const old = before && findDatastream(before, facts.id);
        const isSame =
          old !== undefined &&
          old.digest === facts.digest &&
          old.url === facts.url &&
          old.fedora?.versionId === facts.fedora?.versionId;
        return {
          ...facts,
          created: old?.created ?? first,
          lastModified: isSame ? old.lastModified : lastModified,
          lastModifiedBy: isSame ? old.lastModifiedBy : author,
        };
      }),
    };
    add(
      record,
      author,
      time,
      labelFrom(message ?? '') || (before ? 'Changed at its source' : 'Made at its source'),
    );
  }
  if (!record) throw new Error(`${object.id} has no version.`);
  if (!rules) return { versions, record };

  const xml = writeRightsXml(rules);
  const time = nextTime();
  const content = contentOf(xml);
  const stamps = { created: time, lastModified: time, lastModifiedBy: SYSTEM_USER };
  const rights = {
    id: 'RIGHTS',
    label: '',
    state: 'Active',
    mimeType: 'text/xml',
    size: Buffer.byteLength(xml),
    digest: `sha512:${content.digest}`,
    ...stamps,
  } as const;
  contents.set(rights.digest, content);
  record = { ...record, datastreams: [...record.datastreams.filter(({ id }) => id !== 'RIGHTS'), rights] };
  add(record, SYSTEM_USER, time, 'Restricted on import');
  return { versions, record };
}
