// What one row would do, and all that is wrong with it.
import type { Cells } from '@scrinium/exchange';
import { type Explanation, type FieldChange, type Refusal, refusalOf, ScriniumError } from '@scrinium/model';
import type { ObjectView } from '../../core/access/object-view.js';

export interface RowPlan {
  /** The object that the row stands for, if it exists. */
  view: ObjectView | undefined;
  /** The cells that would change something, in their plain form. */
  changes: Cells;
  /** What those do to the description. */
  fieldChanges: FieldChange[];
  /** Whether the row names the file that the object has, which then need not be sent. */
  hasFile: boolean;
  /** The object's present cells, for the columns that would change. */
  before?: Cells;
  faults: RowFault[];
}

export type RowFault = Refusal & { column: string };

export function rowFault(column: string, message: string, facts: Explanation): RowFault {
  return { column, code: 'invalid-sheet', message, ...facts };
}

export async function noting(plan: RowPlan, column: string, work: () => unknown): Promise<void> {
  try {
    await work();
  } catch (error) {
    if (!(error instanceof ScriniumError)) throw error;
    plan.faults.push({ column, ...refusalOf(error) });
  }
}

/** Whether a row changes anything besides its file and its lists, whose changes the cells alone do not show. */
export function changesObject({ changes }: RowPlan): boolean {
  return Object.keys(changes).some((column) => !['file', 'collection', 'container'].includes(column));
}
