import { join } from 'node:path';
import { faultIn, languageIn, readText } from '@scrinium/repository';

/** The text of the home page. It has no heading and no link of its own. */
export const HOME = 'home';
const MAX_FILES = 200;

/** A page of the institution's own, in one language. */
export interface SitePage {
  name: string;
  language: string | undefined;
  title: string;
  /** Without the title. */
  html: string;
}

/** Reads the Markdown files among `names`, such as imprint.md and imprint.de.md. */
export async function readPages(folder: string, names: string[]): Promise<SitePage[]> {
  const files = names.filter((name) => /\.md$/i.test(name) && !/^readme\./i.test(name));
  if (files.length > MAX_FILES) throw faultIn(folder, `it has more than ${MAX_FILES} pages.`);
  const pages: SitePage[] = [];
  for (const file of files) {
    const path = join(folder, file);
    const [, stem, tag] = /^([a-z0-9][\w-]{0,63})(?:\.([\w-]+))?\.md$/i.exec(file) ?? [];
    if (!stem)
      throw faultIn(path, 'a page is named like imprint.md or imprint.de.md, in letters, digits and "-".');
    const name = stem.toLowerCase();
    const language = tag && languageIn(path, tag);
    if (pages.some((page) => page.name === name && page.language === language))
      throw faultIn(path, 'another file is this page in this language.');
    pages.push({ name, language, ...(await render(path, await readText(path), name !== HOME)) });
  }
  return pages;
}

async function render(
  path: string,
  text: string,
  hasTitle: boolean,
): Promise<Pick<SitePage, 'title' | 'html'>> {
  if (/^---\n\w+:/.test(text))
    throw faultIn(path, 'it starts with front matter, which is not read. Start it with "# A title".');
  const { default: MarkdownIt } = await import('markdown-it');
  // Raw HTML stays text, and no javascript: link is made.
  const markdown = new MarkdownIt({ html: false });
  const tokens = markdown.parse(text, {});
  const [first, words] = hasTitle ? tokens.splice(0, 3) : [];
  const title =
    words?.children?.map(({ content, type }) => (type === 'softbreak' ? ' ' : content)).join('') ?? '';
  if (hasTitle && (first?.type !== 'heading_open' || !title))
    throw faultIn(path, 'it must start with its title as a heading, such as "# Imprint".');
  for (const token of tokens) {
    if (token.tag === 'h1') token.tag = 'h2';
    // The pages' security policy allows no style attribute, by which a table's cells would be aligned.
    token.attrs = token.attrs?.filter(([name]) => name !== 'style') ?? null;
  }
  return { title, html: markdown.renderer.render(tokens, markdown.options, {}) };
}
