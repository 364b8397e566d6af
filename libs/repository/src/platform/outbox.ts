import type { Secrets } from '@scrinium/catalog';
import { type Mail, type Notification, notificationKey } from '@scrinium/model';
import type { Tasks } from './tasks/tasks.js';

/** How often the outbox is searched for mail whose task a rebuild has lost. */
const SEARCH_MS = 10 * 60 * 1000;

/** Takes mail from any layer. Tasks of the layer `publish` send it. Without a mail server it takes none. */
export class Outbox {
  private searchedAt = -Infinity;

  constructor(
    readonly store: Secrets['outbox'],
    private readonly tasks: Tasks,
    readonly isOn: boolean,
  ) {}

  /** Whether they will be sent. */
  async add(mails: Mail[]): Promise<boolean> {
    if (!this.isOn) return false;
    await this.store.add(mails);
    for (const { id } of mails) await this.tasks.queue('mail', id);
    return true;
  }

  /** For mail whose readers are yet to be found. */
  async notify(notification: Notification): Promise<void> {
    if (this.isOn) await this.tasks.queue('notify', notificationKey(notification));
  }

  /** The ids of all that waits: at the start, and then now and again. */
  async takeDue(): Promise<string[]> {
    if (!this.isOn || performance.now() - this.searchedAt < SEARCH_MS) return [];
    this.searchedAt = performance.now();
    return this.store.ids();
  }
}
