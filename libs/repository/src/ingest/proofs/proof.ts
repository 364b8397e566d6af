import { TemporaryMap } from '@scrinium/exchange';
import {
  type Counts,
  DIFFERENCE_KINDS,
  type Difference,
  type DifferenceKind,
  isExcused,
  together,
} from './difference.js';
import type { Proved } from './object-proof.js';

/** What was compared with what, and when. */
export interface ProofFacts {
  source: { name: string; kind: string; path: string };
  repository: { name: string; place: string; version: string };
  started: string;
  ended: string;
  /** The objects whose bytes and descriptions an earlier, stopped run compared, and when that began. */
  resumed: { objects: number; since?: string | undefined };
  notes: string[];
}

export interface Totals {
  /** Each is counted once, under its gravest difference. */
  objects: Record<'total' | 'same' | DifferenceKind, number>;
  differences: Record<DifferenceKind, number>;
  compared: Counts;
}

const none = () =>
  Object.fromEntries(DIFFERENCE_KINDS.map((kind) => [kind, 0])) as Record<DifferenceKind, number>;

/** Sorts `demo:9` before `demo:10`. */
const naturalKeyOf = (text: string): string => text.replace(/\d+/g, (digits) => digits.padStart(12, '0'));

/** The differences that a proof has found. They are on disk, in the order of the report. */
export class Proof {
  readonly totals: Totals = {
    objects: { total: 0, same: 0, ...none() },
    differences: none(),
    compared: together([]).counts,
  };
  private readonly sorted = new Map(DIFFERENCE_KINDS.map((kind) => [kind, new TemporaryMap<Difference>()]));
  private readonly reasons = new TemporaryMap<number>();

  get hasPassed(): boolean {
    return DIFFERENCE_KINDS.every((kind) => isExcused(kind) || this.totals.differences[kind] === 0);
  }

  add({ differences, counts }: Pick<Proved, 'differences' | 'counts'>): void {
    const { totals } = this;
    totals.objects.total++;
    totals.objects[DIFFERENCE_KINDS.find((kind) => differences.some((one) => one.kind === kind)) ?? 'same']++;
    totals.compared = together(
      [totals.compared, counts].map((one) => ({ findings: [], counts: one })),
    ).counts;
    for (const difference of differences) {
      const { kind, object, reason = '' } = difference;
      const number = ++totals.differences[kind];
      const group = isExcused(kind) ? reason : '';
      this.sorted.get(kind)?.set(`${group}\u0001${naturalKeyOf(`${object} ${number}`)}`, difference);
      if (isExcused(kind)) this.reasons.set(`${kind} ${reason}`, this.countOf(kind, reason) + 1);
    }
  }

  /** By object. Those that an import declared come by their reasons first. */
  differences(kind: DifferenceKind): Iterable<Difference> {
    return this.sorted.get(kind)?.values() ?? [];
  }

  /** How many differences of a kind have this reason. */
  countOf(kind: DifferenceKind, reason: string): number {
    return this.reasons.get(`${kind} ${reason}`) ?? 0;
  }
}
