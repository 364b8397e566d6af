import type { Catalog, Secrets } from '@scrinium/catalog';
import {
  LAST_RETRY_MS,
  messageOf,
  type RegistrationStatus,
  type RegistrationType,
  SYSTEM_USER,
} from '@scrinium/model';
import { digestOf } from '@scrinium/ocfl';
import type { Access } from '../../core/access/access.js';
import type { ObjectView } from '../../core/access/object-view.js';
import type { Archive } from '../../core/archive/archive.js';
import type { Minter } from '../../core/objects/minter.js';
import type { RegistrationRules } from '../../core/writes/registration-rules.js';
import { UnitOfWork } from '../../core/writes/unit-of-work.js';
import { objectId } from '../../platform/ids.js';
import { RetryLater } from '../../platform/tasks/tasks.js';
import type { Listings } from './listings.js';
import type { Registrar, Update } from './registrar.js';
import { ServiceError } from './service-client.js';

/** An answer can call for another request: one to learn the state, one to register, and one to hide. */
const MAX_REQUESTS = 3;

interface Parts {
  archive: Archive;
  access: Access;
  catalog: Catalog;
  store: Secrets['registrations'];
  minter: Minter;
  rules: RegistrationRules;
  listings: Listings;
  /** Names the settings and the release that shape what is sent. */
  setup: string;
}

/** The task of one type of identifier: it brings the service in line with the object as it is now. */
export class RegistrationSync {
  private hasComparedSetup = false;

  constructor(
    private readonly type: RegistrationType,
    private readonly registrar: Registrar | undefined,
    private readonly parts: Parts,
  ) {}

  /** The objects whose embargo has ended. After a change of the setup, it queues all. */
  async findDue(): Promise<string[]> {
    const { type, registrar } = this;
    const { catalog, store, setup } = this.parts;
    if (!this.hasComparedSetup && (await catalog.registrations.exist(type))) {
      const fact = `${type} setup`;
      const present = registrar ? digestOf(`${registrar.url} ${setup}`, 'sha256') : 'off';
      if ((await catalog.facts.get(fact)) !== present) {
        await catalog.registrations.queueAll(type);
        await catalog.facts.set(fact, present);
      }
    }
    this.hasComparedSetup = true;
    return registrar ? store.dueBy(type, new Date(Date.now()).toISOString()) : [];
  }

  async run(pid: string, signal: AbortSignal): Promise<void> {
    const { type, registrar } = this;
    const { store, minter, listings } = this.parts;
    await this.registerIfPublic(pid);
    for (let count = 0; registrar && count < MAX_REQUESTS; count++) {
      const stored = await store.find({ pid, type });
      const view = await this.visitorsView(pid);
      const registration = view && minter.find(type, view.object.record);
      const listing = registration && listings.of(view, registration);
      const openFrom = listing?.phase === 'public' ? view?.openFrom : undefined;
      const status = { ...stored, due: openFrom ? new Date(openFrom).toISOString() : null };
      if (status.due !== stored.due) await store.save(status);
      const update = listing && (await registrar.updateFor(listing, status.state));
      const digest = update && digestOf(JSON.stringify([registrar.url, update.content]), 'sha256');
      if (!update || !digest || digest === status.accepted) {
        if (status.error !== null) await store.save({ ...status, error: null, refused: null });
        return;
      }
      await this.send(update, digest, status, signal);
    }
  }

  private async send(update: Update, digest: string, status: RegistrationStatus, signal: AbortSignal) {
    const { catalog, store } = this.parts;
    const pauseFact = `${this.type} paused until`;
    // A change or a rebuild starts the task afresh. Only a retry, each hour or by an admin, repeats what was refused.
    if (digest === status.refused && !(await catalog.tasks.find(this.type, status.pid))?.attempts)
      throw RetryLater.failed(status.error ?? '');
    const pausedMs = Date.parse((await catalog.facts.get(pauseFact)) ?? '') - Date.now();
    if (pausedMs > 0 && pausedMs <= LAST_RETRY_MS)
      throw new RetryLater('The service is busy, and has asked for a pause.', undefined, pausedMs);
    // If the answer is lost, the service has either this request or the last.
    const unsure = { ...status, accepted: null, refused: null };
    if (status.accepted !== null) await store.save(unsure);
    try {
      const state = await update.send(signal);
      await store.save({ ...unsure, accepted: digest, state, error: null, time: new Date().toISOString() });
    } catch (error) {
      if (!(error instanceof ServiceError)) throw error;
      const { kind, waitMs } = error;
      const refused = kind === 'refused' ? digest : null;
      await store.save({ ...unsure, refused, error: messageOf(error), time: new Date().toISOString() });
      if (waitMs) await catalog.facts.set(pauseFact, new Date(Date.now() + waitMs).toISOString());
      throw refused ? RetryLater.failed(error.message) : new RetryLater(error.message, undefined, waitMs);
    }
  }

  /** For an object that has become public without a version of its own, as with its Container. */
  private async registerIfPublic(pid: string): Promise<void> {
    const { archive, minter, rules } = this.parts;
    const isDue = async () => {
      const view = await this.visitorsView(pid);
      const own = view && minter.find(this.type, view.object.record);
      return own !== undefined && own.registered === undefined && view?.isPublic('see');
    };
    if (!(await isDue())) return;
    await archive.withLock([objectId(pid)], async (locked) => {
      if (!(await isDue())) return;
      const unit = new UnitOfWork(archive, locked, SYSTEM_USER);
      rules.registerReserved(await unit.draft(pid));
      await unit.commit('Registered its reserved identifiers, as it has become public');
    });
  }

  private async visitorsView(pid: string): Promise<ObjectView | undefined> {
    const { catalog, access } = this.parts;
    const object = await catalog.objects.findUncached(pid);
    return object && access.viewOf(undefined, object);
  }
}
