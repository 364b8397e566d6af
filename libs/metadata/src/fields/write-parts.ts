// Writes parts of one value into its node. Whatever else the node holds stays.
import {
  type Field,
  type FieldKind,
  isRecord,
  isTitleField,
  readEdtf,
  type ValueParts,
} from '@scrinium/model';
import {
  isNode,
  type JsonObject,
  labelKeyOf,
  labelsOf,
  listAt,
  literalLanguage,
  literalsAt,
  literalText,
  setList,
} from './nodes.js';
import { AGENT_KEYS, AGENT_TYPES, GEO_KEYS, isIri, isOrcid } from './read.js';

const NODE_TYPES: Partial<Record<FieldKind, string>> = {
  term: 'skos:Concept',
  place: 'schema:Place',
  url: 'schema:URL',
  date: 'edm:TimeSpan',
};

/** Undefined leaves a part as it is. */
type Setting = string | null | undefined;

/** A bare literal stays bare until it gets a language. */
function retold(old: unknown, text: Setting, language?: Setting): unknown {
  const words = text === undefined ? literalText(old) : text;
  if (!words) return undefined;
  const isBare = old !== undefined && !isRecord(old);
  if (isBare && !language) return text ?? old;
  const literal: JsonObject = { ...(isRecord(old) && old) };
  if (text !== undefined || isBare) literal['@value'] = words;
  if (language) literal['@language'] = language;
  if (language === null) delete literal['@language'];
  return literal;
}

/** Puts `make(old)` in the place of the first item under a key that passes `isIt`, or else at the end. */
function setItem(
  node: JsonObject,
  key: string,
  isIt: (item: unknown) => unknown,
  make: (old: unknown) => unknown,
) {
  const list = listAt(node, key);
  const at = list.findIndex(isIt);
  const item = make(list[at]);
  setList(node, key, list.toSpliced(at === -1 ? list.length : at, 1, ...(item === undefined ? [] : [item])));
}

/** Sets the first literal under a key. Those in other languages or scripts stay. */
function setText(node: JsonObject, key: string, text: Setting, isBare = false): void {
  if (text !== undefined)
    setItem(node, key, literalText, (old) => retold(old ?? (isBare ? '' : undefined), text));
}

/** Changes the first node under a key, which is made if need be and dropped once it is empty. */
function withinChild(node: JsonObject, key: string, type: string, change: (child: JsonObject) => void): void {
  setItem(
    node,
    key,
    () => true,
    (old) => {
      const child = isNode(old) ? old : { '@type': type };
      change(child);
      return Object.keys(child).some((name) => name !== '@type') ? child : undefined;
    },
  );
}

function relabelled(labels: unknown[], { text, language, translations }: ValueParts, at: number): unknown[] {
  const all = Array.from({ length: Math.max(labels.length, 1) }, (_, index) =>
    index === at ? retold(labels[index], text, language) : labels[index],
  );
  const others = translations?.map(
    (one) =>
      labels.find((label) => literalText(label) === one.text && literalLanguage(label) === one.language) ??
      retold(undefined, one.text.trim(), one.language),
  );
  return (translations === undefined ? all : [all[0], ...(others ?? [])]).filter(
    (label) => label !== undefined,
  );
}

function withAgentParts(old: unknown, parts: ValueParts, field: Field): JsonObject {
  const node = isNode(old)
    ? old
    : { '@type': field.type ?? AGENT_TYPES.person, ...(old !== undefined && { [AGENT_KEYS.name]: [old] }) };
  setText(node, AGENT_KEYS.given, parts.given);
  setText(node, AGENT_KEYS.family, parts.family);
  const hasName = literalsAt(node, AGENT_KEYS.name).length > 0;
  setText(node, (hasName ? undefined : labelKeyOf(node)) ?? AGENT_KEYS.name, parts.name);
  if (parts.type) node['@type'] = AGENT_TYPES[parts.type as keyof typeof AGENT_TYPES];
  if (parts.type === null) delete node['@type'];
  const { orcid, affiliation } = parts;
  if (orcid !== undefined)
    setItem(node, 'skos:exactMatch', isOrcid, () =>
      orcid ? { '@type': 'ids:orcid', '@value': orcid } : undefined,
    );
  if (affiliation !== undefined)
    withinChild(node, 'schema:affiliation', AGENT_TYPES.organization, (child) =>
      setText(child, labelKeyOf(child) ?? 'schema:name', affiliation),
    );
  return node;
}

