import { randomUUID } from 'node:crypto';
import type { Secrets } from '@scrinium/catalog';
import {
  type AccessRequest,
  type Account,
  because,
  type Caller,
  type Page,
  type PageRequest,
  pidInUrl,
  quoted,
  ScriniumError,
  slicePage,
  yieldIfBusy,
} from '@scrinium/model';
import type { Outbox } from '../../platform/outbox.js';
import type { Access } from '../access/access.js';
import { Throttle, tooMany } from '../accounts/throttle.js';
import type { IssuedLink, ShareLinks } from './share-links.js';

const HOUR_MS = 60 * 60 * 1000;
const DAY_MS = 24 * HOUR_MS;
const MAX_WAITING_PER_OBJECT = 200;
const LINK_DAYS = 30;
/** They hold people's addresses, so they are not kept for ever. */
const KEPT_DAYS = 365;

export type Asking = Pick<AccessRequest, 'name' | 'email' | 'reason' | 'language'>;

export interface Decision {
  action: 'grant' | 'decline';
  note?: string | undefined;
  expires?: string | undefined;
}

/** A request with its object's label. */
export type ListedRequest = AccessRequest & { label: string };

/** Visitors' requests to read restricted objects, and their curators' answers. */
export class AccessRequests {
  private readonly perAddress = new Throttle(10, HOUR_MS, 'requests');

  constructor(
    private readonly store: Secrets['accessRequests'],
    private readonly access: Access,
    private readonly shareLinks: ShareLinks,
    private readonly outbox: Outbox,
  ) {}

  /** Nothing is mailed to the address that is given, as anybody can give anybody's. */
  async ask(caller: Caller, pid: string, asking: Asking, address: string): Promise<void> {
    const view = await this.access.view(caller, pid);
    if (!view.takesRequests)
      throw new ScriniumError(
        'forbidden',
        `${pid} takes no requests for access.`,
        because('requests-closed'),
      );
    this.perAddress.check(address);
    this.perAddress.charge(address);
    await this.store.removeOlderThan(new Date(Date.now() - KEPT_DAYS * DAY_MS).toISOString());
    const waiting = await this.store.list(pid, 'waiting');
    if (waiting.length >= MAX_WAITING_PER_OBJECT) throw tooMany('requests', DAY_MS);
    // A repeat gets the same answer, so that nobody learns who has asked.
    if (waiting.some(({ email, reason }) => email === asking.email && reason === asking.reason)) return;
    const id = randomUUID();
    await this.store.add({
      id,
      pid,
      ...asking,
      created: new Date(Date.now()).toISOString(),
      state: 'waiting',
      decided: null,
      decidedBy: null,
    });
    await this.outbox.notify({ about: 'request', id });
  }

  /** Those for objects that the caller may share: waiting ones oldest first, and the others latest first. */
  async list(
    caller: Account,
    query: PageRequest & { state: AccessRequest['state']; pid?: string | undefined },
  ): Promise<Page<ListedRequest>> {
    const requests: ListedRequest[] = [];
    for (const pid of query.pid === undefined ? await this.store.pids(query.state) : [query.pid]) {
      await yieldIfBusy();
      const view = await this.access.viewIfVisible(caller, pid);
      if (!view?.may('share')) continue;
      for (const request of await this.store.list(pid, query.state))
        requests.push({ ...request, label: view.object.record.label });
    }
    requests.sort((a, b) => (a.created + a.id < b.created + b.id ? -1 : 1));
    return slicePage(query.state === 'waiting' ? requests : requests.reverse(), query);
  }

  async decide(
    caller: Account,
    id: string,
    { action, note = '', expires }: Decision,
  ): Promise<{ request: ListedRequest; link?: IssuedLink | undefined; isMailed: boolean }> {
    const request = await this.store.find(id);
    const view = request && (await this.access.viewIfVisible(caller, request.pid));
    if (!request || !view?.may('share'))
      throw new ScriniumError('not-found', `You have no request ${quoted(id)} to decide.`);
    const { pid, email, language } = request;
    const { label } = view.object.record;
    const until = expires ?? new Date(Date.now() + LINK_DAYS * DAY_MS).toISOString();
    const link =
      action === 'grant'
        ? await this.shareLinks.create(caller, pid, { label: email, expires: until, onlyReads: true })
        : undefined;
    const decision = {
      state: link ? 'granted' : 'declined',
      decided: new Date(Date.now()).toISOString(),
      decidedBy: caller.username,
    } as const;
    if (!(await this.store.decide(id, decision))) {
      if (link) await this.shareLinks.revoke(caller, pid, link.link.id);
      throw new ScriniumError(
        'conflict',
        'The request has been decided already.',
        because('request-decided'),
      );
    }
    const isMailed = await this.outbox.add([
      {
        id,
        to: email,
        language,
        kind: link ? 'request-granted' : 'request-declined',
        values: { title: label, note, until: Date.parse(until) },
        target: link ? { shareLink: link.link.id } : { path: `detail/${pidInUrl(pid)}` },
      },
    ]);
    return { request: { ...request, ...decision, label }, link, isMailed };
  }
}
