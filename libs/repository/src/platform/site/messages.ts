import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { isRecord, messageOf, quoted } from '@scrinium/model';
import type { Log } from '../log.js';
import { PACKAGE_ROOT } from '../package-root.js';
import { IntlMessageFormat } from 'intl-messageformat';
import { faultIn, languageIn, namesIn, readText } from './site-files.js';

export const DEFAULT_LANGUAGE = 'en';

type Texts = Record<string, string>;
type Elements = ReturnType<IntlMessageFormat['getAst']>;

/** The names of the placeholders and tags in an ICU message. It throws if the message is malformed. */
export function placeholdersIn(message: string): Set<string> {
  const namesOf = (elements: Elements): string[] =>
    elements.flatMap((element) => [
      // Literal text has the type 0.
      ...('value' in element && element.type.valueOf() > 0 ? [element.value] : []),
      ...('children' in element ? namesOf(element.children) : []),
      ...('options' in element ? Object.values(element.options).flatMap(({ value }) => namesOf(value)) : []),
    ]);
  return new Set(namesOf(new IntlMessageFormat(message, DEFAULT_LANGUAGE).getAst()));
}

async function readFolder(folder: string): Promise<{ path: string; language: string; texts: Texts }[]> {
  const files = [];
  for (const name of (await namesIn(folder)).filter((one) => /\.json$/i.test(one))) {
    const path = join(folder, name);
    const text = await readText(path);
    let texts: unknown;
    try {
      texts = JSON.parse(text);
    } catch (error) {
      throw faultIn(path, `it is not valid JSON. ${messageOf(error)}`);
    }
    if (!isRecord(texts)) throw faultIn(path, 'it must be one JSON object, of ids and their messages.');
    const [id] =
      Object.entries(texts).find(([, message]) => typeof message !== 'string' || !message.trim()) ?? [];
    if (id !== undefined) throw faultIn(path, `the message ${quoted(id)} must be a text that is not empty.`);
    files.push({ path, language: languageIn(path, name.slice(0, -'.json'.length)), texts: texts as Texts });
  }
  return files;
}

function checkMessage(path: string, id: string, message: string, english: string): void {
  let used;
  try {
    used = placeholdersIn(message);
  } catch (error) {
    throw faultIn(path, `the message ${quoted(id)} is not in ICU's format: ${messageOf(error)}.`);
  }
  const known = placeholdersIn(english);
  const unknown = [...used].find((name) => !known.has(name));
  if (unknown !== undefined)
    throw faultIn(
      path,
      `the message ${quoted(id)} has no placeholder ${quoted(unknown)}. In English it is ${quoted(english)}.`,
    );
}

/** The words of the pages and of mail, in each language. What a language lacks comes from its base language, and then from English. */
export class Messages {
  private readonly bundles = new Map<string, { texts: Texts; json: Buffer; hash: string }>();

  private constructor(files: Map<string, Texts>) {
    for (const [language, own] of files) {
      const texts = { ...files.get(DEFAULT_LANGUAGE), ...files.get(language.replace(/-.*/, '')), ...own };
      const json = Buffer.from(JSON.stringify(texts));
      this.bundles.set(language, {
        texts,
        json,
        hash: createHash('sha1').update(json).digest('hex').slice(0, 12),
      });
    }
  }

  /** The files in the site's folder `messages` add to those that are shipped, and override them. */
  static async load(site: string | undefined, log: Log): Promise<Messages> {
    const ownFolder =
      site !== undefined && (await namesIn(site)).includes('messages') ? join(site, 'messages') : undefined;
    const shipped = await readFolder(join(PACKAGE_ROOT, 'messages'));
    const files = new Map(shipped.map(({ language, texts }) => [language, texts]));
    const english = new Map(Object.entries(files.get(DEFAULT_LANGUAGE) ?? {}));
    for (const { path, language, texts } of ownFolder ? await readFolder(ownFolder) : []) {
      for (const [id, message] of Object.entries(texts)) {
        const original = english.get(id);
        if (original !== undefined) checkMessage(path, id, message, original);
        // No fault, as an upgrade can drop a message. Ids under "model." name the site's own models.
        else if (id.startsWith('model.')) checkMessage(path, id, message, '');
        else log(`${path}: no page uses the message ${quoted(id)}.`, { level: 'warn' });
      }
      files.set(language, { ...files.get(language), ...texts });
    }
    return new Messages(files);
  }

  get languages(): string[] {
    return [...this.bundles.keys()];
  }

  /** All of a language's messages as JSON. The hash changes with them. */
  bundleOf(language: string): { json: Buffer; hash: string } | undefined {
    return this.bundles.get(language);
  }

  /** As plain text. */
  format(
    { language, locale }: { language: string; locale: string },
    id: string,
    values: Record<string, string | number> = {},
  ): string {
    const message = this.bundles.get(language)?.texts[id] ?? id;
    return String(new IntlMessageFormat(message, locale, undefined, { ignoreTag: true }).format(values));
  }
}
