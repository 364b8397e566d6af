import { isRightToLeftScript, scriptOf } from '@scrinium/model';
import { languageTag } from '@scrinium/metadata';
import { DEFAULT_LANGUAGE } from '@scrinium/repository';
import { parseCookie } from 'cookie';
import { parameterOf, type Request } from '../http/exchange.js';

/** The pages' switch sets it. */
const LANGUAGE_COOKIE = 'scrinium_language';
const MAX_WISHES = 20;

export interface Language {
  /** One that has messages. */
  language: string;
  /** For dates and numbers: with the reader's region, where the browser names one for this language. */
  locale: string;
}

const baseOf = (tag: string): string => tag.replace(/-.*/, '');

/** The languages of an Accept-Language header, the most wanted first. */
function wishesIn(header: string): string[] {
  return header
    .split(',', MAX_WISHES)
    .map((part) => ({
      tag: languageTag(part.replace(/;.*/, '').trim()),
      weight: Number(/;\s*q=(.*)/.exec(part)?.[1] ?? 1),
    }))
    .filter(({ weight }) => weight > 0)
    .sort((a, b) => b.weight - a.weight)
    .flatMap(({ tag }) => tag ?? []);
}

export function chooseLanguage(
  offered: string[],
  chosen: (string | undefined)[],
  acceptLanguage = '',
): Language {
  const wishes = wishesIn(acceptLanguage);
  const match = (tag: string) =>
    [tag, baseOf(tag)].find((one) => offered.includes(one)) ??
    offered.find((one) => baseOf(one) === baseOf(tag));
  const language =
    [...chosen.flatMap((tag) => languageTag(tag) ?? []), ...wishes].map(match).find(Boolean) ??
    DEFAULT_LANGUAGE;
  return { language, locale: wishes.find((tag) => baseOf(tag) === language) ?? language };
}

/** By `?lang=`, then by the switch, and then by the browser's own setting. */
export function languageOf(request: Request, offered: string[]): Language {
  const { cookie = '', 'accept-language': acceptLanguage } = request.headers;
  return chooseLanguage(
    offered,
    [parameterOf(request, 'lang'), parseCookie(cookie)[LANGUAGE_COOKIE]],
    acceptLanguage,
  );
}

export const directionOf = (language: string): 'ltr' | 'rtl' =>
  isRightToLeftScript(scriptOf(language)) ? 'rtl' : 'ltr';

/** The texts that are in this language, or else all of them. */
export function inLanguage<T extends { language?: string | undefined }>(texts: T[], language: string): T[] {
  const exact = texts.filter((text) => text.language === language);
  const near = texts.filter((text) => text.language && baseOf(text.language) === baseOf(language));
  return [exact, near].find(({ length }) => length > 0) ?? texts;
}
