import { appendFile, chmod, stat, writeFile } from 'node:fs/promises';
import type { Token } from '@scrinium/model';
import { type FindOptionsWhere, In, LessThan, Not } from 'typeorm';
import { DamagedDatabase } from '../damage.js';
import type { Database } from '../database.js';
import { ReadCache } from '../read-cache.js';
import { Sqlite } from '../sqlite.js';
import { AccessRequestStore } from './access-request-store.js';
import { BatchStore } from './batch-store.js';
import { DepositFormStore } from './deposit-form-store.js';
import {
  AccessRequestRow,
  BatchItemRow,
  BatchRow,
  DepositFormRow,
  OcrRunRow,
  OutboxRow,
  PasswordRow,
  RegistrationStatusRow,
  ShareLinkRow,
  TokenRow,
  WebhookRow,
} from './entities.js';
import { SECRETS_MIGRATIONS } from './migrations.js';
import { OcrRunStore } from './ocr-run-store.js';
import { OutboxStore } from './outbox-store.js';
import { RegistrationStore } from './registration-store.js';
import { ShareLinkStore } from './share-link-store.js';
import { StatisticsStore } from './statistics-store.js';
import { CountWriterRow, DailyCountRow } from './statistics-tables.js';
import { WebhookStore } from './webhook-store.js';

export const SECRETS_SCHEMA = {
  entities: [
    PasswordRow,
    TokenRow,
    WebhookRow,
    DepositFormRow,
    ShareLinkRow,
    AccessRequestRow,
    OutboxRow,
    RegistrationStatusRow,
    DailyCountRow,
    CountWriterRow,
    BatchRow,
    BatchItemRow,
    OcrRunRow,
  ],
  migrations: SECRETS_MIGRATIONS,
  remedy:
    'Put back the one in a backup, or delete it to start without passwords, tokens, share links, webhooks and statistics.',
};

/** Passwords, tokens, sessions, share links, requests, mail, webhooks, deposit forms, batches, runs of OCR and statistics: what storage does not hold, and a rebuild leaves alone. */
export class Secrets {
  private readonly passwords: ReadCache<PasswordRow>;
  private readonly tokens: ReadCache<TokenRow>;

  readonly webhooks: WebhookStore;
  readonly depositForms: DepositFormStore;
  readonly shareLinks: ShareLinkStore;
  readonly accessRequests: AccessRequestStore;
  readonly outbox: OutboxStore;
  readonly registrations: RegistrationStore;
  readonly statistics: StatisticsStore;
  readonly batches: BatchStore;
  readonly ocrRuns: OcrRunStore;

  constructor(private readonly database: Database) {
    this.passwords = new ReadCache(database);
    this.tokens = new ReadCache(database);
    this.webhooks = new WebhookStore(database);
    this.depositForms = new DepositFormStore(database);
    this.shareLinks = new ShareLinkStore(database);
    this.accessRequests = new AccessRequestStore(database);
    this.outbox = new OutboxStore(database);
    this.registrations = new RegistrationStore(database);
    this.statistics = new StatisticsStore(database);
    this.batches = new BatchStore(database);
    this.ocrRuns = new OcrRunStore(database);
  }

  /** With `searchSeconds`, as in a server, reports run in threads and under that deadline. */
  static async open(file: string, searchSeconds?: number): Promise<Secrets> {
    // Made here, because SQLite would let others read it. Its side files take the same mode.
    await appendFile(file, '', { mode: 0o600 });
    await chmod(file, 0o600);
    return new Secrets(await Sqlite.open(file, SECRETS_SCHEMA, searchSeconds));
  }

  /** Throws if a file that was in use is damaged. SQLite alone would take an empty one for a new database. */
  static async demandSound(file: string): Promise<void> {
    if ((await stat(file)).size === 0) throw new DamagedDatabase(file, SECRETS_SCHEMA.remedy);
    await Sqlite.readWith(file, SECRETS_SCHEMA, (database) => database.checkNow());
  }

