import { readdir, readFile, stat } from 'node:fs/promises';
import { decodeText } from '@scrinium/metadata';
import { messageOf, ScriniumError } from '@scrinium/model';

const MAX_BYTES = 1024 * 1024;

export const faultIn = (path: string, reason: string): ScriniumError =>
  new ScriniumError('invalid-setup', `${path}: ${reason}`);

const unreadable = (path: string) => (error: unknown) => {
  throw faultIn(path, `it cannot be read. ${messageOf(error)}`);
};

/** In order, without the hidden files that editors and macOS leave. */
export async function namesIn(folder: string): Promise<string[]> {
  const names = await readdir(folder).catch(unreadable(folder));
  return names.filter((name) => !name.startsWith('.')).sort();
}

export async function readText(path: string): Promise<string> {
  if ((await stat(path).catch(unreadable(path))).size > MAX_BYTES)
    throw faultIn(path, 'it is larger than 1 MiB.');
  return decodeText(await readFile(path).catch(unreadable(path)), path, 'invalid-setup').replace(
    /\r\n?/g,
    '\n',
  );
}

/** The usual form of the language tag in a file's name. */
export function languageIn(path: string, tag: string): string {
  try {
    const [language] = Intl.getCanonicalLocales(tag.replaceAll('_', '-'));
    if (language && /^[a-z]{2,3}(-|$)/.test(language)) return language;
  } catch {
    // It is no language tag.
  }
  throw faultIn(path, `"${tag}" is no language code, such as de or pt-BR.`);
}
