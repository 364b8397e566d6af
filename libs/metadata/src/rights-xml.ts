import { formatMoment, NOBODY, parseWith, quoted, type Rule, ScriniumError } from '@scrinium/model';
import { z } from 'zod';
import type { MetadataLimits } from './decode.js';
import { escapeXml, parseXml, type XmlElement } from './xml.js';

const NAMESPACE = 'http://phaidra.univie.ac.at/XML/V1.0/rights';

/** PHAIDRA's element for each kind of rule. */
const KINDS = new Map<string, Rule['kind']>([
  ['username', 'user'],
  ['gruppe', 'group'],
  ['faculty', 'faculty'],
  ['department', 'department'],
  ['affiliation', 'affiliation'],
  ['spl', 'legacy'],
  ['kennzahl', 'legacy'],
  ['perfunk', 'legacy'],
]);
const ELEMENTS = new Map([...KINDS].map(([name, kind]) => [kind, name]));

const dateTime = z.iso.datetime({ offset: true, local: true });

/** Parses RIGHTS strictly, because whatever is not understood might have been meant to close the object. */
export function parseRightsXml(bytes: Buffer, limits: MetadataLimits): Rule[] {
  const root = parseXml(bytes, 'RIGHTS', limits);
  if (root.name !== 'rights' || root.namespace !== NAMESPACE) {
    throw invalid(`its root must be <rights> in the namespace ${NAMESPACE}`);
  }
  const [allow, ...more] = root.children;
  if (allow?.name !== 'allow' || more.length > 0) throw invalid('<rights> must hold exactly one <allow>');
  if ((root.text + allow.text).trim() !== '') throw invalid('it has text outside its rules');
  return allow.children.map(parseRule);
}

function parseRule({ name, text, attributes }: XmlElement): Rule {
  const kind = KINDS.get(name);
  if (!kind) throw invalid(`<${name}> is none of: ${[...KINDS.keys()].join(', ')}`);
  const expires = momentIn(attributes, 'expires');
  const until = Date.parse(attributes.get('until') ?? '');
  return {
    kind,
    value: text.trim(),
    ...(expires !== undefined && { expires }),
    // Our own addition. It decides nothing, so one that makes no sense is passed over.
    ...(until >= (expires ?? Infinity) && { until }),
  };
}

function momentIn(attributes: XmlElement['attributes'], name: string): number | undefined {
  const text = attributes.get(name)?.trim();
  if (text === undefined) return undefined;
  if (!dateTime.safeParse(text).success)
    throw invalid(`"${name}" must be a time such as 2031-05-01T00:00:00Z, not ${quoted(text)}`);
  return Date.parse(/Z$|[+-]\d\d:\d\d$/.test(text) ? text : `${text}Z`);
}

function invalid(reason: string): ScriniumError {
  return new ScriniumError('invalid-datastream', `RIGHTS is not valid: ${reason}.`);
}

export function writeRightsXml(rules: Rule[]): string {
  const lines = rules.map(({ kind, value, expires, until }) => {
    const name = `uwr:${ELEMENTS.get(kind) ?? kind}`;
    const attributes = Object.entries({ expires, until })
      .map(([attribute, time]) => (time === undefined ? '' : ` ${attribute}="${formatMoment(time)}"`))
      .join('');
    return `    <${name}${attributes}>${escapeXml(value)}</${name}>\n`;
  });
  return `<uwr:rights xmlns:uwr="${NAMESPACE}">\n  <uwr:allow>\n${lines.join('')}  </uwr:allow>\n</uwr:rights>\n`;
}

const jsonRule = z.union([
  z.string(),
  z.number(),
  z.object({ value: z.union([z.string(), z.number()]), expires: dateTime.nullish() }),
]);

/** PHAIDRA's JSON form. A kind that is not known is refused, as dropping it could open the object. */
export function rightsXmlOf(json: unknown): string {
  const kinds = parseWith(
    z.record(z.string(), z.union([jsonRule, z.array(jsonRule)])),
    json,
    'RIGHTS',
    'invalid-datastream',
  );
  const rules = Object.entries(kinds).flatMap(([name, given]) =>
    [given].flat().map((one) => {
      const { value, expires } = typeof one === 'object' ? one : { value: one, expires: undefined };
      const attributes = new Map(expires ? [['expires', expires]] : []);
      return parseRule({ name, namespace: NAMESPACE, text: String(value), attributes, children: [] });
    }),
  );
  return writeRightsXml(rules);
}

/** Rights that cannot be read close the object, and show as that. */
export function rightsJsonOf(rules: Rule[] | 'unreadable'): Record<string, unknown[]> {
  if (rules === 'unreadable') return { username: [NOBODY] };
  const kinds: Record<string, unknown[]> = {};
  for (const { kind, value, expires } of rules)
    (kinds[ELEMENTS.get(kind) ?? kind] ??= []).push(
      expires === undefined ? value : { value, expires: formatMoment(expires) },
    );
  return kinds;
}
