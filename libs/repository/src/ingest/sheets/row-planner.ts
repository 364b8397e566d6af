import {
  type Cells,
  type Column,
  COLUMNS,
  type DateOrder,
  type Description,
  fieldColumnOf,
  FIXED_COLUMNS,
  normalCell,
} from '@scrinium/exchange';
import { type Account, because, type Cause, quoted, ScriniumError } from '@scrinium/model';
import type { ContentModels } from '../../core/models/content-models.js';
import type { ObjectView } from '../../core/access/object-view.js';
import type { Fields } from '../../core/objects/fields.js';
import { planDescription } from './row-description.js';
import type { RowObjects } from './row-objects.js';
import { noting, rowFault, type RowPlan } from './row-plan.js';

export interface RowOptions {
  batch: string;
  /** For the empty cells of a new object. */
  defaults?: Cells | undefined;
  dateOrder?: DateOrder | undefined;
  /** Lets a row open a closed object. Off by default, or an older sheet would undo a later restriction. */
  mayOpen?: boolean | undefined;
}

/** Columns in which an empty cell changes nothing. Above all, it never opens an object. */
const KEPT_WHEN_EMPTY = [
  'pid',
  'file',
  'link',
  'title',
  'collection',
  'container',
  'access',
  'model',
  'state',
];

/** Works out what one row would do, and all that is wrong with it. */
export class RowPlanner {
  constructor(
    private readonly objects: RowObjects,
    private readonly models: ContentModels,
    private readonly fields: Fields,
  ) {}

  demandKnownColumns(cells: Cells): void {
    const isKnown = (column: string) =>
      FIXED_COLUMNS.some((one) => one === column) || fieldColumnOf(column, this.models.fields());
    const unknown = Object.keys(cells).find((column) => !isKnown(column));
    if (unknown !== undefined)
      throw new ScriniumError('invalid-request', `There is no column ${quoted(unknown)}.`);
  }

