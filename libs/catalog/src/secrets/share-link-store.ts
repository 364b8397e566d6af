import type { ShareLink } from '@scrinium/model';
import { type EntityManager, LessThan } from 'typeorm';
import type { Database } from '../database.js';
import { ReadCache } from '../read-cache.js';
import { ShareLinkRow } from './entities.js';

export class ShareLinkStore {
  private readonly cache: ReadCache<ShareLink>;

  constructor(private readonly database: Database) {
    this.cache = new ReadCache(database);
  }

  /** Asked for each tile of a shared picture. */
  findByHash(hash: string): Promise<ShareLink | undefined> {
    return this.cache.get(
      hash,
      async () =>
        (await this.database.read.findOneBy(ShareLinkRow, [{ hash }, { mailedHash: hash }])) ?? undefined,
    );
  }

  async find(id: string): Promise<ShareLink | undefined> {
    return (await this.database.read.findOneBy(ShareLinkRow, { id })) ?? undefined;
  }

  /** The latest comes first. */
  list(pid: string): Promise<ShareLink[]> {
    return this.database.read.find(ShareLinkRow, { where: { pid }, order: { created: 'DESC', id: 'ASC' } });
  }

  /** Also forgets the object's links that have expired. */
  async add(link: ShareLink): Promise<void> {
    await this.write(async (manager) => {
      await manager.delete(ShareLinkRow, { pid: link.pid, expires: LessThan(link.created) });
      await manager.insert(ShareLinkRow, link);
    });
  }

  async setMailedHash(id: string, mailedHash: string): Promise<void> {
    await this.write((manager) => manager.update(ShareLinkRow, { id }, { mailedHash }));
  }

  /** False if there was none. */
  async remove(which: { pid: string; id?: string } | { createdBy: string }): Promise<boolean> {
    return Boolean((await this.write((manager) => manager.delete(ShareLinkRow, which))).affected);
  }

  private write<T>(work: (manager: EntityManager) => Promise<T>): Promise<T> {
    return this.database.write(work, { onVisible: () => this.cache.forget('all') });
  }
}
