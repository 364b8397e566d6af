import type { Media } from '@scrinium/media';
import {
  type MetadataLimits,
  RECORD_IDS,
  recordWithTitle,
  serializeRecord,
  splitCompoundRecord,
} from '@scrinium/metadata';
import {
  type Account,
  because,
  containerKindOf,
  type ContentModel,
  datastreamBreaches,
  type FieldChange,
  firstLabel,
  type GivenValues,
  groupBy,
  nthId,
  type Relation,
  type Rights,
  ScriniumError,
  takesMember,
  type Triple,
} from '@scrinium/model';
import type { StagedFile } from '../../platform/staging.js';
import type { ContentModels } from '../models/content-models.js';
import type { Agreed } from '../teams/homes.js';
import { completedChanges } from '../vocabularies/completed-changes.js';
import type { Vocabularies } from '../vocabularies/vocabularies.js';
import { Draft } from '../writes/draft.js';
import type { CheckedDatastream, DatastreamChecks } from '../writes/known-datastreams.js';
import type { NewDatastream } from '../writes/stored-form.js';
import { additionsOf, withDepositedFields } from './deposit-fields.js';
import { fillingOf } from './embedded-fields.js';

export interface DepositedFile {
  /** Files with the same id become `OCTETS`, `OCTETS.2` and so on; in a Container, `OCTETS` files become members.
   * `CAPTIONS@member_1` is a datastream of the member that `member_1` becomes. */
  id: string;
  staged: StagedFile;
  filename: string | undefined;
  /** The producer's, once they are found to match. */
  checksums?: string[] | undefined;
  /** Where it lay in its delivery. */
  path?: string | undefined;
}

export interface Deposit {
  files: DepositedFile[];
  /** One for each OCTETS file, in their order, or none. */
  checksums: string[];
  title?: string | undefined;
  /** The JSON-LD record. */
  metadata?: Buffer | undefined;
  /** Values to add to the record. */
  fields?: GivenValues | undefined;
  /** Changes to the record that follow those. */
  changes?: FieldChange[] | undefined;
  /** Values that every new member gets, or a list with those of each, in their order. */
  memberFields?: GivenValues | GivenValues[] | undefined;
  /** Fills the fields that are not given from what the file says about itself. Each new member's too. */
  embedded?: boolean | undefined;
  model?: string | undefined;
  state?: 'Active' | 'Inactive' | undefined;
  rights?: Rights | undefined;
  link?: string | undefined;
  relations?: Relation[] | undefined;
  /** Relations between any objects. `pidOf` gives the new PID for `self`, and for the name of a new member's file. */
  triples?: ((pidOf: (name: string) => string | undefined) => Triple[]) | undefined;
  /** Files that each new member gets too. */
  memberFiles?: DepositedFile[] | undefined;
  /** It counts only for an admin. Others own what they deposit, whatever their client says. */
  owner?: string | undefined;
  /** In place of a minted one. */
  pid?: string | undefined;
  /** To mint in. */
  namespace?: string | undefined;
  /** As in a `Change`. */
  isIncremental?: boolean | undefined;
  home?: string | undefined;
  /** To the home's agreement. */
  agreed?: Agreed | undefined;
  accessRequests?: boolean | undefined;
  /** Collections or Containers to join. */
  collections?: string[] | undefined;
  /** Existing objects that become its members. */
  members?: string[] | undefined;
  message?: string | undefined;
  idempotencyKey?: string | undefined;
}

/** A deposit as objects that lack only their PIDs, and what needs those. */
export interface DepositDrafts {
  main: Draft;
  members: Draft[];
  /** Of the members' files, in their order. */
  names?: string[];
  /** The holder of each member, where that is not `main`. */
  holders?: Map<Draft, Draft>;
  /** Adds what names the new PIDs. It is no part of what a repeated request is compared by. */
  whenIdentified?: () => void;
}

type Part = Omit<Deposit, 'checksums' | 'model'>;

export class DepositDrafter {
  constructor(
    private readonly models: ContentModels,
    private readonly checks: DatastreamChecks,
    private readonly limits: MetadataLimits,
    private readonly media: Media,
    private readonly vocabularies: Vocabularies,
  ) {}

