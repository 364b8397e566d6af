import { createInterface } from 'node:readline/promises';
import { Writable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { decodeText } from '@scrinium/metadata';
import { ScriniumError } from '@scrinium/model';

/** Asks on a terminal without showing it, and twice for a new one. Otherwise it is the first line of standard input. */
export async function askPassword(isNew = true): Promise<string> {
  if (!process.stdin.isTTY) {
    const [line = ''] = decodeText(await buffer(process.stdin), 'The password', 'invalid-request').split(
      /[\r\n]/,
    );
    if (line === '')
      throw new ScriniumError(
        'invalid-request',
        `Give the password on standard input, or ${isNew ? 'use --generate' : 'in SCRINIUM_PASSWORD'}.`,
      );
    return line;
  }
  const silence = new Writable({ write: (_chunk, _encoding, done) => done() });
  const terminal = createInterface({
    input: process.stdin,
    output: silence,
    terminal: true,
  });
  terminal.on('SIGINT', () => process.exit(130));
  const ask = async (prompt: string): Promise<string> => {
    process.stderr.write(prompt);
    const answer = await terminal.question('');
    process.stderr.write('\n');
    return answer;
  };
  try {
    const password = await ask('Password: ');
    if (!isNew || password === (await ask('Again: '))) return password;
    throw new ScriniumError('invalid-request', 'The two passwords differ.');
  } finally {
    terminal.close();
  }
}
