// The groups of a source, which no store or export holds: PHAIDRA's export from MongoDB, or a sheet of groups and users.
import { readFile, stat } from 'node:fs/promises';
import { decodeText, markedEncoding } from '@scrinium/metadata';
import { foldText, ignoreMissing, messageOf, parseWith, quoted } from '@scrinium/model';
import { z } from 'zod';
import { parseCsv, type Table, unguarded } from '../sheet/csv.js';
import { isXlsx } from '../sheet/read-sheet.js';
import { parseXlsx } from '../sheet/xlsx.js';
import { unusable } from './source.js';

export interface SourceGroup {
  /** What the source's rules call it. */
  id: string;
  label?: string | undefined;
  owner?: string | undefined;
  members: string[];
}

const MAX_BYTES = 32 * 1024 * 1024;
/** The header can have a title and notes above it. */
const HEADER_WITHIN = 20;

/** Each column's headers, best first, without spaces and signs. */
const HEADERS = {
  id: ['groupid', 'group', 'groups', 'groupname', 'role', 'roles', 'rolename', 'gruppe', 'rolle'],
  members: [
    ...['user', 'users', 'username', 'member', 'members', 'account', 'login', 'benutzer', 'benutzername'],
    ...['mitglied', 'eperson', 'email', 'mail', 'name'],
  ],
  label: ['label', 'name'],
  owner: ['owner'],
};
type Columns = Partial<Record<keyof typeof HEADERS, number>>;

const documentSchema = z.object({
  groupid: z.string().min(1),
  name: z.string().nullish(),
  owner: z.string().nullish(),
  members: z.array(z.string().nullable()).nullish(),
});

export async function readGroupsFile(path: string): Promise<SourceGroup[]> {
  const facts = await ignoreMissing(stat(path));
  if (!facts?.isFile()) throw unusable(`There is no file of groups at ${path}.`);
  if (facts.size > MAX_BYTES) throw unusable(`${path} is larger than the limit of 32 MiB for groups.`);
  return readGroups(await readFile(path));
}

/** Entries with one id are one group. */
export async function readGroups(bytes: Buffer): Promise<SourceGroup[]> {
  const start = new TextDecoder(markedEncoding(bytes) ?? 'utf-8').decode(bytes.subarray(0, 1024));
  const entries = /^\s*(\{|\[\s*[{\]])/m.test(start)
    ? groupsInJson(decodeText(bytes, 'The file of groups', 'invalid-source'))
    : groupsInSheet(await tableOf(bytes));
  const groups = new Map<string, SourceGroup>();
  for (const { members, ...entry } of entries) {
    const group = groups.get(entry.id) ?? { ...entry, members: [] };
    for (const member of members) group.members.push(member);
    groups.set(entry.id, group);
  }
  return [...groups.values()].map((group) => ({ ...group, members: [...new Set(group.members)] }));
}

/** mongoexport writes one array, or one document after the other, each beginning on a new line. */
function groupsInJson(text: string): SourceGroup[] {
  const parts = text.split(/(?<=\})[ \t]*[\r\n]\s*(?=\{)/);
  const documents = parts.flatMap((part, at): unknown => {
    try {
      return JSON.parse(part);
    } catch (error) {
      const what = parts.length > 1 ? `Group ${at + 1} of the file` : 'The file of groups';
      throw unusable(`${what} is not JSON: ${messageOf(error)}`);
    }
  });
  return documents.map((document, at) => {
    const what = `Group ${at + 1} of the file`;
    const { groupid, name, owner, members } = parseWith(documentSchema, document, what, 'invalid-source');
    return {
      id: groupid,
      label: name ?? undefined,
      owner: owner || undefined,
      members: (members ?? []).flatMap((member) => member?.trim() || []),
    };
  });
}

async function tableOf(bytes: Buffer): Promise<Table> {
  if (!isXlsx(bytes)) return parseCsv(bytes, scoreOf);
  const sheets = await parseXlsx(bytes);
  return sheets.find((sheet) => headerIn(sheet)) ?? sheets[0] ?? [];
}

/** A header tells the delimiter, or else the rows that have two cells. */
const scoreOf = (table: Table): number =>
  headerIn(table) ? table.length + 1 : table.filter((row) => row.length === 2).length;

function headerIn(table: Table): { at: number; columns: Columns } | undefined {
  for (const [at, row] of table.slice(0, HEADER_WITHIN).entries()) {
    const names = row.map((cell) => foldText(cell).replace(/[^a-z]/g, ''));
    const columns: Columns = {};
    for (const kind of ['id', 'members', 'label', 'owner'] as const) {
      const places = HEADERS[kind].map((name) => names.indexOf(name));
      const place = places.find((one) => one !== -1 && !Object.values(columns).includes(one));
      if (place !== undefined) columns[kind] = place;
    }
    if (columns.id !== undefined && columns.members !== undefined) return { at, columns };
  }
  return undefined;
}

function groupsInSheet(given: Table): SourceGroup[] {
  const table = given.map((row) =>
    row.map((cell) => (/^\s*```/.test(cell) ? '' : unguarded(cell.replaceAll('\u00A0', ' ').trim()))),
  );
  const header = headerIn(table);
  const { at: headerAt = -1, columns = { id: 0, members: 1 } } = header ?? {};
  const headers = table[headerAt] ?? ['group', 'user'];
  const groups = table.flatMap((cells, at): SourceGroup | [] => {
    if (at <= headerAt || !cells.some(Boolean) || (header && cells.join() === headers.join())) return [];
    const cell = (kind: keyof Columns) => cells[columns[kind] ?? -1] || undefined;
    const id = cell('id');
    const members = cell('members');
    const stray = cells.find((text, place) => text && place >= headers.length);
    if (!header && (stray || !id || !members))
      throw unusable(`Row ${at + 1} is not a group and a user. Put the header "group,user" above the rows.`);
    if (stray) throw unusable(`Row ${at + 1}: ${quoted(stray)} is in a column without a header.`);
    if (!id) throw unusable(`Row ${at + 1} names no group.`);
    return { id, label: cell('label'), owner: cell('owner'), members: namesIn(members ?? '') };
  });
  if (groups.length > 0) return groups;
  throw unusable('The file names no group. Give each row a group and a user, under the header "group,user".');
}

/** A list, also as the JSON array that mongoexport puts in a cell. No account's name has one of these signs. */
const namesIn = (cell: string): string[] => cell.split(/[,;|\n[\]"]/).flatMap((name) => name.trim() || []);
