import type { UninterpretedCounts } from './uninterpreted.js';

export const OUTCOMES = ['created', 'updated', 'unchanged', 'skipped', 'failed'] as const;

/** How one item of an ingest or an import went. */
export interface ItemReport {
  source: string;
  outcome: (typeof OUTCOMES)[number];
  /** In a sheet. */
  row?: number;
  column?: string;
  pid?: string | undefined;
  model?: string | undefined;
  reason?: string | undefined;
  /** Why it arrived restricted. */
  restricted?: string[] | undefined;
  warnings?: string[] | undefined;
}

/** `surveyed` and `item` throw to stop the run; the items in hand are finished first. */
export interface RunObserver {
  surveyed(count: number): void;
  begin(total: number): void;
  item(report: ItemReport): void;
  note(text: string): void;
  /** Of an import: what it keeps without understanding it. */
  uninterpreted(counts: UninterpretedCounts): void;
}
