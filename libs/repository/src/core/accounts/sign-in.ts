import { createHmac, randomBytes } from 'node:crypto';
import type { Catalog, Secrets } from '@scrinium/catalog';
import { type Account, ScriniumError } from '@scrinium/model';
import { LRUCache } from 'lru-cache';
import { passwordMatches } from './passwords.js';
import { Throttle } from './throttle.js';

/** Checks passwords. */
export class SignIn {
  /** By address too, so that a stranger's guesses do not lock the account's user out. */
  private readonly perAccount = new Throttle(10);
  private readonly perAddress = new Throttle(100);
  /** Checks that succeeded or are running, so that a client that always sends Basic pays for scrypt once. */
  private readonly checks = new LRUCache<string, Promise<boolean>>({
    max: 10_000,
    ttl: 15 * 60 * 1000,
  });
  private readonly pepper = randomBytes(32);

  constructor(
    private readonly catalog: Catalog,
    private readonly secrets: Secrets,
  ) {}

  async withPassword(username: string, password: string, address: string): Promise<Account> {
    const account = await this.catalog.accounts.find(username);
    const hash = account && !account.disabled ? await this.secrets.passwordHash(username) : undefined;
    const attempt = `${address} ${username.slice(0, 200)}`;
    this.perAccount.check(attempt);
    // The stored hash is part of the key, so a changed password is never answered from memory.
    const key = createHmac('sha256', this.pepper)
      .update(JSON.stringify([username, password, hash]))
      .digest('base64');
    const check =
      this.checks.get(key) ?? this.startCheck(key, attempt, address, () => passwordMatches(password, hash));
    if ((await check) && account) return account;
    throw new ScriniumError('bad-credentials', 'The user name or the password is wrong.');
  }

  /** False for an account that signs in only through the provider. */
  async hasPassword({ username }: Account): Promise<boolean> {
    return (await this.secrets.passwordHash(username)) !== undefined;
  }

  private startCheck(
    key: string,
    attempt: string,
    address: string,
    run: () => Promise<boolean>,
  ): Promise<boolean> {
    this.perAccount.charge(attempt);
    this.perAddress.check(address);
    this.perAddress.charge(address);
    const check = run()
      .catch(() => false)
      .then((matches) => {
        if (matches) {
          this.perAccount.refund(attempt);
          this.perAddress.refund(address);
        } else this.checks.delete(key);
        return matches;
      });
    this.checks.set(key, check);
    return check;
  }
}
