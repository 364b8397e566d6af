import type { Catalog } from '@scrinium/catalog';
import {
  type Cells,
  type Column,
  fieldColumnOf,
  fieldColumnsOf,
  FIXED_COLUMNS,
  joinList,
  splitList,
} from '@scrinium/exchange';
import {
  type Account,
  because,
  CAUSES,
  isPid,
  mapYielding,
  quoted,
  ScriniumError,
  type Wordings,
  yieldIfBusy,
} from '@scrinium/model';
import { z } from 'zod';
import type { ContentModels } from '../../core/models/content-models.js';
import { HOLDER_MODELS, type HolderColumn, keyOf, type RowObjects } from './row-objects.js';
import { changesObject, noting, rowFault, type RowPlan } from './row-plan.js';
import type { RowOptions, RowPlanner } from './row-planner.js';
import { cellsSchema, resultOf, rowResultSchema } from './rows.js';
import { SheetReader } from './sheet-reader.js';

export const checkedSheetSchema = z
  .object({
    rows: z
      .array(
        rowResultSchema.extend({
          row: z
            .int()
            .describe(
              'Its number in the sheet. A holder that a cell only names has the number of that cell.',
            ),
          cells: cellsSchema,
          label: z.string().optional().describe('Of the object that it changes.'),
          before: cellsSchema.optional().describe('What that object has now, in the columns that change.'),
          hasFile: z.boolean().describe('The object has a file of that name, so none need be sent.'),
          turns: z.array(z.string()).describe('Rows that share one must be sent in order.'),
        }),
      )
      .describe('In the order in which to send them.'),
    faults: z.array(
      z.object({
        row: z.int(),
        column: z.string(),
        message: z.string(),
        code: z.string().describe('This and the following are as in a problem.'),
        cause: z.enum(CAUSES).optional(),
        parameters: z.record(z.string(), z.union([z.string(), z.number()])).optional(),
      }),
    ),
    fileColumn: z.string(),
    headers: z.array(z.object({ header: z.string(), column: z.string().optional() })),
  })
  .meta({ id: 'CheckedSheet' });
export type CheckedSheet = z.infer<typeof checkedSheetSchema>;

export interface SheetOptions extends RowOptions {
  ignore?: string[] | undefined;
  /** The column for each header that does not name it. */
  map?: Record<string, string> | undefined;
}

interface Row extends RowPlan {
  row: number;
  cells: Cells;
  /** The rows of its holders, and the PIDs of those that have none. */
  holders: (Row | string)[];
  joins: boolean;
}

interface Parts {
  planner: RowPlanner;
  objects: RowObjects;
  catalog: Catalog;
  models: ContentModels;
}

/** Checks a whole sheet, and says what each row would do. It writes nothing. */
export class SheetChecks {
  private readonly reader = new SheetReader();

  constructor(private readonly parts: Parts) {}

  /** The columns that a header can be mapped to. A fixed one has no label. */
  columns(): { name: string; label?: Wordings | undefined }[] {
    const fields = this.parts.models.fields();
    const names = [...FIXED_COLUMNS, ...fieldColumnsOf(fields)];
    return names.map((name) => ({ name, label: fieldColumnOf(name, fields)?.field.label }));
  }

