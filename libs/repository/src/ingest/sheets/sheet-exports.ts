import type { Catalog } from '@scrinium/catalog';
import { COLUMNS, csvLine } from '@scrinium/exchange';
import { type Account, viewerOf } from '@scrinium/model';
import type { Access } from '../../core/access/access.js';
import type { Streamed } from '../../core/access/delivery.js';
import type { RowObjects } from './row-objects.js';

/** Objects as a sheet that can be edited and read back. */
export class SheetExports {
  constructor(
    private readonly objects: RowObjects,
    private readonly access: Access,
    private readonly catalog: Catalog,
  ) {}

  /** An object with its members at any depth; or else all of the caller's own, which for an admin are all. */
  async export(caller: Account, root: string | undefined): Promise<Streamed & { rows: number }> {
    const pids =
      root === undefined
        ? await this.catalog.objects.livingPids(caller.admin ? undefined : caller.username)
        : await this.under(caller, root);
    return {
      rows: pids.length,
      mimeType: 'text/csv',
      charset: 'utf-8',
      isPublic: false,
      chunks: this.lines(caller, pids),
    };
  }

  private async under(caller: Account, root: string): Promise<string[]> {
    const pids = new Set([(await this.access.view(caller, root)).object.record.pid]);
    for (const pid of pids)
      for await (const { record } of this.catalog.members.each(pid, viewerOf(caller))) pids.add(record.pid);
    return [...pids];
  }

  private async *lines(caller: Account, pids: string[]): AsyncGenerator<string> {
    // Without the mark, Excel takes it for Windows-1252.
    yield `\uFEFF${csvLine([...COLUMNS])}`;
    for (const pid of pids) {
      const view = await this.access.viewIfVisible(caller, pid);
      const cells = view && (await this.objects.cellsOf(view));
      if (cells) yield csvLine(COLUMNS.map((column) => cells[column] ?? ''));
    }
  }
}
