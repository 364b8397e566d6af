import { sameIdentifier } from '@scrinium/metadata';
import { quoted, writableText } from '@scrinium/model';
import type { Compared, Finding } from './difference.js';
import type { Expectation, ExpectedValue } from './expectation.js';
import type { ServedObject } from './served-object.js';

const plain = (text: string): string => writableText(text).normalize('NFC').replace(/\s+/g, ' ').trim();
const bare = (text: string): string => plain(text).replace(/[\s\p{P}]+/gu, '');

/** The texts under each name, in a form in which each is looked up at once. */
class Texts {
  private readonly sets = new Map<string, Set<string>>();

  constructor(private readonly values: Map<string, string[]>) {}

  has({ text, isJoined, fields = [...this.values.keys()] }: ExpectedValue): boolean {
    const form = isJoined ? bare : plain;
    if (fields.some((field) => this.setOf(field, form).has(form(text)))) return true;
    // A DOI or a Handle is the same with any prefix.
    const identifiers = fields.includes('identifier') ? (this.values.get('identifier') ?? []) : [];
    return identifiers.some((value) =>
      [undefined, 'hdl'].some((scheme) => sameIdentifier({ scheme, value }, { scheme, value: text })),
    );
  }

  private setOf(field: string, form: (text: string) => string): Set<string> {
    const key = `${form.name} ${field}`;
    const set = this.sets.get(key) ?? new Set(this.values.get(field)?.map(form));
    this.sets.set(key, set);
    return set;
  }
}

/** Each value of the source's description must be in the field that answers to its own. */
export async function compareDescription(
  { description }: Expectation,
  served: ServedObject,
): Promise<Compared> {
  const texts = new Texts(await served.values(false));
  const open = new Set(description.flatMap(({ text, isPrivate }) => (isPrivate ? [] : plain(text))));
  const findings = new Map<string, Finding>();
  for (const value of description) {
    const { field, record, text, isPrivate } = value;
    const subjects = [field, ...(record === undefined ? [] : [record])];
    const named = `${quoted(plain(text))} of ${field}${record === undefined ? '' : ` in ${record}`}`;
    if (!isPrivate && !texts.has(value))
      findings.set(named, { respect: 'description', subjects, message: `The value ${named} is not here.` });
    if (isPrivate && !open.has(plain(text)) && texts.has({ ...value, fields: undefined }))
      findings.set(named, {
        respect: 'description',
        kind: 'more-open',
        subjects,
        message: `The value ${named} was private, and is in the description here.`,
      });
  }
  return { findings: [...findings.values()], counts: { values: description.length } };
}
