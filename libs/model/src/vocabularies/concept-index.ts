import { mapYielding, yieldIfBusy } from '../concurrency.js';
import { foldText } from '../search.js';
import { type Concept, conceptNamed, isInLanguage, type Label, labelIn, termOf } from './concept.js';
import type { VocabularyTerm } from './term.js';

/** How many concepts are compared between two looks at the clock. */
const STEP = 2000;
/** Of each rank, only so many are ordered by language and length. */
const CANDIDATES = 200;
const NO_MATCH = 4;

/** The folded words of a text, each after a space. */
const wordsOf = (text: string): string =>
  ` ${foldText(text)
    .replace(/[^\p{L}\p{N}\p{M}]+/gu, ' ')
    .trim()}`;

const namesOf = ({ labels, altLabels = [], code, iri }: Concept): Label[] => [
  ...labels,
  ...altLabels,
  ...(code && code !== iri ? [{ text: code }] : []),
];

/** What is searched: the words of each label, between bars. */
const keyOf = (labels: Label[]): string => ['', ...labels.map(({ text }) => wordsOf(text)), ''].join('|');

/** Ranks a key: 0 for a whole label, 1 for a label's start, 2 for the starts of words, 3 for parts of words. */
function rankerOf(query: string): (key: string) => number {
  const phrase = wordsOf(query);
  const words = phrase.trim().split(' ');
  const starts = words.map((word) => ` ${word}`);
  const start = `|${phrase}`;
  const whole = `${start}|`;
  return (key) => {
    if (!words.every((word) => key.includes(word))) return NO_MATCH;
    if (key.includes(start)) return key.includes(whole) ? 0 : 1;
    return starts.every((word) => key.includes(word)) ? 2 : 3;
  };
}

/** A vocabulary in memory. Each concept is held as its JSON, which takes a fraction of the room of its objects. */
export class ConceptIndex {
  private readonly lines: string[] = [];
  private readonly keys: string[] = [];
  private readonly placeOfIri = new Map<string, number>();

  /** Takes each concept as JSON. */
  static async of(lines: Iterable<string>): Promise<ConceptIndex> {
    const index = new ConceptIndex();
    await mapYielding(lines, (line, at) => {
      const concept = JSON.parse(line) as Concept;
      index.lines.push(line);
      index.keys.push(keyOf(namesOf(concept)));
      if (concept.iri) index.placeOfIri.set(concept.iri, at);
    });
    return index;
  }

  withIri(iri: string): Concept | undefined {
    const at = this.placeOfIri.get(iri);
    return at === undefined ? undefined : this.at(at);
  }

  /** As `conceptNamed`. */
  async named(text: string, language?: string): Promise<ReturnType<typeof conceptNamed>> {
    const whole = `|${wordsOf(text)}|`;
    const [concepts = []] = await this.ranked((key) => (key.includes(whole) ? 0 : NO_MATCH));
    return conceptNamed(concepts, text, language);
  }

  /** The best matches, each in `language`, or without one in the language that matched. An empty query gives the first. */
  async search(
    query: string,
    language: string | undefined,
    limit: number,
  ): Promise<{ concept: Concept; term: VocabularyTerm }[]> {
    const found = (concept: Concept, label?: Label) => ({
      concept,
      term: this.termOf(concept, language ?? label?.language, label),
    });
    if (query.trim() === '') return this.lines.slice(0, limit).map((_, at) => found(this.at(at)));
    if (wordsOf(query) === ' ') return [];
    const rankOf = rankerOf(query);
    const matches = await mapYielding((await this.ranked(rankOf)).flat(), (concept) =>
      namesOf(concept)
        .map((label) => {
          const rank = rankOf(keyOf([label]));
          const isForeign = !isInLanguage(label, labelIn(concept, language).language);
          const order = rank * 4 + (isForeign ? 2 : 0) + (concept.labels.includes(label) ? 0 : 1);
          return { concept, label, rank, order };
        })
        .filter(({ rank }) => rank < NO_MATCH)
        .sort((a, b) => a.order - b.order)
        .slice(0, 1),
    );
    return matches
      .flat()
      .sort((a, b) => a.order - b.order || a.label.text.length - b.label.text.length)
      .slice(0, limit)
      .map(({ concept, label }) => found(concept, label));
  }

  termOf(concept: Concept, language: string | undefined, matched?: Label): VocabularyTerm {
    const label = labelIn(concept, language);
    const broader = concept.broader === undefined ? undefined : this.withIri(concept.broader);
    const hint = [matched?.text, broader && labelIn(broader, label.language).text]
      .filter((text) => text && text !== label.text)
      .join(' · ');
    return { ...termOf(concept, label), ...(hint && { hint }) };
  }

  private at(place: number): Concept {
    return JSON.parse(this.lines[place] ?? '') as Concept;
  }

  /** The first concepts of each rank. */
  private async ranked(rankOf: (key: string) => number): Promise<Concept[][]> {
    const ranks = Array.from({ length: NO_MATCH }, (): Concept[] => []);
    for (let at = 0; at < this.keys.length; at++) {
      if (at % STEP === STEP - 1) await yieldIfBusy();
      const found = ranks[rankOf(this.keys[at] ?? '')];
      if (found && found.length < CANDIDATES) found.push(this.at(at));
    }
    return ranks;
  }
}
