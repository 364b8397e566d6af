import type { Catalog, Secrets } from '@scrinium/catalog';
import {
  type Account,
  type Action,
  localGrantsOf,
  type Mail,
  may,
  type Notification,
  notificationIn,
  notificationKey,
  ownHomeOf,
  pidInUrl,
  type RoleGrant,
  roleSourcesOf,
  type Standing,
  type StoredObject,
  viewerOf,
  yieldIfBusy,
} from '@scrinium/model';
import { digestOf } from '@scrinium/ocfl';
import type { Access } from '../core/access/access.js';
import { standingOf } from '../core/access/standing.js';
import { nameOf } from '../platform/ids.js';
import type { Outbox } from '../platform/outbox.js';

/** A dying disk fails many objects, so admins get one mail for all that this time has brought. */
const FIXITY_PAUSE_MS = 60 * 60 * 1000;
const FIXITY_FACT = 'fixity mailed';

type About<Subject> = Extract<Notification, { about: Subject }>;
type Send = (accounts: Account[], content: Content, language?: string) => Promise<boolean>;
type Content = Pick<Mail, 'kind' | 'values' | 'target'>;

/** Works out who is to be told of something, and puts their mail in the outbox. Nobody is told of what they may not see. */
export class Notifier {
  constructor(
    private readonly catalog: Catalog,
    private readonly secrets: Secrets,
    private readonly access: Access,
    private readonly outbox: Outbox,
  ) {}

  /** The task. */
  async run(key: string): Promise<void> {
    if (!this.outbox.isOn) return;
    const notification = notificationIn(key);
    const send = (accounts: Account[], content: Content, language = '') =>
      this.outbox.add(
        accounts
          .filter(({ email, disabled }) => email !== '' && !disabled)
          .map((account) => ({
            id: digestOf(`${key} ${account.username}`, 'sha256').slice(0, 32),
            to: account.email,
            language: language || (account.language ?? ''),
            ...content,
          })),
      );
    switch (notification.about) {
      case 'review':
        return this.ofReview(notification, send);
      case 'role':
        return this.ofRole(notification, send);
      case 'hold':
        return this.ofHold(notification, send);
      case 'request':
        return this.ofRequest(notification, send);
      case 'password':
        return this.ofPassword(notification, send);
      case 'fixity':
        return this.ofFixity(send);
    }
  }

  /** The key of the notification of damage, if there is some that admins have not been told of. */
  async findDue(): Promise<string[]> {
    if (!this.outbox.isOn) return [];
    const mailed = (await this.catalog.facts.get(FIXITY_FACT)) ?? '';
    if (Date.now() - Date.parse(mailed) < FIXITY_PAUSE_MS) return [];
    return (await this.catalog.archived.countFailedAfter(mailed)) > 0
      ? [notificationKey({ about: 'fixity' })]
      : [];
  }

  private async ofReview({ pid, time }: About<'review'>, send: Send): Promise<void> {
    const object = await this.access.find(pid);
    const steps = object?.record.review ?? [];
    const step = steps.find((one) => one.time === time);
    if (!object || !step) return;
    const standing = await standingOf(object, this.access.find);
    const isForCurators = step.action === 'submit' || step.action === 'withdraw';
    const submitter =
      steps.findLast((one) => one.action === 'submit' && one.time < time)?.by ?? object.record.owner;
    const readers = isForCurators
      ? await this.whoMay('publish', standing, curatorsOf(ownHomeOf(standing)?.line ?? []))
      : await this.whoMay(
          'inspect',
          standing,
          [object.record.owner, submitter].map((value) => ({ kind: 'user', value })),
        );
    await send(
      readers.filter(({ username }) => username !== step.by),
      {
        kind: step.action,
        values: { title: object.record.label, by: await this.fullNameOf(step.by), note: step.note ?? '' },
        target: { path: isForCurators ? 'reviews' : `detail/${pidInUrl(pid)}` },
      },
    );
  }

  private async ofRole({ pid, username, by }: About<'role'>, send: Send): Promise<void> {
    const object = await this.access.find(pid);
    const grant =
      object && localGrantsOf(object.record).find(({ kind, value }) => kind === 'user' && value === username);
    if (!grant || username === by) return;
    await send(await this.whoMay('see', await standingOf(object, this.access.find), [grant]), {
      kind: 'role',
      values: { title: object.record.label, by: await this.fullNameOf(by), role: grant.role },
      target: { path: `detail/${pidInUrl(pid)}` },
    });
  }

  private async ofHold({ pid }: About<'hold'>, send: Send): Promise<void> {
    const { hold, owner } = (await this.access.find(pid))?.record ?? {};
    if (!hold || owner === undefined || owner === hold.by) return;
    await send(await this.catalog.accounts.named('user', owner), {
      kind: 'hold',
      values: { pid, note: hold.reason },
      target: { path: 'my' },
    });
  }

  private async ofRequest({ id }: About<'request'>, send: Send): Promise<void> {
    const request = await this.secrets.accessRequests.find(id);
    const object = request?.state === 'waiting' ? await this.access.find(request.pid) : undefined;
    if (!request || !object) return;
    const standing = await standingOf(object, this.access.find);
    await send(await this.whoMay('share', standing, curatorsOf([object, ...roleSourcesOf(standing)])), {
      kind: 'request',
      values: { title: object.record.label, email: request.email, note: request.reason },
      target: { path: 'requests' },
    });
  }

  /** An account that signs in only through the provider gets none, or it could go on after the provider has dropped it. */
  private async ofPassword({ name, language }: About<'password'>, send: Send): Promise<void> {
    for await (const account of this.catalog.accounts.all()) {
      const { username, email, emailUnverified, identity } = account;
      if (emailUnverified || (username !== name && email.toLowerCase() !== name.toLowerCase())) continue;
      if (identity !== undefined && (await this.secrets.passwordHash(username)) === undefined) continue;
      await send(
        [account],
        { kind: 'password', values: { username }, target: { passwordOf: username } },
        language,
      );
    }
  }

  private async ofFixity(send: Send): Promise<void> {
    const began = new Date(Date.now()).toISOString();
    const { items, total } = await this.catalog.archived.failures({ limit: 10 });
    const admins: Account[] = [];
    for await (const account of this.catalog.accounts.all()) if (account.admin) admins.push(account);
    const names = items.map(({ id }) => nameOf(id)).join(', ') + (total > items.length ? ', …' : '');
    if (total > 0)
      await send(admins, {
        kind: 'fixity',
        values: { count: total, names },
        target: { path: 'admin/preservation' },
      });
    await this.catalog.facts.set(FIXITY_FACT, began);
  }

  /** Of the accounts that answer to these names, those that hold the action. */
  private async whoMay(
    action: Action,
    standing: Standing,
    names: Pick<RoleGrant, 'kind' | 'value'>[],
  ): Promise<Account[]> {
    const accounts = new Map<string, Account>();
    for (const { kind, value } of names) {
      await yieldIfBusy();
      for (const account of await this.catalog.accounts.named(kind, value))
        accounts.set(account.username, account);
    }
    return [...accounts.values()].filter((account) => may(viewerOf(account), action, standing));
  }

  private async fullNameOf(username: string): Promise<string> {
    return (await this.catalog.accounts.find(username))?.name || username;
  }
}

function curatorsOf(objects: StoredObject[]): Pick<RoleGrant, 'kind' | 'value'>[] {
  return objects.flatMap(({ record }) => [
    { kind: 'user', value: record.owner } as const,
    ...localGrantsOf(record).filter(({ role }) => role === 'curator'),
  ]);
}
