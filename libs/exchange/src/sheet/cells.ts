import { languageTag } from '@scrinium/metadata';
import { because, isPid, MAX_LABEL_LENGTH, momentSchema, quoted } from '@scrinium/model';
import { type Column, joinList, LISTS, splitList } from './columns.js';
import { invalidSheet } from './csv.js';
import { type DateOrder, parseDay, parseWorkDate } from './dates.js';

const CC = 'https://creativecommons.org';

const WORDS: Partial<Record<Column, Record<string, string[]>>> = {
  access: {
    open: ['public', 'open access'],
    restricted: ['closed', 'private'],
    // The API calls this private, a word that sheets have always had for restricted.
    hidden: [],
    embargo: ['embargoed'],
  },
  state: { Active: ['published'], Inactive: ['draft'] },
};

function oneOf(column: Column, text: string): string {
  const words = Object.entries(WORDS[column] ?? {});
  const found = words.find(([word, others]) => [word.toLowerCase(), ...others].includes(text.toLowerCase()));
  if (found) return found[0];
  const allowed = words.map(([word]) => word).join(', ');
  throw invalidSheet(`${quoted(text)} is none of: ${allowed}.`, because('sheet-word', { text, allowed }));
}

let languagesByName: Map<string, string> | undefined;

/** A language's code, from a code or from its name in English or in the language itself. */
function language(text: string): string {
  const nameIn = (locale: string, code: string) =>
    new Intl.DisplayNames(locale, { type: 'language', fallback: 'none' }).of(code);
  if (/^[a-z]{2,3}([-_]\w+)*$/i.test(text)) {
    const code = text.replaceAll('_', '-').replace(/^\w+/, (first) => first.toLowerCase());
    if (languageTag(code) && (/^\w{3}\b/.test(code) || nameIn('en', code))) return code;
  }
  const letters = Array.from('abcdefghijklmnopqrstuvwxyz');
  const codes = letters
    .flatMap((first) => letters.map((second) => first + second))
    .filter((code) => languageTag(code) === code);
  languagesByName ??= new Map(
    codes.flatMap((code) =>
      ['en', code].flatMap((locale) =>
        nameIn('en', code) ? [[nameIn(locale, code)?.toLowerCase() ?? '', code] as const] : [],
      ),
    ),
  );
  const code = languagesByName.get(text.toLowerCase());
  if (code) return code;
  throw invalidSheet(
    `${quoted(text)} is no language. Write its code, such as en or deu.`,
    because('sheet-language', { text }),
  );
}

/** The URL of a well-known licence's name. Other text stays, as a statement of rights. */
function licence(text: string): string {
  const name = text.toLowerCase().replace(/[\s_-]+/g, '-');
  const [, kind, version] = /^cc-?(by(?:-nc)?(?:-(?:sa|nd))?)(?:-(\d\.\d))?$/.exec(name) ?? [];
  if (kind) return `${CC}/licenses/${kind}/${version ?? '4.0'}/`;
  if (/^cc-?0(-1\.0)?$/.test(name)) return `${CC}/publicdomain/zero/1.0/`;
  if (/^public-domain(-mark)?(-1\.0)?$/.test(name)) return `${CC}/publicdomain/mark/1.0/`;
  return /^(all-rights-reserved|in-copyright)$/.test(name)
    ? 'http://rightsstatements.org/vocab/InC/1.0/'
    : text;
}

function valueOf(column: Column, text: string, order: DateOrder | undefined): string {
  if (column === 'date') return parseWorkDate(text, order);
  if (column === 'language') return language(text);
  if (column === 'licence') return licence(text);
  if (column === 'access' || column === 'state') return oneOf(column, text);
  if (column === 'file') return text.replaceAll('\\', '/').replace(/^(\.\/)+/, '');
  if (column === 'pid' && !isPid(text))
    throw invalidSheet(`${quoted(text)} is not a PID.`, because('sheet-pid', { text }));
  if (column === 'title' && text.length > MAX_LABEL_LENGTH)
    throw invalidSheet(
      `A title has at most ${MAX_LABEL_LENGTH} characters.`,
      because('sheet-title-too-long', { most: MAX_LABEL_LENGTH }),
    );
  if (column !== 'embargo date') return text;
  const moment = parseDay(text, order) ?? momentSchema.safeParse(text).data;
  if (moment) return moment;
  throw invalidSheet(`${quoted(text)} is no day. Write it as 2031-05-01.`, because('sheet-day', { text }));
}

/** Normalises a cell; doing so again changes nothing. It throws if the cell is faulty. */
export function normalCell(column: Column, cell: string, order?: DateOrder): string {
  if (!LISTS.includes(column)) return cell && valueOf(column, cell, order);
  const values = splitList(column === 'language' ? cell.replaceAll(',', ';') : cell);
  return joinList([...new Set(values.map((value) => valueOf(column, value, order)))]);
}
