import type { Summary } from '../api/client';
import { site } from '../site';

export interface Text {
  value: string;
  language?: string;
}

const baseOf = (tag = ''): string => tag.replace(/-.*/, '');

/** Those of a record's texts that are in the reader's language. */
export const inReadersLanguage = <T extends Text>(texts: T[]): T[] =>
  texts.filter(({ language }) => baseOf(language) === baseOf(site.language));

/** In the reader's language where the record has it. */
export function titleOf({ titles = [], label, pid }: Summary): Text {
  return (
    inReadersLanguage(titles)[0] ?? titles.find(({ value }) => value === label) ?? { value: label || pid }
  );
}

/** A text of unknown language says so, or it would count as being in the page's. */
export const attributesOf = ({ language = '' }: Text) => ({ lang: language, dir: 'auto' });

export function Title({ object }: { object: Summary }) {
  const title = titleOf(object);
  return <span {...attributesOf(title)}>{title.value}</span>;
}

/** Someone's words, in a language that is not known. */
export function Words({ text }: { text: string }) {
  return <span {...attributesOf({ value: text })}>{text}</span>;
}
