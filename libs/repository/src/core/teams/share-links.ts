import { randomUUID } from 'node:crypto';
import type { Catalog, Secrets } from '@scrinium/catalog';
import {
  type Account,
  because,
  type Caller,
  mayUnlessHeld,
  quoted,
  ScriniumError,
  type ShareLink,
} from '@scrinium/model';
import type { Links } from '../../platform/links.js';
import type { Access } from '../access/access.js';
import { expiryOf, hasExpired, hashOfSecret, newSecret } from '../accounts/secret.js';

const MAX_LINKS = 1000;

export interface IssuedLink {
  link: ShareLink;
  token: string;
  url: string;
}

/** Links that make whoever has them a viewer of one object. */
export class ShareLinks {
  constructor(
    private readonly store: Secrets['shareLinks'],
    private readonly access: Access,
    private readonly catalog: Catalog,
    private readonly links: Links,
  ) {}

  /** Those that have not expired. One is not live while its maker may not share the object. */
  async list(caller: Account, pid: string): Promise<(ShareLink & { isLive: boolean })[]> {
    await this.sharable(caller, pid);
    return this.unexpiredOf(pid);
  }

  async unexpiredOf(pid: string): Promise<(ShareLink & { isLive: boolean })[]> {
    const links = [];
    for (const link of await this.store.list(pid))
      if (!hasExpired(link)) links.push({ ...link, isLive: await this.isLive(link) });
    return links;
  }

  async create(
    caller: Account,
    pid: string,
    {
      label,
      expires,
      onlyReads = false,
    }: { label: string; expires: string | undefined; onlyReads?: boolean },
  ): Promise<IssuedLink> {
    await this.sharable(caller, pid);
    if ((await this.store.list(pid)).filter((link) => !hasExpired(link)).length >= MAX_LINKS)
      throw new ScriniumError(
        'conflict',
        `${pid} has ${MAX_LINKS} share links. Revoke one first.`,
        because('too-many-links', { most: MAX_LINKS }),
      );
    const { secret: token, hash } = newSecret('shr');
    const link = {
      id: randomUUID(),
      pid,
      label,
      created: new Date(Date.now()).toISOString(),
      createdBy: caller.username,
      expires: expiryOf(expires, 'link'),
      onlyReads,
      hash,
      mailedHash: null,
    };
    await this.store.add(link);
    return { link, token, url: this.links.shared(pid, token) };
  }

  async revoke(caller: Account, pid: string, id: string): Promise<void> {
    await this.sharable(caller, pid);
    if (!(await this.store.remove({ pid, id })))
      throw new ScriniumError('not-found', `${pid} has no share link ${quoted(id)}.`);
  }

  /** A second address of a link, for a mail. Undefined if the link has ended. */
  async urlToMail(id: string): Promise<string | undefined> {
    const link = await this.store.find(id);
    if (!link || hasExpired(link)) return undefined;
    const { secret, hash } = newSecret('shr');
    await this.store.setMailedHash(id, hash);
    return this.links.shared(link.pid, secret);
  }

  /** The caller, with the link if it holds now. A token that does not is as good as none. */
  async admit(account: Account | undefined, token: string): Promise<Caller> {
    const link = await this.store.findByHash(hashOfSecret(token));
    return link && !hasExpired(link) && (await this.isLive(link))
      ? { account, link: { pid: link.pid, token, onlyReads: link.onlyReads } }
      : account;
  }

  /** A hold does not end it, so that its holder is told the reason. */
  private async isLive({ pid, createdBy }: ShareLink): Promise<boolean> {
    const maker = await this.catalog.accounts.find(createdBy);
    const object = await this.access.find(pid);
    if (!maker || maker.disabled || !object || object.record.purged) return false;
    const view = await this.access.viewOf(maker, object);
    return maker.admin || mayUnlessHeld(view.viewer, 'share', view);
  }

  private async sharable(caller: Account, pid: string): Promise<void> {
    (await this.access.view(caller, pid)).demand('share');
  }
}
