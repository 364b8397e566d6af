// An entry of a vocabulary, and how it is named and shown.
import type { Translation } from '../field-value.js';
import type { VocabularyTerm } from './term.js';

/** Its language is a code as records have it, such as `eng`. */
export type Label = Translation;

export interface Concept {
  /** The preferred ones, one in each language. The first is the main one. */
  labels: Label[];
  /** Further names by which it is found. */
  altLabels?: Label[] | undefined;
  iri?: string | undefined;
  /** What a plain field or a role stores. */
  code?: string | undefined;
  /** The IRI of the concept above it. */
  broader?: string | undefined;
}

export const VOCABULARY_ID = /^[a-z][a-z0-9-]{0,39}$/;

export const isIri = (text: string): boolean =>
  text.length <= 2000 && /^([a-z][a-z\d+.-]*:\/\/|(urn|info|ark|doi|hdl|tag):)[^\s<>"]+$/i.test(text);

const baseOf = (language: string | undefined): string | undefined => language?.replace(/-.*/, '');

export const isInLanguage = (label: Label, language: string | undefined): boolean =>
  baseOf(label.language) === baseOf(language);

/** The label in this language, or else in English. Without either, and without a language, the main one. */
export function labelIn({ labels }: Concept, language: string | undefined): Label {
  return (
    (language === undefined ? labels[0] : labels.find((label) => label.language === language)) ??
    labels.find((label) => isInLanguage(label, language)) ??
    labels.find((label) => isInLanguage(label, 'eng')) ??
    labels[0] ?? { text: '' }
  );
}

export function termOf(concept: Concept, label: Label): VocabularyTerm {
  const translations = concept.labels.filter((other) => other !== label);
  const { iri, code } = concept;
  return { ...label, ...(iri && { iri }), ...(code && { code }), ...(translations[0] && { translations }) };
}

/** Accents count: "Bär" must not be taken for "Bar". */
const nameKey = (text: string): string => text.normalize('NFC').toLowerCase().replace(/\s+/g, ' ').trim();

/** The one concept that a text names, with its preferred label in the text's language. Undefined if several fit alike. */
export function conceptNamed(
  concepts: Concept[],
  text: string,
  language?: string,
): { concept: Concept; label: Label } | undefined {
  const key = nameKey(text);
  const isSame = (label: Label) => nameKey(label.text) === key;
  const ways: ((concept: Concept) => Label | undefined)[] = [
    (concept) => (concept.code === text ? labelIn(concept, language) : undefined),
    ({ labels }) => labels.find((label) => language && isInLanguage(label, language) && isSame(label)),
    ({ labels }) => labels.find((label) => label.text === text),
    ({ labels }) => labels.find(isSame),
    ({ altLabels }) => altLabels?.find(isSame),
    (concept) => (concept.code?.toLowerCase() === key ? labelIn(concept, language) : undefined),
  ];
  for (const way of ways) {
    const [first, second] = concepts.flatMap((concept) => {
      const label = way(concept);
      return label ? { concept, label: labelIn(concept, label.language) } : [];
    });
    if (first) return second ? undefined : first;
  }
  return undefined;
}

/** Makes a list on its first use. */
export function lazy<T>(make: () => T): () => T {
  let made: T | undefined;
  return () => (made ??= make());
}