function withIdentifierParts(old: unknown, { text, scheme }: ValueParts): unknown {
  const words = text === undefined ? literalText(old) : text;
  if (!words) return undefined;
  const literal: JsonObject = { ...(isRecord(old) && old), '@value': words };
  if (scheme) literal['@type'] = `ids:${scheme}`;
  if (scheme === null) delete literal['@type'];
  return literal;
}

/** Whether a value needs a node around its text. */
function needsNode(old: unknown, parts: ValueParts, labels: unknown[], field: Field): boolean {
  if (isNode(old) || labels.length > 1 || field.kind === 'url') return true;
  if ([parts.iri, parts.subtitle, parts.latitude, parts.longitude].some(Boolean)) return true;
  if (field.kind === 'date') return /[a-z]{2}/i.test(parts.text ?? '') && !readEdtf(parts.text ?? '');
  return old === undefined && (field.type ?? NODE_TYPES[field.kind]) !== undefined;
}

function withTextParts(given: unknown, parts: ValueParts, field: Field, labelAt: number): unknown {
  const isBareUrl = field.kind === 'url' && given !== undefined && !isNode(given);
  const old = isBareUrl ? { '@type': NODE_TYPES.url, 'schema:url': [given] } : given;
  const labels = relabelled(labelsOf(old), parts, labelAt);
  if (!needsNode(old, parts, labels, field))
    return field.kind === 'date' || field.kind === 'number' ? literalText(labels[0]) : labels[0];

  const type = field.type ?? NODE_TYPES[field.kind];
  const node = isNode(old) ? old : { ...(type && { '@type': type }) };
  if ([parts.text, parts.language, parts.translations].some((part) => part !== undefined) || !isNode(old))
    setList(node, labelKeyOf(node) ?? (isTitleField(field) ? 'bf:mainTitle' : 'skos:prefLabel'), labels);
  const { subtitle } = parts;
  const language = literalLanguage(labels[labelAt]);
  const isItsSubtitle = (one: unknown) =>
    literalText(one) && (labelAt === 0 || literalLanguage(one) === language);
  if (subtitle !== undefined)
    setItem(node, 'bf:subtitle', isItsSubtitle, (one) =>
      retold(one, subtitle, one === undefined ? language : undefined),
    );
  setText(node, 'schema:url', parts.url, true);
  if (parts.latitude !== undefined || parts.longitude !== undefined)
    withinChild(node, 'schema:geo', 'schema:GeoCoordinates', (geo) => {
      setText(geo, GEO_KEYS.latitude, parts.latitude, true);
      setText(geo, GEO_KEYS.longitude, parts.longitude, true);
    });
  return node;
}

/**
 * The node with these parts, which may be the old one, changed. Without `old` it is a new one. `labelAt` says which
 * of its languages `text` and `language` apply to.
 */
export function withParts(old: unknown, parts: ValueParts, field: Field, labelAt = 0): unknown {
  // A code says what the value is, so nothing that was said of the old one holds for it.
  if (field.plain) return parts.text === undefined ? old : (parts.text ?? undefined);
  if (field.kind === 'identifier' && !isNode(old)) return withIdentifierParts(old, parts);
  const node =
    field.kind === 'agent' ? withAgentParts(old, parts, field) : withTextParts(old, parts, field, labelAt);
  if (parts.iri !== undefined && isNode(node))
    setItem(node, 'skos:exactMatch', isIri, () => parts.iri ?? undefined);
  return node;
}
