import type { Catalog } from '@scrinium/catalog';
import { type Cells, cellsOfDescription, COLUMNS, type Description, joinList } from '@scrinium/exchange';
import { textsUnder } from '@scrinium/metadata';
import {
  type Account,
  because,
  containerKindOf,
  isPid,
  quoted,
  ScriniumError,
  type StoredObject,
  viewerOf,
} from '@scrinium/model';
import type { Loader } from '../../core/archive/loader.js';
import type { ContentModels } from '../../core/models/content-models.js';
import type { Access } from '../../core/access/access.js';
import type { ObjectView } from '../../core/access/object-view.js';
import { requestKeyOf } from '../../core/objects/deposits.js';
import type { Fields } from '../../core/objects/fields.js';
import { linkIn } from '../../core/writes/known-datastreams.js';
import { rightsOf } from '../../core/objects/properties.js';

export const HOLDER_MODELS = { collection: 'Collection', container: 'Container' } as const;
export type HolderColumn = keyof typeof HOLDER_MODELS;

/** What a row is known by from one run to the next, when it names no PID. */
export function keyOf(batch: string, { identifier, file, link = '', title = '' }: Cells): string {
  if (identifier && !file) return `identifier ${identifier}`;
  return `file ${batch}${file ? `/${file.replaceAll('\\', '/').replace(/^(\.\/)+/, '')}` : ` ${title || link}`}`.normalize(
    'NFC',
  );
}

/** Finds the objects that rows stand for, and gives an object's row. */
export class RowObjects {
  constructor(
    private readonly catalog: Catalog,
    private readonly access: Access,
    private readonly loader: Loader,
    private readonly models: ContentModels,
    private readonly fields: Fields,
  ) {}

  /** Finds a row's object by its PID; or among the caller's own, by its identifier and then by its file or title. */
  async find(caller: Account, batch: string, cells: Cells): Promise<ObjectView | undefined> {
    const { pid, identifier } = cells;
    if (pid) return this.access.view(caller, pid, { evenDeleted: true });
    const object =
      (identifier ? await this.identified(caller, identifier) : undefined) ??
      (await this.madeAs(caller, keyOf(batch, cells)));
    if (object || !identifier) return object && this.access.viewOf(caller, object);
    // The sheet may have got its identifiers since the last run.
    const earlier = await this.madeAs(caller, keyOf(batch, { ...cells, identifier: '' }));
    return earlier && (await this.identifierOf(earlier)) === ''
      ? this.access.viewOf(caller, earlier)
      : undefined;
  }

  /** Finds a holder by its PID, its identifier, its name in this batch or, for one of the caller's Collections, its title. */
  async holder(
    caller: Account,
    batch: string,
    name: string,
    column: HolderColumn,
  ): Promise<ObjectView | undefined> {
    const titled = async () =>
      this.onlyOne(
        column === 'collection' ? await this.titled(caller, name, column) : [],
        `the title ${quoted(name)}`,
      );
    const byPid = isPid(name) ? await this.access.viewIfVisible(caller, name) : undefined;
    const object =
      byPid?.object ??
      (await this.identified(caller, name)) ??
      (await this.madeAs(caller, keyOf(batch, { title: name }))) ??
      (await titled());
    if (!object) return undefined;
    const { pid, model, state } = object.record;
    if (state === 'Deleted')
      throw new ScriniumError(
        'gone',
        `${quoted(name)} is ${pid}, which was deleted. Restore it, or name another.`,
        because('sheet-holder-deleted', { name, pid }),
      );
    if (this.isModelFor(model, column)) return this.access.viewOf(caller, object);
    throw new ScriniumError(
      'invalid-member',
      `${quoted(name)} is ${pid}, a ${model} and no ${HOLDER_MODELS[column]}.`,
      because('sheet-no-holder', { name }),
    );
  }

  async titled({ username }: Account, title: string, column: HolderColumn): Promise<StoredObject[]> {
    const all = await this.catalog.objects.findTitled(username, title);
    return all.filter(({ record }) => this.isModelFor(record.model, column));
  }

  isModelFor(model: string, column: HolderColumn): boolean {
    return containerKindOf(this.models.of({ model })) === (column === 'collection' ? 'lists' : 'encloses');
  }

  async descriptionOf(view: ObjectView): Promise<Description> {
    return {
      fields: this.fields.declaredFor(view),
      record: await this.loader.descriptionOrNone(view.object),
      privateRecord: await this.fields.privateRecordOf(view),
      label: view.object.record.label,
    };
  }

  /** Empty unless the caller may read it. One that is damaged does not stop an export. */
  async linkOf(view: ObjectView): Promise<string> {
    const { url, digest } = view.datastreams.find(({ id }) => id === 'LINK') ?? {};
    if (digest === undefined) return url ?? '';
    try {
      return linkIn(await this.loader.datastream(view.object, 'LINK', digest));
    } catch (error) {
      if (error instanceof ScriniumError) return '';
      throw error;
    }
  }

  /** The fixed columns, and those of `columns` that the object's model has. */
  async cellsOf(view: ObjectView, description: Description, columns: string[]): Promise<Cells> {
    const { record } = view.object;
    const holders = await this.catalog.members.holdersOf(record.pid, viewerOf(view.caller));
    const held = (kind: string) =>
      joinList(
        holders
          .filter((one) => containerKindOf(this.models.of(one.record)) === kind)
          .map((one) => one.record.pid),
      );
    const { access, openFrom } = view.may('inspect')
      ? rightsOf(view)
      : { access: view.access, openFrom: view.openFrom };
    return {
      pid: record.pid,
      file: view.datastreams.find(({ id }) => id === 'OCTETS')?.filename ?? '',
      ...cellsOfDescription(description, [...COLUMNS, ...columns]),
      link: columns.includes('link') ? await this.linkOf(view) : '',
      collection: held('lists'),
      container: held('encloses'),
      access: access === 'private' ? 'hidden' : access,
      'embargo date': openFrom?.replace('T00:00:00Z', '') ?? '',
      model: record.model,
      state: record.state,
    };
  }

  private async identified(caller: Account, identifier: string): Promise<StoredObject | undefined> {
    const candidates = await this.catalog.objects.findIdentified(caller.username, [
      identifier,
      `doi:${identifier}`,
    ]);
    const found: StoredObject[] = [];
    for (const object of candidates) if ((await this.identifierOf(object)) === identifier) found.push(object);
    return this.onlyOne(found, `the identifier ${quoted(identifier)}`);
  }

  private async identifierOf(object: StoredObject): Promise<string> {
    return textsUnder(await this.loader.descriptionOrNone(object), 'rdam:P30004')[0]?.value ?? '';
  }

  private madeAs(caller: Account, key: string): Promise<StoredObject | undefined> {
    return this.catalog.objects.findByRequest(requestKeyOf(caller, key));
  }

  private onlyOne(objects: StoredObject[], what: string): StoredObject | undefined {
    if (objects.length <= 1) return objects[0];
    throw new ScriniumError(
      'conflict',
      `${objects.map(({ record }) => record.pid).join(' and ')} have ${what}. Name one by its PID.`,
      because('sheet-ambiguous-name', { pids: objects.map(({ record }) => record.pid).join(', ') }),
    );
  }
}
