// Apart from the schemas, so that a page which only shows a label does not load their library.
import type { Wordings } from './field.js';

/** The wording in this language, or else in English, or else in any. */
export function wordingIn(wordings: Wordings, language: string): string {
  return (
    wordings[language] ??
    wordings[language.replace(/-.*/, '')] ??
    wordings.en ??
    Object.values(wordings)[0] ??
    ''
  );
}
