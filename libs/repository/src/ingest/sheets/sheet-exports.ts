import type { Catalog } from '@scrinium/catalog';
import { cellOf, COLUMNS, csvLine, furtherColumnsOf } from '@scrinium/exchange';
import { type Account, viewerOf, yieldIfBusy } from '@scrinium/model';
import type { Access } from '../../core/access/access.js';
import type { Streamed } from '../../core/access/delivery.js';
import type { ObjectView } from '../../core/access/object-view.js';
import type { ContentModels } from '../../core/models/content-models.js';
import type { RowObjects } from './row-objects.js';

/** Called once to find the columns that are in use, and once more for the rows. */
type Pids = () => Iterable<string> | AsyncIterable<string>;

/** Objects as a sheet that can be edited and read back. */
export class SheetExports {
  constructor(
    private readonly objects: RowObjects,
    private readonly access: Access,
    private readonly catalog: Catalog,
    private readonly models: ContentModels,
  ) {}

  /** An object with its members at any depth; or else all of the caller's own, which for an admin are all. */
  async export(caller: Account, root: string | undefined): Promise<Streamed & { rows: number }> {
    const { rows, pids } = root === undefined ? await this.own(caller) : await this.under(caller, root);
    return {
      rows,
      mimeType: 'text/csv',
      charset: 'utf-8',
      isPublic: false,
      chunks: this.lines(caller, pids),
    };
  }

  private async own({ admin, username }: Account): Promise<{ rows: number; pids: Pids }> {
    const owner = admin ? undefined : username;
    const { objects } = this.catalog;
    return { rows: await objects.countLiving(owner), pids: () => objects.livingPids(owner) };
  }

  /** The PIDs are held, because an object can be in several lists and must have only one row. */
  private async under(caller: Account, root: string): Promise<{ rows: number; pids: Pids }> {
    const pids = new Set([(await this.access.view(caller, root)).object.record.pid]);
    for (const pid of pids) {
      await yieldIfBusy();
      for await (const { record } of this.catalog.members.each(pid, viewerOf(caller))) pids.add(record.pid);
    }
    return { rows: pids.size, pids: () => pids };
  }

  private async *views(caller: Account, pids: Pids): AsyncGenerator<ObjectView> {
    for await (const pid of pids()) {
      await yieldIfBusy();
      const view = await this.access.viewIfVisible(caller, pid);
      if (view) yield view;
    }
  }

  /** Those that any of the objects has a value for, or that its model always shows. */
  private async furtherColumns(caller: Account, pids: Pids): Promise<string[]> {
    const used = new Set<string>();
    for await (const view of this.views(caller, pids)) {
      const description = await this.objects.descriptionOf(view);
      for (const { column, isAlways } of furtherColumnsOf(description.fields))
        if (!used.has(column) && (isAlways || cellOf(description, column))) used.add(column);
      if (view.datastreams.some(({ id }) => id === 'LINK')) used.add('link');
    }
    const all = ['link', ...furtherColumnsOf(this.models.fields()).map(({ column }) => column)];
    return all.filter((column) => used.has(column));
  }

  private async *lines(caller: Account, pids: Pids): AsyncGenerator<string> {
    // Without a byte-order mark, Excel reads the file as Windows-1252.
    yield '\uFEFF';
    const further = await this.furtherColumns(caller, pids);
    const columns = [...COLUMNS, ...further];
    yield csvLine(columns);
    for await (const view of this.views(caller, pids)) {
      const cells = await this.objects.cellsOf(view, await this.objects.descriptionOf(view), further);
      yield csvLine(columns.map((column) => cells[column] ?? ''));
    }
  }
}
