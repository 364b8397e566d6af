import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import MarkdownIt from 'markdown-it';
import { PROJECT } from './harness/files.js';

const markdown = new MarkdownIt({ html: true });
const read = (path) => readFileSync(join(PROJECT, path), 'utf8');
const filesUnder = (folder, pattern) =>
  readdirSync(join(PROJECT, folder), { recursive: true })
    .filter((name) => pattern.test(name))
    .map((name) => join(folder, name));

const pages = new Map(
  ['README.md', ...filesUnder('docs', /\.md$/)].map((path) => [path, markdown.render(read(path))]),
);

/** As GitHub makes them of headings. */
const anchorsIn = (html) =>
  [...html.matchAll(/<h\d>(.*)<\/h\d>/g)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/<.*?>|&\w+;|[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );

/** What a page links to or shows within the project, as paths from the project's root. */
const targetsOf = (page) =>
  [...pages.get(page).matchAll(/<(?:a href|img src)="(?!\w+:)([^"]*)"/g)].map(([, link]) =>
    link.startsWith('#') ? page + link : join(dirname(page), link),
  );

function exists(target) {
  const [path, anchor] = target.split('#');
  if (!anchor) return existsSync(join(PROJECT, path));
  return pages.has(path) && anchorsIn(pages.get(path)).includes(anchor);
}

const broken = (files, targetsIn) =>
  files.flatMap((file) =>
    targetsIn(file)
      .filter((target) => !exists(target))
      .map((target) => `${file}: ${target}`),
  );

test('every link, anchor and picture in the manual exists', () => {
  expect(targetsOf('README.md')).toContain('docs/images/reader.jpg');
  expect(broken([...pages.keys()], targetsOf)).toEqual([]);
});

test('the README leads to every page', () => {
  const listed = targetsOf('README.md');
  expect(filesUnder('docs', /\.md$/).filter((page) => !listed.includes(page))).toEqual([]);
});

test('every page that the code or a message names exists', () => {
  const code = ['apps', 'libs', 'messages'].flatMap((folder) => filesUnder(folder, /\.(tsx?|json)$/));
  const namedIn = (file) => read(file).match(/docs\/[\w/-]+\.md(#[\w-]+)?/g) ?? [];
  expect(code.flatMap(namedIn)).not.toEqual([]);
  expect(broken([...code, 'Dockerfile'], namedIn)).toEqual([]);
});