  /** Writes a consistent copy to a new file, while another process may be writing the original. */
  static async copy(file: string, copy: string): Promise<void> {
    await Secrets.demandSound(file);
    await writeFile(copy, '', { mode: 0o600, flag: 'wx' });
    await Sqlite.readWith(file, SECRETS_SCHEMA, (database) => database.read.query('VACUUM INTO ?', [copy]));
  }

  /** Set once they are known to be damaged. */
  get damage(): Error | undefined {
    return this.database.damage;
  }

  async isEmpty(): Promise<boolean> {
    return !(await this.database.read.exists(PasswordRow));
  }

  /** Copies all of another's into this one, which is empty. */
  async takeAll(other: Secrets): Promise<void> {
    await this.database.write(async (manager) => {
      for (const entity of SECRETS_SCHEMA.entities.filter(
        (one) => one !== DailyCountRow && one !== CountWriterRow,
      ))
        for (const row of await other.database.read.find<object>(entity)) await manager.insert(entity, row);
      await other.statistics.copyTo(manager);
    });
  }

  async passwordHash(username: string): Promise<string | undefined> {
    const load = async () => (await this.database.read.findOneBy(PasswordRow, { username })) ?? undefined;
    return (await this.passwords.get(username, load))?.hash;
  }

  /** Also ends the account's password links and sessions, but for the one with the id `keepSession`. */
  async setPasswordHash(username: string, hash: string, keepSession = ''): Promise<void> {
    const forget = () => {
      this.passwords.forget([username]);
      this.tokens.forget('all');
    };
    await this.database.write(
      async (manager) => {
        await manager.upsert(PasswordRow, { username, hash }, ['username']);
        await manager.delete(TokenRow, {
          username,
          kind: In(['session', 'password']),
          id: Not(keepSession),
        });
      },
      { onVisible: forget },
    );
  }

  async forgetAccount(username: string): Promise<void> {
    await this.database.write((manager) => manager.delete(PasswordRow, { username }), {
      onVisible: () => this.passwords.forget([username]),
    });
    await this.deleteTokens({ username });
    await this.depositForms.remove(username);
    await this.batches.removeOf(username);
    await this.ocrRuns.remove({ owner: username });
    await this.shareLinks.remove({ createdBy: username });
  }

  async findToken(hash: string): Promise<Token | undefined> {
    return this.tokens.get(
      hash,
      async () => (await this.database.read.findOneBy(TokenRow, { hash })) ?? undefined,
    );
  }

  async apiTokensOf(username: string): Promise<Token[]> {
    return this.database.read.find(TokenRow, {
      where: { username, kind: 'api' },
      order: { created: 'ASC', id: 'ASC' },
    });
  }

  async addToken(token: Token): Promise<void> {
    await this.database.write(async (manager) => {
      await manager.delete(TokenRow, {
        username: token.username,
        kind: Not('api'),
        expires: LessThan(token.created),
      });
      await manager.insert(TokenRow, token);
    });
  }

  async endSessions(username: string): Promise<void> {
    await this.deleteTokens({ username, kind: 'session' });
  }

  async endPasswordLinks(username: string): Promise<void> {
    await this.deleteTokens({ username, kind: 'password' });
  }

  /** False if the account has no such token. */
  async revokeToken(username: string, id: string): Promise<boolean> {
    return this.deleteTokens({ username, id });
  }

  async clearUnusedSpace(signal: AbortSignal): Promise<void> {
    await this.database.clearUnusedSpace?.(signal);
  }

  async close(): Promise<void> {
    await this.database.close();
  }

  private async deleteTokens(where: FindOptionsWhere<TokenRow>): Promise<boolean> {
    const { affected } = await this.database.write((manager) => manager.delete(TokenRow, where), {
      onVisible: () => this.tokens.forget('all'),
    });
    return Boolean(affected);
  }
}
