// What the readers of SKOS and of sheets share.
import {
  because,
  type Concept,
  type Explanation,
  type Label,
  quoted,
  recordLanguageOf,
  ScriniumError,
  writableText,
} from '@scrinium/model';

export const MAX_VOCABULARY_BYTES = 64 * 1024 * 1024;
export const MAX_CONCEPTS = 250_000;
const MAX_LABEL_LENGTH = 1000;
/** A stored value takes 100 translations. */
const MAX_LABELS = 100;

export interface ReadConcepts {
  concepts: Concept[];
  /** The vocabulary's own title. */
  title?: string | undefined;
}

export const invalidVocabulary = (message: string, facts: Explanation): ScriniumError =>
  new ScriniumError('invalid-request', message, facts);

export function labelOf(given: string, tag: string | undefined): Label | undefined {
  const text = writableText(given.replace(/\s+/g, ' ').trim()).normalize('NFC');
  if (text.length > MAX_LABEL_LENGTH)
    throw invalidVocabulary(
      `The label ${quoted(text)} is longer than ${MAX_LABEL_LENGTH} characters.`,
      because('vocabulary-long-label', { text, most: MAX_LABEL_LENGTH }),
    );
  return text ? { text, ...(tag && { language: recordLanguageOf(tag) }) } : undefined;
}

/** The first label in each language is the preferred one, and the others join the alternatives. */
export function labelsOf(given: Label[], alternatives: Label[]): Pick<Concept, 'labels' | 'altLabels'> {
  const preferred = new Map<string | undefined, Label>();
  for (const label of given)
    if (!preferred.has(label.language) && preferred.size < MAX_LABELS) preferred.set(label.language, label);
  const labels = [...preferred.values()];
  const others = new Map([...given, ...alternatives].map((label) => [label.text, label]));
  for (const { text } of labels) others.delete(text);
  return { labels, altLabels: others.size > 0 ? [...others.values()] : undefined };
}