  async drafts(caller: Account, deposit: Deposit): Promise<DepositDrafts> {
    const compound = deposit.metadata && splitCompoundRecord(deposit.metadata, this.limits);
    const name = deposit.model ?? (compound && 'Container');
    const model = name === undefined ? undefined : this.models.named(name);
    const metadata = compound?.container ?? deposit.metadata;
    const records = compound?.members ?? new Map<string, Buffer>();
    if (!model || containerKindOf(model) !== 'encloses') {
      if (records.size > 0)
        throw new ScriniumError(
          'invalid-request',
          'The metadata describes members, so the model must be a Container.',
        );
      return {
        main: await this.draft(
          caller,
          { ...deposit, metadata },
          (files) => model ?? this.models.choose(files),
        ),
        members: [],
      };
    }

    // Members are Active, and so appear with their Container, which hides them while it is a draft.
    const isMember = ({ id }: DepositedFile) =>
      id === 'OCTETS' || id.startsWith('member_') || records.has(id);
    const files = deposit.files.filter(isMember);
    const names = new Set(files.map(({ id }) => id));
    const further = groupBy(deposit.files, ({ id }) => {
      const name = /@(member_.*)/.exec(id)?.[1] ?? '';
      return names.has(name) ? name : undefined;
    });
    const parts: Part[] = [
      ...files.map((file) => ({
        files: [
          { ...file, id: 'OCTETS' },
          ...(further.get(file.id) ?? []).map((one) => ({ ...one, id: one.id.replace(/@.*/, '') })),
          ...(deposit.memberFiles ?? []),
        ],
        metadata: records.get(file.id),
        embedded: deposit.embedded,
      })),
      ...[...records]
        .filter(([key]) => !files.some(({ id }) => id === key))
        .map(([, record]) => ({ files: [], metadata: record })),
    ];
    const { memberFields } = deposit;
    if (Array.isArray(memberFields) && memberFields.length !== parts.length)
      throw new ScriniumError(
        'invalid-request',
        `"memberFields" has ${memberFields.length} entries, but there are ${parts.length} new members.`,
      );
    const members: Draft[] = [];
    for (const [at, part] of parts.entries()) {
      const fields = Array.isArray(memberFields) ? memberFields[at] : memberFields;
      members.push(
        await this.draft(caller, { ...part, fields }, (datastreams) => this.memberModel(model, datastreams)),
      );
    }
    const own = {
      ...deposit,
      metadata,
      files: (further.get(undefined) ?? []).filter((file) => !isMember(file)),
    };
    return { main: await this.draft(caller, own, () => model), members, names: files.map(({ id }) => id) };
  }

  /** The first that the holder names and the file fits, such as a Book's Page. */
  private memberModel(holder: ContentModel, files: NewDatastream[]): ContentModel {
    const named = holder.members.flatMap(({ models = [] }) => models).map((id) => this.models.named(id));
    const model =
      named.find((one) => datastreamBreaches(files, one, true).length === 0) ?? this.models.choose(files);
    if (takesMember(holder, model)) return model;
    const [{ filename, mimeType } = { filename: 'A member', mimeType: 'nothing' }] = files;
    const allowed = named.map(({ id }) => id).join(', ');
    throw new ScriniumError(
      'model-violation',
      `${filename ?? 'A file'} was found to be ${mimeType}, but members of a ${holder.id} must be: ${allowed}.`,
      because('member-model'),
    );
  }

  async draft(
    caller: Account,
    part: Part,
    modelFor: (files: NewDatastream[]) => ContentModel,
  ): Promise<Draft> {
    const filename = part.files.find(({ id }) => id === 'OCTETS')?.filename;
    let checked = await this.datastreams(part);
    if (part.fields || part.changes || part.embedded) {
      const { fields } = modelFor(checked.map(({ datastream }) => datastream));
      const given = await completedChanges(additionsOf(part.fields ?? {}), fields, this.vocabularies);
      const own = [...given, ...(part.changes ?? [])];
      const found = part.embedded ? await fillingOf(part, checked, fields, this.media) : {};
      const filling = await completedChanges(additionsOf(found), fields, this.vocabularies);
      const changes = [...own, ...filling.filter(({ field }) => !own.some((one) => one.field === field))];
      const title = firstLabel(part.title, filename, part.link);
      checked = await withDepositedFields(checked, { fields, changes, title }, this.checks);
    }
    const record = RECORD_IDS.flatMap((id) => checked.filter(({ datastream }) => datastream.id === id))[0];
    const label = firstLabel(part.title, record?.title, filename, part.link);
    if (label && !record)
      checked.push(await this.checks.bytes('JSON-LD', serializeRecord(recordWithTitle(label))));

    const datastreams = checked.map(({ datastream }) => datastream);
    const { state = 'Active' } = part;
    const properties = {
      pid: '',
      label: label ?? (record ? undefined : ''),
      model: modelFor(datastreams).id,
      state,
      owner: caller.username,
    };
    const draft = Draft.first(properties, caller.username);
    for (const datastream of datastreams) draft.put(datastream);
    if (part.rights) draft.setAccess(part.rights);
    return draft;
  }

  private async datastreams({ files, metadata, rights, link }: Part): Promise<CheckedDatastream[]> {
    const parts: CheckedDatastream[] = [];
    const counts = new Map<string, number>();
    for (const { id, staged, filename, checksums, path } of files) {
      const position = (counts.get(id) ?? 0) + 1;
      counts.set(id, position);
      const nth = this.checks.isSingle(id) ? id : nthId(id, position);
      const checked = await this.checks.file(nth, staged, filename, checksums);
      parts.push(path === undefined ? checked : { ...checked, datastream: { ...checked.datastream, path } });
    }
    if (metadata) parts.push(await this.checks.bytes('JSON-LD', metadata));
    if (link !== undefined) parts.push(await this.checks.bytes('LINK', Buffer.from(link.trim())));
    // The request's rights must not be contradicted by a datastream.
    const ids = new Set<string>(rights ? ['RIGHTS'] : []);
    for (const { id } of parts.map((part) => part.datastream)) {
      if (ids.has(id))
        throw new ScriniumError('invalid-request', `The request gives the datastream ${id} twice.`);
      ids.add(id);
    }
    return parts;
  }
}
