import { LRUCache } from 'lru-cache';

/** ICU takes longer for a tag than all else that is done with a value. */
const languageTags = new LRUCache<string, string>({
  maxSize: 20_000,
  sizeCalculation: (_tag, language) => language.length,
  memoMethod(language) {
    try {
      return Intl.getCanonicalLocales(language)[0] ?? '';
    } catch {
      return '';
    }
  },
});

/** `eng` becomes `en`. Undefined for what is no language tag. */
export function languageTag(language: string | undefined): string | undefined {
  return (language && languageTags.memo(language)) || undefined;
}
