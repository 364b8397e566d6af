import type { SourceObject } from '@scrinium/exchange';
import { RECORD_IDS } from '@scrinium/metadata';
import {
  clock,
  type Datastream,
  findDatastream,
  firstLabel,
  isEnclosure,
  labelFrom,
  newRecord,
  type ObjectRecord,
  type Relation,
  type Rule,
  type Stamp,
  stamped,
  SYSTEM_USER,
} from '@scrinium/model';
import type { Source, Version } from '@scrinium/ocfl';
import { versionInfo } from '../../core/archive/archive.js';
import { filesOf, rightsDatastream } from '../../core/writes/stored-form.js';
import type { StagedFile } from '../../platform/staging.js';
import type { Converted } from './import-datastreams.js';

/** One of the source's versions, translated. */
export interface Step {
  owner: string;
  relations: Relation[];
  datastreams: (Converted & { created: string | undefined; lastModified: string | undefined })[];
}

/** What an imported object becomes here. `rules` are added as a version of their own. */
interface Target {
  pid: string;
  model: string;
  steps: Step[];
  rules: Rule[] | undefined;
  /** It holds for every version, so that the object is never taken to have been public. */
  hiding?: Pick<ObjectRecord, 'private' | 'inHiddenContainer'>;
}

export interface ImportedHistory {
  versions: Version[];
  /** Of each version. */
  records: ObjectRecord[];
  /** The last. */
  record: ObjectRecord;
  /** The bytes of all versions, by their digests. */
  sources: Map<string, Source>;
}

/** Builds a new object's versions one after the other, under the same rules as a draft. */
class VersionSeries {
  readonly versions: Version[] = [];
  readonly sources = new Map<string, Source>();
  readonly records: ObjectRecord[] = [];
  private readonly stored = new Set<string | undefined>();
  private readonly now = clock.timestamp();

  get last(): ObjectRecord | undefined {
    return this.records.at(-1);
  }

  /** Each version is later than the one before, whatever the source says. */
  nextTime(wanted = this.now): string {
    const latest = this.versions.at(-1)?.info.created;
    return latest !== undefined && wanted <= latest ? new Date(Date.parse(latest) + 1).toISOString() : wanted;
  }

  /** `kept` is what the source says in place of the version's own stamp. */
  add(changed: ObjectRecord, stamp: Stamp, message: string, kept: Partial<ObjectRecord> = {}): ObjectRecord {
    const record = { ...stamped(changed, this.last, stamp, (digest) => !this.stored.has(digest)), ...kept };
    for (const { digest } of record.datastreams) this.stored.add(digest);
    this.versions.push({
      files: filesOf(record, this.sources),
      info: versionInfo(stamp.author, stamp.time, message),
    });
    this.records.push(record);
    return record;
  }
}

/** An imported object's versions, with the source's times and authors. */
export function historyOf(
  object: SourceObject<StagedFile>,
  { pid, model, steps, rules, hiding }: Target,
): ImportedHistory {
  const series = new VersionSeries();
  // An object that was deleted at its source is told to be gone, unless it is known never to have been shown.
  const isOnlyDeleted = object.versions.every(({ state }) => state === 'Deleted');
  for (const [at, { owner, relations, datastreams }] of steps.entries()) {
    const { label, state, message, ...source } = object.versions[at] ?? object.latest;
    const stamp = { time: series.nextTime(source.time), author: labelFrom(source.author ?? owner) };
    for (const { content } of datastreams)
      if (content?.source) series.sources.set(content.digest, content.source);
    const before = series.last;
    const titles = RECORD_IDS.map(
      (id) => datastreams.find(({ facts }) => facts.id === id && facts.state === 'Active')?.title,
    );
    const name = object.id.startsWith('info:') ? object.id.replace(/.*\//, '') : pid;
    const record = {
      ...newRecord({ pid, label: firstLabel(label, ...titles, name) ?? '', model, state, owner }, stamp),
      created: object.created ?? before?.created ?? stamp.time,
      createdBy: before?.createdBy ?? stamp.author,
      ...hiding,
      ...(isOnlyDeleted &&
        !hiding?.private && {
          published: stamp.time,
          onlyEnclosed: relations.some(isEnclosure) || undefined,
        }),
      relations,
      datastreams: datastreams.map((one) => withTimes(one, before, stamp)),
    };
    const lastModified = (at === steps.length - 1 ? object.lastModified : undefined) ?? stamp.time;
    series.add(
      record,
      stamp,
      firstLabel(message) ?? (before ? 'Changed at its source' : 'Made at its source'),
      { lastModified },
    );
  }
  if (!series.last) throw new Error(`${object.id} has no version.`);
  const record = rules ? restricted(series, series.last, rules) : series.last;
  return { versions: series.versions, records: series.records, record, sources: series.sources };
}

function withTimes(
  { facts, created, lastModified }: Step['datastreams'][number],
  before: ObjectRecord | undefined,
  { author, time }: Stamp,
): Datastream {
  const old = before && findDatastream(before, facts.id);
  const isSame =
    old !== undefined &&
    old.digest === facts.digest &&
    old.url === facts.url &&
    old.fedora?.versionId === facts.fedora?.versionId;
  return {
    ...facts,
    created: old?.created ?? created ?? time,
    lastModified: isSame ? old.lastModified : (lastModified ?? time),
    lastModifiedBy: isSame ? old.lastModifiedBy : author,
  };
}

/** The object's own last change stays the source's. */
function restricted(series: VersionSeries, record: ObjectRecord, rules: Rule[]): ObjectRecord {
  const stamp = { author: SYSTEM_USER, time: series.nextTime() };
  const { content, ...facts } = rightsDatastream(rules);
  series.sources.set(content.digest, content.source);
  const rights = withTimes(
    {
      facts: { ...facts, label: '', state: 'Active', digest: `sha512:${content.digest}` },
      content,
      created: undefined,
      lastModified: undefined,
    },
    undefined,
    stamp,
  );
  const { datastreams, lastModified, lastModifiedBy } = record;
  const changed = { ...record, datastreams: [...datastreams.filter(({ id }) => id !== 'RIGHTS'), rights] };
  return series.add(changed, stamp, 'Restricted on import', { lastModified, lastModifiedBy });
}
