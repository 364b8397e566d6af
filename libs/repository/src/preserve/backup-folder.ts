import { readdir, readFile } from 'node:fs/promises';
import { existsSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { randomUUID } from 'node:crypto';
import { ignoreMissing, ScriniumError } from '@scrinium/model';
import { replaceFlushed } from '@scrinium/ocfl';
import { z } from 'zod';
import { readIdentity } from '../platform/repository-id.js';
import { DataFolder } from '../platform/data-folder.js';

const STATE_FILE = 'backup.json';

const stateSchema = z.object({
  format: z.literal(1),
  /** The moment that it shows; null while a run has not ended. */
  asOf: z.string().nullable(),
  /** The OCFL objects that were damaged when they were copied. */
  damaged: z.array(z.string()),
});
type State = z.infer<typeof stateSchema>;

const refusal = (message: string) => new ScriniumError('invalid-setup', message);

/** A backup is a data folder without an index. */
export class BackupFolder extends DataFolder {
  constructor(path: string) {
    super(resolve(path));
  }

  /** Refuses a folder that writing a backup of `data` would harm. */
  async mustSuit(data: DataFolder): Promise<void> {
    if (!/^\.\.($|[/\\])/.test(relative(data.path, this.path)))
      throw refusal('A backup cannot be inside the data folder.');
    if (existsSync(this.index))
      throw refusal(`${this.path} has an index, so it is a repository in use and no backup.`);
    const names = (await ignoreMissing(readdir(this.path))) ?? [];
    const ours = ['ocfl', 'staging', 'journal', 'lock', 'lost+found', '.DS_Store'];
    const isNew = names.every((name) => ours.includes(name)) && !(await this.root.exists());
    if (!isNew && !names.includes(STATE_FILE)) throw refusal(`${this.path} is neither empty nor a backup.`);
    await this.mustBeOf(data);
  }

  async mustBeOf(data: DataFolder): Promise<void> {
    const [ours, theirs] = await Promise.all(
      [data, this].map(async ({ root }) => {
        const identity = await readIdentity(root.storage);
        return identity === 'damaged' ? undefined : identity.uuid;
      }),
    );
    if (ours && theirs && ours !== theirs) throw refusal(`${this.path} is the backup of another repository.`);
  }

  async damaged(): Promise<string[]> {
    const text = await ignoreMissing(readFile(join(this.path, STATE_FILE), 'utf8'));
    try {
      return stateSchema.parse(JSON.parse(text ?? '')).damaged;
    } catch {
      return [];
    }
  }

  async saveState(state: Omit<State, 'format'>): Promise<void> {
    const bytes = Buffer.from(`${JSON.stringify({ format: 1, ...state }, null, 2)}\n`);
    await replaceFlushed(join(this.path, STATE_FILE), bytes, this.scratchFile());
  }

  scratchFile(): string {
    return join(this.staging, randomUUID());
  }
}
