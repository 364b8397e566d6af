import { languageTag } from '@scrinium/metadata';
import {
  because,
  type Field,
  isPid,
  languageCodeOf,
  licenceUrlOf,
  MAX_LABEL_LENGTH,
  momentSchema,
  parseWebUrl,
  quoted,
} from '@scrinium/model';
import { isAddress, joinList, LISTS, splitList } from './columns.js';
import { invalidSheet } from './csv.js';
import { type DateOrder, parseDay, parseWorkDate } from './dates.js';
import { fieldColumnOf } from './field-columns.js';

const WORDS: Partial<Record<string, Record<string, string[]>>> = {
  access: {
    open: ['public', 'open access'],
    restricted: ['closed', 'private'],
    // The API calls this private, a word that sheets have always had for restricted.
    hidden: [],
    embargo: ['embargoed'],
  },
  state: { Active: ['published'], Inactive: ['draft'] },
};

function oneOf(column: string, text: string): string {
  const words = Object.entries(WORDS[column] ?? {});
  const found = words.find(([word, others]) => [word.toLowerCase(), ...others].includes(text.toLowerCase()));
  if (found) return found[0];
  const allowed = words.map(([word]) => word).join(', ');
  throw invalidSheet(`${quoted(text)} is none of: ${allowed}.`, because('sheet-word', { text, allowed }));
}

/** A language's code, from a code or from its name. */
function language(text: string): string {
  if (/^[a-z]{2,3}([-_]\w+)*$/i.test(text)) {
    const code = text.replaceAll('_', '-').replace(/^\w+/, (first) => first.toLowerCase());
    if (languageTag(code) && (/^\w{3}\b/.test(code) || languageCodeOf(code.slice(0, 2)))) return code;
  }
  const code = languageTag(languageCodeOf(text));
  if (code) return code;
  throw invalidSheet(
    `${quoted(text)} is no language. Write its code, such as en or deu.`,
    because('sheet-language', { text }),
  );
}

/** The URL of a well-known licence's name. Other text stays, as a statement of rights. */
const licence = (text: string): string => (isAddress(text) ? text : (licenceUrlOf(text) ?? text));

function valueOf(column: string, text: string, order: DateOrder | undefined): string {
  if (column === 'date') return parseWorkDate(text, order);
  if (column === 'language') return language(text);
  if (column === 'licence') return licence(text);
  if (column === 'access' || column === 'state') return oneOf(column, text);
  if (column === 'file') return text.replaceAll('\\', '/').replace(/^(\.\/)+/, '');
  if (column === 'link') return parseWebUrl(text, 'A link');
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
export function normalCell(column: string, cell: string, order?: DateOrder, fields: Field[] = []): string {
  const own = fieldColumnOf(column, fields);
  if (own?.field.kind === 'date') return normalCell('date', cell, order);
  if (!LISTS.includes(column)) return cell && valueOf(column, cell, order);
  const values = splitList(column === 'language' ? cell.replaceAll(',', ';') : cell);
  return joinList([...new Set(values.map((value) => valueOf(column, value, order)))]);
}
