// How one value is written in a cell: `Name [role] <ORCID>`, `Place [latitude, longitude] <IRI>`, `Term <IRI>`.
import { type Field, type FieldValue, hasRoles, nameOf, orcidIn, partsOf } from '@scrinium/model';
import { joinList, splitList, withBarsEscaped } from './columns.js';

/** What a cell says of one value. */
export interface CellItem {
  name: string;
  parts: Pick<FieldValue, 'role' | 'orcid' | 'iri' | 'url' | 'latitude' | 'longitude'>;
}

const DEGREES = String.raw`[+-]?\d+(?:\.\d+)?`;
const POINT = new RegExp(`^(${DEGREES})[,; ] *(${DEGREES})$`);

export function pointIn(text: string): Pick<FieldValue, 'latitude' | 'longitude'> | undefined {
  const [, latitude, longitude] = POINT.exec(text.trim()) ?? [];
  return latitude ? { latitude, longitude } : undefined;
}

/** The wordings by which a cell can mean a value. The first is the one that is written. */
export function namesOfValue(value: FieldValue, { kind }: Field): string[] {
  if (kind === 'agent') return [nameOf(value), nameOf(value, 'filed')];
  const others = (value.translations ?? []).map(({ text }) => text);
  return [value.text ?? '', ...others].map((text) => text.replace(/\r\n?|\v/g, '\n'));
}

/** `usualRole` goes without saying. */
export function writeItem(value: FieldValue, field: Field, usualRole?: string): string {
  const { role, orcid, latitude, longitude } = value;
  const [name] = namesOfValue(value, field);
  const address = orcid ? `https://orcid.org/${orcid}` : (value.url ?? value.iri);
  if (field.kind === 'url' && !name) return address ?? '';
  const note = latitude && longitude ? `${latitude}, ${longitude}` : role === usualRole ? undefined : role;
  return [name, note && `[${note}]`, address && !field.plain && `<${address}>`].filter(Boolean).join(' ');
}

/** Splits what ends a text, such as `[pht]`, from the rest. */
function ending(text: string, [open = '', close = '']: string): [rest: string, inner: string] {
  const at = text.endsWith(close) ? text.lastIndexOf(open) : -1;
  return at === -1 ? [text, ''] : [text.slice(0, at).trim(), text.slice(at + 1, -1).trim()];
}

/** Brackets that hold anything else are part of the name. */
export function readItem(text: string, field: Field): CellItem {
  const item: CellItem = { name: text, parts: {} };
  const has = partsOf(field);
  const [named, address] = ending(text, '<>');
  const orcid = has.includes('orcid') ? orcidIn(address) : undefined;
  const part = orcid ? 'orcid' : has.find((one) => one === 'iri' || one === 'url');
  if (part && (orcid ?? /^[a-z][\w+.-]*:\S+$/i.test(address))) {
    item.name = named;
    item.parts[part] = orcid ?? address;
  } else if (part === 'url') return { name: '', parts: { url: text } };

  const [name, note] = ending(item.name, '[]');
  const point = has.includes('latitude') ? pointIn(note) : undefined;
  const role = hasRoles(field) && /^[a-z]{3,20}$/.test(note) ? note : undefined;
  return (point ?? role) ? { name, parts: { ...item.parts, ...point, ...(role && { role }) } } : item;
}

/** Running text often holds semicolons, so there only `|` separates values. */
const isProse = ({ kind, plain }: Field): boolean => kind === 'longtext' || (kind === 'text' && !plain);

export function splitCell(cell: string, field: Field): string[] {
  if (!field.repeat) return cell ? [cell] : [];
  return splitList(isProse(field) ? `${cell} |` : cell);
}

export function joinCell(items: string[], field: Field): string {
  const distinct = [...new Set(items)].filter(Boolean);
  if (!field.repeat) return distinct.join(' | ');
  return isProse(field) ? distinct.map(withBarsEscaped).join(' | ') : joinList(distinct);
}