  async check(caller: Account, bytes: Buffer, options: SheetOptions): Promise<CheckedSheet> {
    this.parts.planner.demandKnownColumns(options.defaults ?? {});
    const { ignore: ignored = [], map: mapped = {} } = options;
    const sheet = await this.reader.read(caller, bytes, {
      fields: this.parts.models.fields(),
      ignored,
      mapped,
    });
    const rows = await new SheetCheck(this.parts, caller, options).rowsOf(sheet.rows);
    const faults = await mapYielding(rows, ({ row, faults: own }) =>
      own.map((fault) => ({ row, ...fault, column: sheet.columnNames[fault.column] ?? fault.column })),
    );
    const lockKeyOf = (one: Row | string) =>
      typeof one === 'string' ? one : (one.view?.object.record.pid ?? keyOf('', one.cells));
    return {
      rows: await mapYielding(rows, (one) => {
        const { row, cells, view, changes, before, hasFile, holders, joins } = one;
        const isChanged = joins || changesObject(one);
        const outcome = !view
          ? 'created'
          : view.object.record.state === 'Deleted'
            ? 'skipped'
            : isChanged
              ? 'updated'
              : 'unchanged';
        const { pid, identifier, title } = cells;
        const known = view ? { pid: view.object.record.pid } : { pid, identifier, title };
        // With a PID, a bare name would only be taken to say which file the object has.
        const sent = {
          ...known,
          ...changes,
          ...(view && changes.file && { file: `./${changes.file}`.replace(/^\.\/\//, '/') }),
        };
        return {
          ...resultOf(outcome, view),
          row,
          cells: sent,
          label: view?.object.record.label,
          before,
          hasFile,
          turns: [one, ...holders].map(lockKeyOf),
        };
      }),
      faults: [...sheet.faults, ...faults.flat()].sort((a, b) => a.row - b.row),
      fileColumn: sheet.columnNames.file ?? 'file',
      headers: sheet.headers,
    };
  }
}

class SheetCheck {
  /** The rows without a file, by their identifiers and titles. */
  private readonly named = new Map<string, Row>();

  constructor(
    private readonly parts: Parts,
    private readonly caller: Account,
    private readonly options: SheetOptions,
  ) {}

  /** Plans each row, and orders them so that holders come before their members. */
  async rowsOf(given: { row: number; cells: Cells }[]): Promise<Row[]> {
    const rows: Row[] = [];
    const seen = new Map<string, Row>();
    for (const { row, cells } of given) {
      await yieldIfBusy();
      const planned = await this.planned(row, cells);
      const pid = planned.view?.object.record.pid ?? cells.pid;
      const keys = pid
        ? [pid]
        : [keyOf('', cells), ...(cells.identifier ? [keyOf('', { identifier: cells.identifier })] : [])];
      const earlier = keys.map((key) => seen.get(key)).find(Boolean);
      for (const key of keys) seen.set(key, seen.get(key) ?? planned);
      const isSame = (name: Column) => cells[name] && cells[name] === earlier?.cells[name];
      if (earlier !== undefined) {
        const column =
          (['pid', 'identifier', 'file'] as const).find(isSame) ?? (cells.file ? 'file' : 'title');
        const hint = column === 'title' ? ' Tell them apart by identifiers.' : '';
        planned.faults.push(
          rowFault(
            column,
            `Row ${earlier.row} has the same ${column}, so it is the same object.${hint}`,
            because('sheet-same-object', { row: earlier.row }),
          ),
        );
      }
      for (const name of cells.file ? [] : [cells.identifier, cells.title])
        if (name && !this.named.has(name)) this.named.set(name, planned);
      rows.push(planned);
    }
    for (const row of rows) {
      await yieldIfBusy();
      for (const column of ['container', 'collection'] as const)
        await noting(row, column, () => this.link(row, column));
    }
    return inOrder(rows);
  }

  private async planned(row: number, cells: Cells): Promise<Row> {
    const plan = await this.parts.planner.plan(this.caller, cells, this.options);
    return { ...plan, row, cells, holders: [], joins: false };
  }

  /** Rewrites the cell so that it names each holder as it can be found when the row is sent. */
  private async link(row: Row, column: HolderColumn): Promise<void> {
    const { objects, catalog } = this.parts;
    const names: string[] = [];
    for (const name of splitList(row.changes[column] ?? '')) {
      const own = this.named.get(name);
      const existing =
        own && !own.view
          ? undefined
          : await objects.holder(
              this.caller,
              this.options.batch,
              own?.view?.object.record.pid ?? name,
              column,
            );
      const pid = existing?.object.record.pid;
      if (pid && row.view && (await catalog.members.has(pid, row.view.object.record.pid))) continue;
      existing?.demand('edit');
      const holder = pid ?? (await this.newHolder(name, column, row.row));
      names.push(typeof holder === 'string' ? holder : holder.cells.identifier || name);
      row.holders.push(holder);
      row.joins = true;
    }
    if (row.changes[column] !== undefined) row.changes[column] = joinList(names);
  }

  /** The row of a holder that does not exist yet: its own in the sheet, or one made of its name. */
  private async newHolder(name: string, column: HolderColumn, number: number): Promise<Row> {
    if (!this.named.has(name) && isPid(name))
      throw new ScriniumError('not-found', `There is no object ${name}.`);
    const [namesake] = this.named.has(name) ? [] : await this.parts.objects.titled(this.caller, name, column);
    // A second holder of that name would not have the first one's rights.
    if (namesake)
      throw new ScriniumError(
        'conflict',
        `You have a ${column} ${quoted(name)} already. Name it by its PID, ${namesake.record.pid}, or give a new one a row of its own.`,
        because('sheet-namesake', { name, pid: namesake.record.pid }),
      );
    const holder = this.named.get(name) ?? (await this.planned(number, { title: name }));
    if (!this.named.has(name)) delete holder.changes.collection;
    this.named.set(name, holder);
    const { model = HOLDER_MODELS[column] } = holder.changes;
    holder.changes.model = model;
    if (this.parts.objects.isModelFor(model, column)) return holder;
    throw new ScriniumError(
      'invalid-member',
      `${quoted(name)} is a ${model}, and no ${HOLDER_MODELS[column]}.`,
      because('sheet-no-holder', { name }),
    );
  }
}

async function inOrder(rows: Row[]): Promise<Row[]> {
  const ordered = new Set<Row>();
  const open = new Set<Row>();
  const visit = (row: Row): void => {
    if (ordered.has(row)) return;
    open.add(row);
    for (const holder of row.holders) {
      if (typeof holder === 'string') continue;
      if (open.has(holder))
        row.faults.push(
          rowFault(
            row.changes.container ? 'container' : 'collection',
            'It would be inside itself.',
            because('member-cycle'),
          ),
        );
      else visit(holder);
    }
    open.delete(row);
    ordered.add(row);
  };
  await mapYielding(rows, visit);
  return [...ordered];
}
