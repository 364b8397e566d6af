import { RECORD_IDS } from '@scrinium/metadata';
import {
  containerKindOf,
  type Datastream,
  findDatastream,
  hexOf,
  type ObjectRecord,
  ScriniumError,
  type StoredObject,
  SYSTEM_USER,
} from '@scrinium/model';
import type { Inventory } from '@scrinium/ocfl';
import { objectId } from '../../../platform/ids.js';
import type { Loader } from '../../../core/archive/loader.js';
import type { ContentModels } from '../../../core/models/content-models.js';
import { Draft } from '../../../core/writes/draft.js';
import { outOfStep } from '../../../core/writes/unit-of-work.js';
import type { Translated } from '../translation.js';
import { Merge, type Target } from './merge.js';
import { datastreamPart, importedParts } from './parts.js';

export interface Update {
  /** Each makes one version. Only the last can open anything. */
  steps: ((draft: Draft) => void)[];
  /** Whether the object is then as its source is. */
  isWhole: boolean;
  model: string;
  owner: string;
}

/** Works out the versions that bring an object of an earlier run in line with its source. It writes nothing. */
export class ObjectUpdates {
  constructor(
    private readonly loader: Loader,
    private readonly models: ContentModels,
    private readonly mayOpen: boolean,
  ) {}

  /** `arrived` is its version after the first import. What is left out is added to the remarks. */
  async of(translated: Translated, arrived: number): Promise<Update> {
    const { record, rules, remarks } = translated;
    const inventory = await this.loader.root.inventory(objectId(record.pid));
    if (!inventory) throw outOfStep(record.pid);
    const ours = await this.loader.object(inventory);
    const theirs = { record, rules, version: 0, paths: {} };
    const sides = {
      base: await importedParts(this.loader, inventory, arrived),
      ours,
      theirs,
      isIncomplete: translated.isIncomplete,
      isStored: (digest: string) => inventory.manifest[hexOf(digest)] !== undefined,
    };
    const merge = new Merge(sides, this.mayOpen);
    const first = (await this.loader.object(inventory, arrived)).record;
    demandSameMainFile(first, record, this.models);
    const closed = new Merge(sides, false).target;
    const targets = [
      ...versionsBetween(translated.records, ours.record, closed, merge, sides.isStored),
      merge.target,
    ];

    const left = [...merge.left];
    if (merge.isEditedHere(datastreamPart('JSON-LD')) && hasOtherRecord(record, first)) {
      const reason = 'Its description has changed both here and at its source. The one from here is shown.';
      left.push({ respect: 'description', reason });
    }
    for (const declaration of left) remarks.warnOf(declaration);
    declareReplacedRights(translated, merge.target, sides.isStored);
    const steps = targets.map((target) => (draft: Draft) => apply(target, draft, theirs, translated));
    return {
      steps: steps.length > 1 || changes(steps, ours, inventory) ? steps : [],
      isWhole: left.length === 0,
      model: merge.target.model,
      owner: merge.target.owner,
    };
  }
}

function changes(steps: Update['steps'], ours: StoredObject, inventory: Inventory): boolean {
  const draft = Draft.after(ours, inventory, SYSTEM_USER);
  for (const step of steps) step(draft);
  return draft.isChanged;
}

/** A run without the `--octets` of the first would take the object's main file away. */
function demandSameMainFile(first: ObjectRecord, theirs: ObjectRecord, models: ContentModels): void {
  const main = findDatastream(first, 'OCTETS');
  if (!main?.digest || main.fedora || findDatastream(theirs, 'OCTETS')) return;
  const original = first.datastreams.find(({ id, digest }) => id !== 'OCTETS' && digest === main.digest);
  if (original && findDatastream(theirs, original.id) && !containerKindOf(models.of(theirs)))
    throw new ScriniumError(
      'invalid-request',
      `It was imported with --octets ${original.id}. Give that again.`,
    );
}

/** Of the records that one written here hides. */
function hasOtherRecord(theirs: ObjectRecord, first: ObjectRecord): boolean {
  return RECORD_IDS.some(
    (id) => id !== 'JSON-LD' && findDatastream(theirs, id)?.digest !== findDatastream(first, id)?.digest,
  );
}

/** The source's versions whose bytes it has replaced again since the last run. Each gets a version here. */
function versionsBetween(
  records: ObjectRecord[],
  ours: ObjectRecord,
  closed: Target,
  merge: Merge,
  isStored: (digest: string) => boolean,
): Target[] {
  const known = new Set(closed.datastreams.map(({ digest }) => digest));
  const ids = new Set<string>();
  const steps = records.filter(({ datastreams }) => {
    const added = datastreams.filter(
      ({ id, digest }) =>
        digest &&
        id !== 'RIGHTS' &&
        !known.has(digest) &&
        !isStored(digest) &&
        !merge.isEditedHere(datastreamPart(id)),
    );
    for (const { id, digest } of added) {
      ids.add(id);
      known.add(digest);
    }
    return added.length > 0;
  });
  const stateOf = (id: string) => closed.datastreams.find((one) => one.id === id)?.state ?? 'Inactive';
  return steps.map((step) => ({
    ...closed,
    datastreams: [
      ...closed.datastreams.filter(({ id }) => !ids.has(id)),
      ...[...ids].flatMap((id): Datastream | [] => {
        const version = findDatastream(step, id) ?? findDatastream(ours, id);
        return version ? { ...version, state: stateOf(id) } : [];
      }),
    ],
  }));
}

/** A version of RIGHTS decides who reads, so none is stored merely to be kept. */
function declareReplacedRights(
  { records, record, remarks }: Translated,
  { rights }: Target,
  isStored: (digest: string) => boolean,
): void {
  const taken = rights === 'theirs' ? findDatastream(record, 'RIGHTS')?.digest : undefined;
  const isLost = records.some((one) => {
    const { digest, lastModifiedBy } = findDatastream(one, 'RIGHTS') ?? {};
    return digest !== undefined && digest !== taken && lastModifiedBy !== SYSTEM_USER && !isStored(digest);
  });
  if (isLost)
    remarks.declare({
      respect: 'bytes',
      subject: 'RIGHTS',
      reason: 'An update stores only the RIGHTS that it puts in force.',
    });
}

function apply(target: Target, draft: Draft, theirs: StoredObject, { sources }: Translated): void {
  const put = (datastream: Datastream) => {
    const digest = datastream.digest && hexOf(datastream.digest);
    draft.put({ ...datastream, ...(digest && { content: { digest, source: sources.get(digest) } }) });
  };
  draft.setLabel(target.label);
  draft.setState(target.state);
  draft.setOwner(target.owner);
  draft.setModel(target.model);
  draft.setRelations(target.relations);
  if (theirs.record.inHiddenContainer) draft.markInHiddenContainer();
  const kept = new Set(['RIGHTS', ...target.datastreams.map(({ id }) => id)]);
  for (const { id } of draft.record.datastreams) if (!kept.has(id)) draft.remove(id);
  for (const datastream of target.datastreams) put(datastream);
  if (target.rights === 'theirs') {
    const rights = findDatastream(theirs.record, 'RIGHTS');
    if (rights) put(rights);
    draft.restoreAccess(theirs);
  } else if (target.rights) draft.setAccess(target.rights);
}
