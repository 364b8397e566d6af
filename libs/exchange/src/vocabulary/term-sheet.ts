// A vocabulary as a sheet: a column of labels and one of IRIs, in either order. Headers can name more.
import {
  because,
  type Concept,
  foldText,
  isIri,
  type Label,
  labelIn,
  languageCodeOf,
  quoted,
  recordLanguageOf,
} from '@scrinium/model';
import { type Table, unguarded } from '../sheet/csv.js';
import { invalidVocabulary, labelOf, labelsOf } from './concepts.js';

type Kind = 'label' | 'altLabel' | 'iri' | 'code';
interface Column {
  kind: Kind;
  language?: string | undefined;
}

const HEADERS: [RegExp, Kind][] = [
  [/^(skos:)?(pref ?)?(labels?|terms?|names?|begriff|bezeichnung|benennung)$/, 'label'],
  [/^(skos:)?(alt ?labels?|alternatives?( labels?)?|synonym[se]?)$/, 'altLabel'],
  [/^(iri|uri|url|link)$/, 'iri'],
  [/^(skos:)?(code|notation|id|identifier)$/, 'code'],
];
/** The header can have a title and notes above it. */
const HEADER_WITHIN = 20;

/** Takes `label`, and with a language `label@de`, `label (de)` or `label_de`. */
function columnNamed(header: string): Column | undefined {
  const [, name = '', tag] = /^(.*?)(?:\s*[@_ ([]([a-z]{2,3})[)\]]?)?$/s.exec(foldText(header.trim())) ?? [];
  const kind = HEADERS.find(([pattern]) => pattern.test(name))?.[1];
  return kind && { kind, language: tag };
}

/** How many cells of the best row are a header or an IRI, which tells the delimiter of a CSV file. */
export function scoreOfTerms(table: Table): number {
  const rows = table.slice(0, HEADER_WITHIN).map((row) => row.map((cell) => cell.trim().replaceAll('"', '')));
  const counts = rows.map((row) =>
    (row.length > 1 ? row : []).filter((cell) => columnNamed(cell) ?? isIri(cell)),
  );
  return counts.flat().length;
}

/** Undefined if the row is no header. Beside other headers, a language's code stands for the labels in it. */
function namedColumns(row: string[], isAlone: boolean): (Column | undefined)[] | undefined {
  const columns = row.map((cell): Column | undefined => {
    const language = !isAlone && /^[a-z]{2}$/i.test(cell) && languageCodeOf(cell.toLowerCase());
    return columnNamed(cell) ?? (language ? { kind: 'label', language } : undefined);
  });
  // One cell above several columns is a title, or a term that lacks its IRI.
  const isHeader = isAlone || row.filter(Boolean).length > 1;
  return isHeader && columns.some((column) => column?.kind === 'label') ? columns : undefined;
}

/** Where the terms begin, and what each column holds. */
function layoutOf(table: Table): { first: number; columns: (Column | undefined)[] } {
  const width = table.reduce((most, row) => Math.max(most, row.length), 0);
  const used = Array.from({ length: width }, (_, at) => at).filter((at) => table.some((row) => row[at]));
  const iriAt = used.find((at) => table.some((row) => isIri(row[at] ?? '')));
  const firstIri = iriAt === undefined ? HEADER_WITHIN : table.findIndex((row) => isIri(row[iriAt] ?? ''));
  const top = table.findIndex((row) => row.some(Boolean));
  for (const [at, row] of table.slice(0, Math.min(firstIri, HEADER_WITHIN)).entries()) {
    const columns = namedColumns(row, at === top && iriAt === undefined && row.length === 1);
    if (!columns) continue;
    if (iriAt !== undefined && !columns.some((column) => column?.kind === 'iri'))
      columns[iriAt] = { kind: 'iri' };
    return { first: at + 1, columns };
  }
  if (used.length > (iriAt === undefined ? 1 : 2))
    throw invalidVocabulary(
      'Its columns cannot be told apart. Give it a column of labels and one of IRIs, or a header such as: label, iri, code, label@de.',
      because('vocabulary-columns'),
    );
  const columns: Column[] = [];
  for (const at of used) columns[at] = { kind: at === iriAt ? 'iri' : 'label' };
  return { first: iriAt === undefined ? 0 : firstTermIn(table.slice(0, firstIri), iriAt), columns };
}

/** Of the rows above the first IRI: a header in other words has a word in the IRIs' column, and a title an empty row below it. */
function firstTermIn(above: Table, iriAt: number): number {
  const header = above.findLastIndex((row) => /^[^/.:]+$/.test(row[iriAt] ?? ''));
  if (header !== -1) return header + 1;
  const first = above.findLastIndex((row) => !row.some(Boolean)) + 1;
  const text = above[first]?.find(Boolean);
  if (text === undefined || above[first]?.[iriAt]) return first;
  throw invalidVocabulary(
    `Row ${first + 1}: ${quoted(text)} may be a title or a term without an IRI. Delete it, or put the header "label, iri" above the terms.`,
    because('vocabulary-row-title', { row: first + 1, text }),
  );
}

/** Rows with the same IRI are one concept. `language` is for labels whose header states none. */
export function conceptsInSheet(given: Table, language: string | undefined): Concept[] {
  const table = given.map((row) =>
    row.map((cell) => (/^```\w*$/.test(cell.trim()) ? '' : unguarded(cell.trim()))),
  );
  const { first, columns } = layoutOf(table);
  const found = new Map<string, Omit<Concept, 'altLabels'> & { altLabels: Label[] }>();
  for (const [at, cells] of table.entries()) {
    if (at < first || !cells.some(Boolean)) continue;
    const row = at + 1;
    const read = (kind: Kind) =>
      cells.flatMap((text, place) => {
        const column = columns[place];
        return text && column?.kind === kind ? { text, language: column.language ?? language } : [];
      });
    const iri = read('iri')[0]?.text.replace(/^<(.*)>$/, '$1');
    const code = read('code')[0]?.text;
    const labels = read('label').flatMap((cell) => labelOf(cell.text, cell.language) ?? []);
    const altLabels = read('altLabel').flatMap((cell) =>
      cell.text.split(/[;|]/).flatMap((text) => labelOf(text, cell.language) ?? []),
    );
    const stray = cells.slice(columns.length).find(Boolean);
    if (stray)
      throw invalidVocabulary(
        `Row ${row}: ${quoted(stray)} is in a column without a header. Does an earlier cell lack its quotation marks?`,
        because('vocabulary-row-stray', { row, text: stray }),
      );
    if (iri !== undefined && !isIri(iri))
      throw invalidVocabulary(
        `Row ${row}: ${quoted(iri)} is no IRI, such as https://example.org/terms/1.`,
        because('vocabulary-row-iri', { row, text: iri }),
      );
    if (labels.length === 0)
      throw invalidVocabulary(`Row ${row} has no label.`, because('vocabulary-row-label', { row }));
    const key = iri ?? JSON.stringify([code, labels]);
    const concept = found.get(key) ?? { iri, code, labels: [], altLabels: [] };
    concept.labels.push(...labels);
    concept.altLabels.push(...altLabels);
    found.set(key, concept);
  }
  return [...found.values()].map((concept) => ({
    ...concept,
    ...labelsOf(
      [labelIn(concept, language && recordLanguageOf(language)), ...concept.labels],
      concept.altLabels,
    ),
  }));
}
