import { hash, randomBytes } from 'node:crypto';
import { containersOf, dayOf, hidesMembers, isConcealed, isDraft, type ObjectRecord } from '@scrinium/model';
import type { ObjectView } from '../../core/access/object-view.js';
import type { ContentModels } from '../../core/models/content-models.js';
import { AGENT_LENGTH, type Agents } from './agents.js';
import type { CountBuffer } from './count-buffer.js';
import { RecentUses } from './recent-uses.js';
import type { Use } from './uses.js';

const PSEUDONYM_LENGTH = 12;

const METRICS_OF = {
  view: { person: 'views', unique: 'uniqueViews', machine: 'machineViews' },
  download: { person: 'downloads', unique: 'uniqueDownloads', machine: 'machineDownloads' },
} as const;

/** Where a request came from. None of it is kept. */
export interface Origin {
  username: string | undefined;
  address: string;
  agent: string;
}

/** Somebody whose use counts. */
export interface Visitor {
  /** A hash with a salt that never leaves this process. */
  pseudonym: string;
  kind: 'person' | 'machine';
}

/** Counts views and downloads, as COUNTER's code of practice for research data says. */
export class Counter {
  private readonly salt = randomBytes(16).toString('base64');
  private readonly recent = new RecentUses();

  constructor(
    readonly isOn: boolean,
    private readonly agents: Agents,
    private readonly models: ContentModels,
    private readonly buffer: CountBuffer,
  ) {}

  /** Undefined for a robot. */
  identify({ username, address, agent: whole }: Origin): Visitor | undefined {
    const agent = whole.slice(0, AGENT_LENGTH);
    const kind = this.agents.kindOf(agent);
    if (kind === 'robot') return undefined;
    const who = `${this.salt} ${kind} ${username ?? `@${address} ${agent}`}`;
    return { pseudonym: hash('sha256', who, 'base64').slice(0, PSEUDONYM_LENGTH), kind };
  }

  /** For a request that has succeeded. It is called for each tile, so it waits for nothing. */
  count(view: ObjectView, use: Use, { pseudonym, kind }: Visitor): void {
    if (isDraft(view)) return;
    const book = this.bookOf(view);
    const { pid } = book ?? view.object.record;
    const what = `${pseudonym} ${use.kind} ${pid}`;
    const now = Date.now();
    const file = book ? '' : (use.file ?? '');
    if (!this.recent.isNew(`${what} ${file}`, use.isPiece || book !== undefined, now)) return;
    const metrics = METRICS_OF[use.kind];
    const day = dayOf(now);
    this.buffer.add(pid, day, metrics[kind]);
    if (kind === 'person' && this.recent.isFirstInSession(what, now))
      this.buffer.add(pid, day, metrics.unique);
  }

  /** The Book that a page counts for. A page that is hidden from the Book's readers counts for itself. */
  bookOf(view: ObjectView): ObjectRecord | undefined {
    const containers = containersOf(view).map(({ record }) => record);
    const book = containers.find((record) => this.models.of(record).lineage.includes('Book'));
    const { record } = view.object;
    return book && !isConcealed(record) && !hidesMembers(record) ? book : undefined;
  }

  /** Stores what is still in memory. */
  close(): Promise<void> {
    return this.buffer.close();
  }
}
