import type { SourceObject } from '@scrinium/exchange';
import { baseId, PREDICATES } from '@scrinium/model';
import type { ContentModels } from '../../core/models/content-models.js';
import {
  FEDORA_OBJECT,
  idIn,
  membershipIn,
  modelsNamed,
  namesLicence,
  namesModel,
} from '../../core/models/foreign-relations.js';
import { isMetadata } from '../../core/writes/known-datastreams.js';

export const UNINTERPRETED_KINDS = ['predicates', 'models', 'datastreams', 'fields'] as const;
type Kind = (typeof UNINTERPRETED_KINDS)[number];

/** What an import keeps of one object without understanding it. */
export type Uninterpreted = Partial<Record<Kind, string[] | undefined>>;
/** By kind and name: how many objects have it. The most frequent come first. */
export type UninterpretedCounts = Record<Kind, { name: string; objects: number }[]>;

const KNOWN_PREDICATES: string[] = Object.values(PREDICATES);
const KNOWN_FILES = ['OCTETS', 'THUMBNAIL', 'FULLTEXT', 'OCR', 'CAPTIONS', 'CONTENTS'];

/** Some sources make a name for each object. Past this many of a kind, they are counted together. */
const MAX_NAMES = 1000;
const OTHERS = '(further names)';

/** All but its fields, which only its content tells. */
export function uninterpretedIn(
  { latest, interpretation }: SourceObject,
  models: ContentModels,
): Uninterpreted {
  const understood = [...(interpretation?.understood ?? []), ...Object.values(interpretation?.aliases ?? {})];
  const unknown = (names: string[]) => [...new Set(names)].filter((name) => !understood.includes(name));
  const predicates = latest.relations
    .filter((one) => !membershipIn(one) && !namesModel(one) && !namesLicence(one))
    .flatMap(({ predicate }) => (KNOWN_PREDICATES.includes(predicate) ? [] : predicate));
  const foreignModels = latest.relations.filter((one) => {
    if (!namesModel(one) || one.object === FEDORA_OBJECT) return false;
    const { declared, alike } = modelsNamed([one], models);
    return declared.length + alike.length === 0;
  });
  const isKnown = (id: string) => KNOWN_FILES.includes(baseId(id)) || (isMetadata(id) && id !== 'POLICY');
  return {
    predicates: unknown(predicates),
    models: unknown(foreignModels.map((one) => idIn(one) ?? one.object)),
    datastreams: unknown(latest.datastreams.flatMap(({ id }) => (isKnown(id) ? [] : id))),
  };
}

export class UninterpretedCounter {
  private readonly counts = new Map(UNINTERPRETED_KINDS.map((kind) => [kind, new Map<string, number>()]));

  add(uninterpreted: Uninterpreted): void {
    for (const [kind, counts] of this.counts) {
      const keyOf = (name: string) => (counts.has(name) || counts.size < MAX_NAMES ? name : OTHERS);
      for (const key of new Set(uninterpreted[kind]?.map(keyOf))) counts.set(key, (counts.get(key) ?? 0) + 1);
    }
  }

  get totals(): UninterpretedCounts {
    const of = (kind: Kind) =>
      [...(this.counts.get(kind) ?? [])]
        .map(([name, objects]) => ({ name, objects }))
        .sort((a, b) => b.objects - a.objects || (a.name < b.name ? -1 : 1));
    return {
      predicates: of('predicates'),
      models: of('models'),
      datastreams: of('datastreams'),
      fields: of('fields'),
    };
  }
}
