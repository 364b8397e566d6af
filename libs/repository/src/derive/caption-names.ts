import { languageTag } from '@scrinium/metadata';
import { languageCodeOf, withoutExtension } from '@scrinium/model';

/** What tools put after the language: for the deaf, closed captions, and the like. */
const QUALIFIER = /\.(sdh|cc|forced|default|auto)$/i;

/** The tag for `de`, `ger`, `pt_BR`, `German` or `Deutsch`. Only languages with a two-letter code count, as "new" and "raw" are codes too. */
export function languageNamed(text = ''): string | undefined {
  const [, name = text, rest = ''] =
    /^([a-z]{2,3})((?:[-_](?:[a-z]{2}|[a-z]{4}|\d{3})){1,2})$/i.exec(text) ?? [];
  const code = name && languageCodeOf(name.toLowerCase());
  const tag = code ? languageTag(code + rest.replaceAll('_', '-')) : undefined;
  return tag && /^[a-z]{2}(-|$)/.test(tag) ? tag : undefined;
}

/** `talk.de.vtt` is German. */
export function languageInName(filename: string): string | undefined {
  return languageNamed(/\.([^./]+)$/.exec(withoutExtension(filename).replace(QUALIFIER, ''))?.[1]);
}