  async plan(
    caller: Account,
    given: Cells,
    { batch, defaults = {}, dateOrder: order, mayOpen }: RowOptions,
  ): Promise<RowPlan> {
    const plan: RowPlan = { view: undefined, changes: {}, fieldChanges: [], hasFile: false, faults: [] };
    await noting(
      plan,
      given.pid ? 'pid' : 'identifier',
      async () => (plan.view = await this.objects.find(caller, batch, given)),
    );
    const cells = plan.view ? given : withDefaults(given, defaults);
    const description = plan.view
      ? await this.objects.descriptionOf(plan.view)
      : this.emptyDescription(cells);
    const current = plan.view && (await this.objects.cellsOf(plan.view, description, Object.keys(cells)));
    // A part of a value comes after the value.
    const further = Object.keys(cells).sort((a, b) => Number(a.includes('.')) - Number(b.includes('.')));
    for (const column of new Set([...FIXED_COLUMNS, ...further])) {
      const cell = cells[column];
      // A value that is stored already is never a fault, whatever its form.
      if (
        cell === undefined ||
        cell === current?.[column] ||
        (cell === '' && (current?.[column] === undefined || KEPT_WHEN_EMPTY.includes(column)))
      )
        continue;
      await noting(plan, column, () => {
        const normal =
          column === 'model'
            ? this.models.named(cell).id
            : normalCell(column, cell, order, description.fields);
        if (normal !== current?.[column]) plan.changes[column] = normal;
      });
    }
    const file = normalCell('file', cells.file ?? '');
    plan.hasFile = file !== '' && file.replace(/.*\//, '') === current?.file;
    // In an exported sheet the cell only tells the file's name, and a file of that name nearby is not meant.
    if (file && !(cells.pid && cells.file === current?.file)) plan.changes.file = file;
    else delete plan.changes.file;
    await planDescription(plan, description, { caller, fields: this.fields });
    await this.checkWhole(plan, cells);
    if (current && !mayOpen) plan.faults.push(...openings(plan.changes, current));
    // Two catalogues can both number their items from 1.
    if (
      current?.file &&
      !cells.pid &&
      cells.identifier === current.identifier &&
      cells.identifier &&
      file &&
      !plan.hasFile
    )
      plan.faults.push(
        rowFault(
          'identifier',
          `${current.pid ?? ''} has this identifier, but the file ${quoted(current.file)}. To replace that, name the object by its PID.`,
          because('sheet-identifier-taken', { pid: current.pid ?? '', file: current.file }),
        ),
      );
    if (current)
      plan.before = Object.fromEntries(Object.entries(current).filter(([column]) => column in plan.changes));
    return plan;
  }

  /** Until its file has come, the model of a new object is not known, so any model's fields will do. */
  private emptyDescription({ model }: Cells): Description {
    const fields = this.models.find(model ?? '')?.fields ?? this.models.fields();
    return { fields, record: {}, privateRecord: {}, label: '' };
  }

  private async checkWhole(plan: RowPlan, cells: Cells): Promise<void> {
    const { view, changes } = plan;
    const fault = (column: Column, message: string, cause: Cause) =>
      plan.faults.push(rowFault(column, message, because(cause)));
    const isHidden =
      (changes.access ?? (view?.object.record.private && !cells.access ? 'hidden' : cells.access)) ===
      'hidden';
    if (isHidden && cells['embargo date'])
      fault('embargo date', 'A hidden object takes no embargo.', 'sheet-hidden-embargo');
    if (Date.parse(changes['embargo date'] ?? '') <= Date.now())
      fault('embargo date', 'That day has come already, so it would be open at once.', 'sheet-embargo-past');
    if (
      changes.link &&
      (view ? !view.object.record.datastreams.some(({ id }) => id === 'LINK') : changes.file)
    )
      fault(
        'link',
        'Only a Resource has a link. Beside a file, an address goes in see-also.',
        'sheet-link-unwanted',
      );
    if (changes.access === 'embargo') {
      if (!cells['embargo date'])
        fault('embargo date', 'An embargo needs the day on which it ends.', 'sheet-embargo-without-day');
      changes.access = 'restricted';
    }
    // With an embargo, "open" means open from then on.
    if (cells['embargo date'] && view?.object.record.private) changes.access = 'restricted';
    else if (cells['embargo date']) delete changes.access;
    if (!view && !cells.pid && !changes.file && !cells.title && !cells.link)
      fault('title', 'The row needs a file or a title.', 'sheet-title-needed');
    if (!view) {
      const octets =
        changes.model === undefined ? undefined : this.models.named(changes.model).datastreams.OCTETS?.occurs;
      if (octets === '0' && changes.file)
        fault('file', `A ${changes.model ?? ''} has no file of its own.`, 'sheet-file-unwanted');
      if (octets?.startsWith('1') && !changes.file && changes.state !== 'Inactive')
        fault('file', `A ${changes.model ?? ''} needs a file.`, 'sheet-file-needed');
      return;
    }
    const { record } = view.object;
    if (changes.model)
      fault(
        'model',
        `${record.pid} has the model ${record.model}, which cannot be changed.`,
        'sheet-model-fixed',
      );
    if (record.state !== 'Deleted' && Object.keys(changes).length > 0)
      await noting(plan, 'pid', () => demandForCells(view, changes));
  }
}

/** So that the check before a run refuses what the commit would. */
function demandForCells(view: ObjectView, changes: Cells): void {
  view.demand('edit');
  if (changes.access !== undefined || changes['embargo date'] !== undefined) view.demand('prepare');
  if (changes.state !== undefined) view.demand('publish');
}

function openings(changes: Cells, current: Cells): RowPlan['faults'] {
  const wanted = changes['embargo date'];
  const present = current['embargo date'];
  const opens = {
    access: changes.access === 'open' || (current.access === 'hidden' && changes.access !== undefined),
    'embargo date':
      current.access === 'restricted' && wanted && (!present || Date.parse(wanted) < Date.parse(present)),
    state: changes.state === 'Active',
  };
  const message = `It would open ${current.pid ?? ''}, which is closed now. If that is meant, allow it with --may-open.`;
  return COLUMNS.filter((column) => (opens as Record<string, unknown>)[column]).map((column) =>
    rowFault(column, message, because('sheet-would-open', { pid: current.pid ?? '' })),
  );
}

function withDefaults(cells: Cells, defaults: Cells): Cells {
  const hasOwnRights = Boolean(cells.access) || Boolean(cells['embargo date']);
  const usable = Object.entries(defaults).filter(
    ([column]) => !hasOwnRights || !['access', 'embargo date'].includes(column),
  );
  return Object.fromEntries([...usable, ...Object.entries(cells)].filter(([, cell]) => cell));
}
