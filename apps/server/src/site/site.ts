import { join } from 'node:path';
import { describeIssues, isPid } from '@scrinium/model';
import { DEFAULT_LANGUAGE, faultIn, type Log, Messages, namesIn, readText } from '@scrinium/repository';
import { LineCounter, parseDocument } from 'yaml';
import { z } from 'zod';
import type { Request } from '../http/exchange.js';
import { accentStyleOf } from './accent.js';
import { inLanguage, type Language, languageOf } from './language.js';
import { HOME, readPages, type SitePage } from './site-pages.js';

const COLOUR = 'must be a colour in quotation marks, such as "#005a9c"';

const optionsSchema = z
  .strictObject({
    accent: z.string(COLOUR).regex(/^#([\da-f]{3}){1,2}$/i, COLOUR),
    featured: z.array(z.string().refine(isPid, 'must be a PID, such as o:12')).max(24),
    footer: z.array(z.string()),
  })
  .partial();
type Options = z.infer<typeof optionsSchema>;

async function readOptions(path: string, pages: SitePage[]): Promise<Options> {
  const lineCounter = new LineCounter();
  const document = parseDocument(await readText(path), { lineCounter, prettyErrors: false });
  const [error] = document.errors;
  if (error) throw faultIn(`${path}, line ${lineCounter.linePos(error.pos[0]).line}`, error.message);
  let value: unknown;
  try {
    value = document.toJS() ?? {};
  } catch {
    throw faultIn(path, 'it has an alias that cannot be resolved.');
  }
  const result = optionsSchema.safeParse(value);
  if (!result.success) throw faultIn(path, describeIssues(result.error.issues));
  const missing = result.data.footer?.find(
    (name) => name === HOME || !pages.some((page) => page.name === name),
  );
  if (missing !== undefined) throw faultIn(path, `footer: there is no page "${missing}" to link to.`);
  return result.data;
}

/** What an institution puts in the folder that SCRINIUM_SITE names. It is read once, at start-up. */
export class Site {
  readonly style: string | undefined;
  readonly featured: string[];
  private readonly footer: string[];

  private constructor(
    readonly messages: Messages,
    private readonly pages: SitePage[],
    { accent, featured = [], footer }: Options,
  ) {
    this.style = accent && accentStyleOf(accent);
    this.featured = [...new Set(featured)];
    this.footer = [...new Set(footer ?? pages.map(({ name }) => name))].filter((name) => name !== HOME);
  }

  static async load(folder: string | undefined, log: Log): Promise<Site> {
    if (folder === undefined) return new Site(await Messages.load(undefined, log), [], {});
    const names = await namesIn(folder);
    const [options, twin] = names.filter((name) => /\.ya?ml$/i.test(name));
    for (const name of [options, twin])
      if (name !== undefined && (name === twin || !/^site\./i.test(name)))
        throw faultIn(join(folder, name), 'the folder takes one YAML file, site.yaml.');
    const pages = await readPages(folder, names);
    return new Site(
      await Messages.load(folder, log),
      pages,
      options ? await readOptions(join(folder, options), pages) : {},
    );
  }

  languageOf(request: Request): Language {
    return languageOf(request, this.messages.languages);
  }

  /** In this language; or else the file that names none, the English one, or any. */
  page(name: string, language: string): SitePage | undefined {
    const rank = (page: SitePage) => [DEFAULT_LANGUAGE, undefined].indexOf(page.language);
    const all = this.pages.filter((page) => page.name === name).sort((a, b) => rank(b) - rank(a));
    return inLanguage(all, language)[0];
  }

  footerPages(language: string): SitePage[] {
    return this.footer.flatMap((name) => this.page(name, language) ?? []);
  }
}
