// The languages of ISO 639-2, named in English and German by the platform.
import { iso6392 } from 'iso-639-2';
import { type Concept, conceptNamed, lazy } from './concept.js';

const IRI = 'http://id.loc.gov/vocabulary/iso639-2/';

/** The range qaa-qtz is for local use, and names no language. */
const listed = () => iso6392.filter(({ iso6392B }) => iso6392B.length === 3);

const codes = lazy(
  () =>
    new Map(
      listed().flatMap(({ iso6391, iso6392B, iso6392T = iso6392B }) =>
        [iso6392T, iso6392B, iso6391 ?? []].flat().map((code) => [code, iso6392T] as const),
      ),
    ),
);

/** A language tag as records have it: `de` and `ger` become `deu`, and `pt-BR` becomes `por-BR`. */
export function recordLanguageOf(tag: string): string {
  return tag.replace(/^[a-z]+/i, (first) => codes().get(first.toLowerCase()) ?? first.toLowerCase());
}

/** The code that library catalogues use: `de` and `deu` become `ger`. Undefined for a language outside ISO 639-2. */
export function bibliographicCodeOf(tag: string): string | undefined {
  const [code] = recordLanguageOf(tag).split('-');
  return iso6392.find(({ iso6392B, iso6392T = iso6392B }) => iso6392T === code)?.iso6392B;
}

export const languageConcepts = lazy((): Concept[] => {
  const namesIn = (locale: string) => new Intl.DisplayNames(locale, { type: 'language', fallback: 'none' });
  const english = namesIn('en');
  const german = namesIn('de');
  return listed()
    .map(({ name, iso6391, iso6392B, iso6392T: code = iso6392B }): Concept => {
      const [first = name, ...further] = name.split('; ');
      // The platform folds a few codes into others, such as Twi into Akan, and would give both one name.
      const [canonical = code] = Intl.getCanonicalLocales(code);
      const isKnown = recordLanguageOf(canonical) === code;
      const text = (isKnown && english.of(code)) || first;
      const inGerman = isKnown && german.of(code);
      const own = iso6391 && Intl.DisplayNames.supportedLocalesOf(iso6391)[0] && namesIn(iso6391).of(code);
      return {
        code,
        iri: IRI + iso6392B,
        labels: [{ text, language: 'eng' }, ...(inGerman ? [{ text: inGerman, language: 'deu' }] : [])],
        altLabels: [...new Set([first, ...further, isKnown && own, iso6391, iso6392B])].flatMap((other) =>
          other && other !== text && other !== code ? { text: other } : [],
        ),
      };
    })
    .sort((a, b) => (a.labels[0]?.text ?? '').localeCompare(b.labels[0]?.text ?? '', 'en'));
});

/** The three-letter code for a code of ISO 639-1 or 639-2, or for a name in English, German or the language itself. */
export function languageCodeOf(text: string): string | undefined {
  return codes().get(text) ?? conceptNamed(languageConcepts(), text)?.concept.code;
}
