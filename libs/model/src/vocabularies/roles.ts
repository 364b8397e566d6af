import { type Concept, conceptNamed, labelIn, lazy } from './concept.js';
import { recordLanguageOf } from './languages.js';
import { RELATORS } from './relators.js';

const IRI = 'http://id.loc.gov/vocabulary/relators/';
/** PHAIDRA's own code, which records here have too. */
const ADVISOR = 'advisor|Supervisor|Betreuer/in';

/** "Fotograf/in" is also typed as "Fotograf" and as "Fotografin". */
const formsOf = (german: string): string[] =>
  german.includes('/')
    ? [german.replace(/\/(r\b)|\/in\b/g, '$1'), german.replace(/\/r\b|\/(in\b)/g, '$1')]
    : [];

export const roleConcepts = lazy((): Concept[] =>
  [...RELATORS.split('\n'), ADVISOR]
    .map((line) => line.split('|'))
    .sort(([, a = ''], [, b = '']) => a.localeCompare(b, 'en'))
    .map(([code = '', english = '', german = '']) => ({
      code,
      iri: code.length === 3 ? IRI + code : undefined,
      labels: [
        { text: english, language: 'eng' },
        { text: german, language: 'deu' },
      ],
      altLabels: formsOf(german).map((text) => ({ text, language: 'deu' })),
    })),
);

/** For a role's code, its IRI, or its name in English or German. */
export function roleCodeOf(text: string): string | undefined {
  return conceptNamed(roleConcepts(), text.replace(/^https?:\/\/id\.loc\.gov\/vocabulary\/relators\//, ''))
    ?.concept.code;
}

export function roleLabel(code: string, language: string): string | undefined {
  const concept = roleConcepts().find((role) => role.code === code);
  return concept && labelIn(concept, recordLanguageOf(language)).text;
}

/** Undefined for a role that is no MARC relator. */
export function roleIriOf(code: string): string | undefined {
  return roleConcepts().find((role) => role.code === code)?.iri;
}
