import type { RegistrationStatus, RegistrationType } from '@scrinium/model';
import { LessThanOrEqual } from 'typeorm';
import type { Database } from '../database.js';
import { RegistrationStatusRow } from './entities.js';

type Key = Pick<RegistrationStatus, 'pid' | 'type'>;

const UNSENT = { accepted: null, refused: null, state: null, error: null, time: null, due: null };
const DUE_AT_ONCE = 100;

/** What DataCite and the Handle server were last told. Without it, everything is sent once more. */
export class RegistrationStore {
  constructor(private readonly database: Database) {}

  async find({ pid, type }: Key): Promise<RegistrationStatus> {
    const row = await this.database.read.findOneBy(RegistrationStatusRow, { pid, type });
    return row ?? { pid, type, ...UNSENT };
  }

  async save(status: RegistrationStatus): Promise<void> {
    await this.database.write((manager) => manager.upsert(RegistrationStatusRow, status, ['pid', 'type']));
  }

  /** Has a refused request sent again. */
  async forgetRefusal({ pid, type }: Key): Promise<void> {
    await this.database.write((manager) =>
      manager.update(RegistrationStatusRow, { pid, type }, { refused: null }),
    );
  }

  async dueBy(type: RegistrationType, time: string): Promise<string[]> {
    const rows = await this.database.read.find(RegistrationStatusRow, {
      where: { type, due: LessThanOrEqual(time) },
      take: DUE_AT_ONCE,
    });
    return rows.map(({ pid }) => pid);
  }
}
