// What a concept is as the value of a field.
import {
  type ConceptIndex,
  type Field,
  type FieldValue,
  labelIn,
  licenceUrlOf,
  partsOf,
  recordLanguageOf,
  termOf,
  type VocabularyTerm,
} from '@scrinium/model';

/** Leaves out the parts that the field does not have. */
export function withPartsOf(field: Field, value: FieldValue): FieldValue {
  const parts: string[] = partsOf(field);
  return Object.fromEntries(Object.entries(value).filter(([name, part]) => part && parts.includes(name)));
}

export function valueOfTerm(field: Field, term: VocabularyTerm): FieldValue {
  return field.plain ? { text: term.code ?? term.text } : withPartsOf(field, { ...term, url: term.iri });
}

/** Parts that are given stay, but for a text, which becomes the preferred label in its language. */
export async function completed(field: Field, value: FieldValue, index: ConceptIndex): Promise<FieldValue> {
  const language = value.language && recordLanguageOf(value.language);
  const withIri = (iri: string) => {
    const concept = index.withIri(iri);
    return concept && { concept, label: labelIn(concept, language) };
  };
  const lookUp = async (text: string) => withIri(text) ?? (await index.named(text, language));

  if (field.kind === 'agent') {
    const code = value.role && (await lookUp(value.role))?.concept.code;
    return code ? { ...value, role: code } : value;
  }
  const text = value.text?.trim();
  if (text && field.plain && field.vocabulary === 'licences') {
    // An address stays as it is, so that a record's own is still found by it.
    const url = /^https?:/.test(text) ? text : licenceUrlOf(text);
    if (url) return { ...value, text: url };
  }
  const found = text ? await lookUp(text) : value.iri && withIri(value.iri);
  if (!found || (value.iri && value.iri !== found.concept.iri)) return value;
  return {
    ...value,
    ...valueOfTerm(field, termOf(found.concept, found.label)),
    ...(value.translations && { translations: value.translations }),
    ...(value.url && { url: value.url }),
  };
}

/** Only "Family, Given" is split. In any other name, nobody can tell where the family name begins. */
export function agentNamed(name: string): FieldValue {
  const [, family, given] = /^([^,&\d]+), ([^,&\d()]+)$/.exec(name) ?? [];
  const isFirm = /^(inc|ltd|llc|gmbh|ag|co)\b/i.test(given ?? '');
  return family && given && !isFirm ? { family, given, type: 'person' } : { name };
}
