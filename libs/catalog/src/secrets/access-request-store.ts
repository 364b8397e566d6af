import type { AccessRequest } from '@scrinium/model';
import { LessThan } from 'typeorm';
import type { Database } from '../database.js';
import { sql } from '../sql.js';
import { AccessRequestRow } from './entities.js';

export class AccessRequestStore {
  constructor(private readonly database: Database) {}

  async find(id: string): Promise<AccessRequest | undefined> {
    return (await this.database.read.findOneBy(AccessRequestRow, { id })) ?? undefined;
  }

  /** The objects that have requests in this state. */
  async pids(state: AccessRequest['state']): Promise<string[]> {
    const query = 'SELECT DISTINCT pid FROM access_request WHERE state = :state';
    return (await sql<{ pid: string }>(this.database.read, query, { state })).map(({ pid }) => pid);
  }

  list(pid: string, state: AccessRequest['state']): Promise<AccessRequest[]> {
    return this.database.read.findBy(AccessRequestRow, { pid, state });
  }

  async add(request: AccessRequest): Promise<void> {
    await this.database.write((manager) => manager.insert(AccessRequestRow, request));
  }

  /** False, and nothing changes, unless it is still waiting. */
  async decide(
    id: string,
    decision: Pick<AccessRequest, 'state' | 'decided' | 'decidedBy'>,
  ): Promise<boolean> {
    const { affected } = await this.database.write((manager) =>
      manager.update(AccessRequestRow, { id, state: 'waiting' }, decision),
    );
    return Boolean(affected);
  }

  async removeOf(pid: string): Promise<void> {
    await this.database.write((manager) => manager.delete(AccessRequestRow, { pid }));
  }

  async removeOlderThan(time: string): Promise<void> {
    await this.database.write((manager) => manager.delete(AccessRequestRow, { created: LessThan(time) }));
  }
}
