import {
  agentsIn,
  agentsOf,
  type DescriptiveRecord,
  texts,
  textsUnder,
  titleOf,
  under,
} from '@scrinium/metadata';
import { isRecord } from '@scrinium/model';
import { type Cells, joinList, splitList } from './columns.js';

// The columns of a sheet that are parts of the descriptive record, in both directions.

type Changes = [key: string, nodes: unknown[]][];

const valuesOf = (record: DescriptiveRecord, ...keys: string[]): string[] =>
  textsUnder(record, ...keys).map(({ value }) => value);
const literal = (value: string) => ({ '@value': value });
const labelled = (type: string) => (value: string) => ({ '@type': type, 'skos:prefLabel': [literal(value)] });
const dateKeyOf = (record: DescriptiveRecord): string =>
  ['created', 'date', 'issued']
    .map((name) => `dcterms:${name}`)
    .find((key) => valuesOf(record, key).length > 0) ?? 'dcterms:created';
const isAddress = (text: string): boolean => /^https?:\/\/\S+$/.test(text);

export function cellsOfRecord(record: DescriptiveRecord, label: string): Cells {
  const list = (...keys: string[]) => joinList([...new Set(valuesOf(record, ...keys))]);
  return {
    title: titleOf(record) ?? label,
    creator: joinList([...new Set(agentsOf(record).creators.map(({ name }) => name))]),
    date: list(dateKeyOf(record)),
    description: valuesOf(record, 'bf:note')[0]?.replace(/\r\n?/g, '\n') ?? '',
    subjects: list('dce:subject'),
    language: list('dcterms:language'),
    licence: list('edm:rights', 'dce:rights'),
    identifier: valuesOf(record, 'rdam:P30004')[0] ?? '',
  };
}

/** The record's keys to set for these cells. Unchanged values keep what a cell cannot hold, such as a language or an ORCID. */
export function changesOfCells(record: DescriptiveRecord, cells: Cells): Changes {
  const list = (key: string, values: string[], nodeOf: (value: string) => unknown): Changes[number] => {
    const nodes = values.map(
      (value) =>
        under(record, key).find((node) => texts([node]).some((text) => text.value === value)) ??
        nodeOf(value),
    );
    return [key, [...new Set(nodes)]];
  };
  const first = (key: string, value: string, nodeOf: (old: Record<string, unknown>) => unknown): Changes => {
    const [old, ...rest] = under(record, key);
    return [[key, [...(value ? [nodeOf(isRecord(old) && !('@value' in old) ? old : {})] : []), ...rest]]];
  };
  const retold = (old: Record<string, unknown>, key: string, value: string) => {
    const [text, ...rest] = under(old, key);
    return { ...old, [key]: [{ ...(isRecord(text) && text), ...literal(value) }, ...rest] };
  };
  const writers: Record<string, (cell: string) => Changes> = {
    title: (cell) =>
      cell
        ? first('dce:title', cell, (old) => ({ '@type': 'bf:Title', ...retold(old, 'bf:mainTitle', cell) }))
        : [],
    description: (cell) =>
      first('bf:note', cell, (old) => ({ '@type': 'bf:Summary', ...retold(old, 'skos:prefLabel', cell) })),
    identifier: (cell) =>
      first('rdam:P30004', cell, () => ({ '@type': identifierType(cell), ...literal(cell) })),
    creator: (cell) => creatorChanges(record, splitList(cell)),
    date: (cell) => [
      list(dateKeyOf(record), splitList(cell), (value) =>
        /[a-z]{2}/i.test(value) ? labelled('edm:TimeSpan')(value) : value,
      ),
    ],
    subjects: (cell) => [list('dce:subject', splitList(cell), labelled('skos:Concept'))],
    language: (cell) => [list('dcterms:language', splitList(cell), String)],
    licence: (cell) => [
      list('edm:rights', splitList(cell).filter(isAddress), String),
      list(
        'dce:rights',
        splitList(cell).filter((value) => !isAddress(value)),
        literal,
      ),
    ],
  };
  return Object.entries(cells).flatMap(([column, cell]) => writers[column]?.(cell) ?? []);
}

function identifierType(value: string): string | undefined {
  return /^10\.\d+\//.test(value)
    ? 'ids:doi'
    : /^urn:/i.test(value)
      ? 'ids:urn'
      : isAddress(value)
        ? 'ids:uri'
        : undefined;
}

/** The changes that make these names the record's creators. A new name gets the role of author. */
function creatorChanges(record: DescriptiveRecord, names: string[]): Changes {
  const { creators } = agentsOf(record);
  const added = names.filter((name) => !creators.some((creator) => creator.name === name));
  const placeOf = (node: unknown) => names.indexOf(agentsIn([node], '')[0]?.name ?? '');
  return [...new Set(['aut', ...creators.map(({ role }) => role)])].map((role) => {
    const fresh =
      role === 'aut'
        ? added.map((name) => ({ '@type': 'schema:Person', 'schema:name': [literal(name)] }))
        : [];
    const nodes = [...under(record, `role:${role}`), ...fresh].filter((node) => placeOf(node) !== -1);
    return [`role:${role}`, nodes.sort((a, b) => placeOf(a) - placeOf(b))];
  });
}
