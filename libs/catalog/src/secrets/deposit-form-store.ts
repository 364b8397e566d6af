import type { DepositForm, DepositFormSummary } from '@scrinium/model';
import type { Database } from '../database.js';
import { DepositFormRow } from './entities.js';

export class DepositFormStore {
  constructor(private readonly database: Database) {}

  /** The one that was saved last comes first. */
  async list(owner: string, finished: boolean): Promise<DepositFormSummary[]> {
    return this.database.read.find(DepositFormRow, {
      select: {
        owner: true,
        id: true,
        title: true,
        files: true,
        finished: true,
        revision: true,
        modified: true,
      },
      where: { owner, finished },
      order: { modified: 'DESC', id: 'ASC' },
    });
  }

  async find(owner: string, id: string): Promise<DepositForm | undefined> {
    return (await this.database.read.findOneBy(DepositFormRow, { owner, id })) ?? undefined;
  }

  /** False, and nothing is saved, unless the stored revision is the one before. Before the first there is none. */
  async save(form: DepositForm): Promise<boolean> {
    const { owner, id, revision } = form;
    return this.database.write(async (manager) => {
      if (revision > 1)
        return Boolean(
          (await manager.update(DepositFormRow, { owner, id, revision: revision - 1 }, form)).affected,
        );
      if (await manager.existsBy(DepositFormRow, { owner, id })) return false;
      await manager.insert(DepositFormRow, form);
      return true;
    });
  }

  /** Without an id, all of the owner's. */
  async remove(owner: string, id?: string): Promise<void> {
    await this.database.write((manager) =>
      manager.delete(DepositFormRow, { owner, ...(id !== undefined && { id }) }),
    );
  }
}
