import { type Account, levelOf, UNIT_KINDS } from '@scrinium/model';
import { type Accounts, generatePassword, OPERATOR } from '@scrinium/repository';
import type { Command } from 'commander';
import { askPassword } from './ask-password.js';
import { open } from './open.js';
import { printable } from './progress.js';

interface PasswordOptions {
  password?: string;
  generate?: boolean;
}

export function userCommand(program: Command): void {
  const user = program.command('user').description('manage accounts while the server is stopped');
  const withPassword = (command: Command): Command =>
    command
      .option('--generate', 'make up a password and print it')
      .option('--password <password>', 'other users of this machine can see it; by default it is asked for');

  withPassword(user.command('add <username>').description('make an account'))
    .option('--admin', 'let it do anything')
    .action((username: string, options: PasswordOptions & { admin?: boolean }) =>
      withAccounts(false, async (accounts) => {
        const password = await passwordFrom(options);
        await accounts.create(OPERATOR, username, password, {
          admin: options.admin ?? username === 'admin',
        });
        console.log(
          `Made the account ${username}${options.generate ? `, with the password ${password}` : '.'}`,
        );
      }),
    );

  withPassword(user.command('passwd <username>').description("set an account's password")).action(
    (username: string, options: PasswordOptions) =>
      withAccounts(true, async (accounts) => {
        await accounts.read(OPERATOR, username);
        const password = await passwordFrom(options);
        await accounts.setPassword(OPERATOR, username, password);
        console.log(`Set the password of ${username}${options.generate ? ` to ${password}` : '.'}`);
      }),
  );

  user
    .command('list')
    .description('list the accounts')
    .action(() =>
      withAccounts(true, async (accounts) => {
        let cursor: string | undefined;
        do {
          const page = await accounts.list(OPERATOR, { limit: 500, cursor });
          for (const account of page.items) console.log(printable(describe(account)));
          cursor = page.next ?? undefined;
        } while (cursor);
      }),
    );
}

async function withAccounts(mustExist: boolean, work: (accounts: Accounts) => Promise<void>): Promise<void> {
  const { repository } = await open({ mustExist });
  try {
    await work(repository.useCases.accounts);
  } finally {
    await repository.close();
  }
}

async function passwordFrom({ password, generate }: PasswordOptions): Promise<string> {
  return generate ? generatePassword() : (password ?? askPassword());
}

function describe(account: Account): string {
  const lists = (['groups', ...UNIT_KINDS] as const).filter((kind) => account[kind].length > 0);
  const facts = [
    account.admin && 'admin',
    account.disabled && 'disabled',
    levelOf(account) !== 'publish' && `may ${levelOf(account)}`,
    ...lists.map((kind) => `${kind}: ${account[kind].join(', ')}`),
  ];
  return [account.username, ...facts.filter(Boolean)].join('\t');
}
