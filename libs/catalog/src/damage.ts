import { execFile } from 'node:child_process';
import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';
import { codeOf, ScriniumError } from '@scrinium/model';
import BetterSqlite3 from 'better-sqlite3';

const CHECKER = new URL('./check-file.js', import.meta.url);
export const EXIT_DAMAGED = 3;

export const isCorruption = (error: unknown): boolean => /^SQLITE_(CORRUPT|NOTADB)/.test(codeOf(error) ?? '');

/** Callers of the API see its message too, so that has the file's name and not its path. */
export class DamagedDatabase extends ScriniumError {
  constructor(file: string, remedy: string, cause?: unknown) {
    super('unavailable', `${basename(file)} is damaged. ${remedy}`, {}, { cause });
  }
}

/** Reads every page, and blocks the thread meanwhile. */
export function isSound(file: string): boolean {
  const connection = new BetterSqlite3(file, { readonly: true });
  try {
    return connection.pragma('quick_check(1)', { simple: true }) === 'ok';
  } catch (error) {
    if (isCorruption(error)) return false;
    throw error;
  } finally {
    connection.close();
  }
}

/** The same in another process: a large index takes minutes, and a thread could not be stopped meanwhile. */
export function checkElsewhere(file: string, signal: AbortSignal): Promise<boolean> {
  return new Promise((resolve, reject) => {
    execFile(process.execPath, [fileURLToPath(CHECKER), file], { signal }, (error) => {
      if (!error || error.code === EXIT_DAMAGED) resolve(!error);
      else reject(new Error(`${file} could not be checked.`, { cause: error }));
    });
  });
}
