// Makes the public record of a DSpace object, and says what is not in it.
import { appendValue, type DescriptiveRecord, recordFromMods, type XmlElement } from '@scrinium/metadata';
import {
  checkedParts,
  type Declaration,
  type Field,
  isRecord,
  messageOf,
  nameOf,
  partsOf,
  type ValueParts,
  writableText,
} from '@scrinium/model';
import { Parser } from 'htmlparser2';
import { type DspaceObject, type Value } from './dspace-object.js';
import { isDiscoverableValue, isEmbargoValue } from './embargo.js';
import { creativeCommonsIn, type Mapped, mapValue } from './field-mapping.js';

export const ACCESSIONED = 'dc.date.accessioned';

const ONLY_IN_SOURCE = 'It has no field here, and is kept in the private source record.';

function withoutHtml(html: string): string {
  let text = '';
  let isCode = false;
  const atTag = (opens: boolean) => (name: string) => {
    if (name === 'script' || name === 'style') isCode = opens;
    if (/^(p|br|div|li|tr|h\d)$/.test(name)) text += '\n';
  };
  new Parser({
    onopentagname: atTag(true),
    onclosetag: atTag(false),
    ontext: (more) => (text += isCode ? '' : more),
  }).end(html);
  const lines = text.split('\n').flatMap((line) => line.trim() || []);
  return writableText(lines.join('\n'));
}

/** The texts of a community or a collection are HTML, and two of its fields are not what they are in an item. */
function ofHolder(value: Value): Value | undefined {
  // The terms that its depositors accept.
  if (value.field === 'dc.rights.license') return undefined;
  const text = /^dc\.(description|rights)/.test(value.field) ? withoutHtml(value.text) : value.text;
  // The news in its side bar.
  const field = value.field === 'dc.description.tableofcontents' ? 'dc.description' : value.field;
  return text ? { ...value, field, text } : undefined;
}

/** DSpace's MODS has the provenance among its notes. */
function publicMods(mods: XmlElement): XmlElement {
  const isPrivate = ({ name, attributes }: XmlElement) =>
    name === 'note' && attributes.get('type') === 'provenance';
  return { ...mods, children: mods.children.filter((child) => !isPrivate(child)) };
}

const textIn = ({ text, url, name, given, family }: ValueParts): string =>
  text ?? url ?? name ?? nameOf({ given: given ?? '', family: family ?? '' }, 'filed');

export class Description {
  readonly unknownFields: string[];
  readonly warnings: string[] = [];
  private readonly reasons = new Map<string, string>();
  private readonly values: (Mapped & { from: Value })[] = [];

  constructor(private readonly object: Pick<DspaceObject, 'type' | 'values' | 'mods' | 'unknownFields'>) {
    const unknown = new Set(object.unknownFields);
    // The same value in two of DSpace's fields is one. Twice in one field, it can be two people.
    const firstFields = new Map<string, string>();
    for (const from of object.values) {
      const value = object.type === 'ITEM' ? from : ofHolder(from);
      const isOfAccess = isEmbargoValue(from) || isDiscoverableValue(from);
      const mapped = value && !isOfAccess ? mapValue(value) : undefined;
      if (isOfAccess)
        this.reasons.set(from.field, 'It counts for its rights, and is kept in the private source record.');
      else if (from.field === ACCESSIONED)
        this.reasons.set(from.field, 'It is the time at which the object was made.');
      else if (!mapped) unknown.add(from.field);
      else {
        const key = JSON.stringify(mapped);
        if ((firstFields.get(key) ?? from.field) !== from.field) continue;
        firstFields.set(key, from.field);
        this.values.push({ ...mapped, from });
      }
    }
    this.unknownFields = [...unknown].sort();
    for (const field of this.unknownFields) this.reasons.set(field, ONLY_IN_SOURCE);
    if (object.mods)
      this.reasons.set('', 'It is made from MODS, which is kept in the private source record.');
  }

  get title(): string | undefined {
    return this.values.find(({ id, type }) => id === 'title' && !type)?.from.text;
  }

  get hasLicence(): boolean {
    return this.values.some(({ id }) => id === 'licence');
  }

  /** Complete once the record is made. */
  get declared(): Declaration[] {
    return [...this.reasons].map(([subject, reason]) => ({
      respect: 'description',
      ...(subject && { subject }),
      reason,
    }));
  }

  /** `licence` is what its files say, for an object whose fields name none. */
  record(fields: Field[], licence?: string): DescriptiveRecord {
    const { mods } = this.object;
    const record = mods ? recordFromMods(publicMods(mods)) : {};
    const named = this.values.flatMap(
      ({ id, from }) => (id === 'rights-note' && creativeCommonsIn(from.text)) || [],
    );
    const text = this.hasLicence ? undefined : (licence ?? named[0]);
    // Titles and abstracts come before their variants and the notes, as the first of each is the one that lists show.
    const values = this.values.toSorted(
      (a, b) => Number(a.type !== undefined) - Number(b.type !== undefined),
    );
    if (text) values.push({ id: 'licence', parts: { text }, from: { field: 'dc.rights', text } });
    for (const { id, parts, type, from } of values) {
      try {
        const field = fields.find((one) => one.id === id);
        if (!field) throw new Error(`There is no field ${id}.`);
        const written = this.checked(field, parts, from);
        const node = appendValue(record, field, written);
        if (type && isRecord(node)) node['@type'] = type;
        if (textIn(written) !== from.text)
          this.reasons.set(from.field, `It is written as the field ${id} has it.`);
      } catch (error) {
        this.warnings.push(
          `A value of ${from.field} is kept only in the private source record. ${messageOf(error)}`,
        );
        this.reasons.set(
          from.field,
          `The field ${id} does not take it, so it is kept in the private source record.`,
        );
      }
    }
    return record;
  }

  /** A value that a form would refuse stays as it was typed, but for a faulty ORCID. */
  private checked(field: Field, given: ValueParts, from: Value): ValueParts {
    const allowed: string[] = partsOf(field);
    const parts: ValueParts = Object.fromEntries(
      Object.entries(given).filter(([name]) => allowed.includes(name)),
    );
    try {
      return checkedParts(field, parts);
    } catch (error) {
      this.warnings.push(`A value of ${from.field} is kept as it was typed. ${messageOf(error)}`);
      return { ...parts, orcid: null };
    }
  }
}
