import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  expectAccessible,
  field,
  follow,
  intercept,
  openAs,
  press,
  see,
  settled,
  suiteBrowser,
  unavailable,
} from '../harness/browser.js';
import { file, ok } from '../harness/client.js';
import { pdf } from '../harness/documents.js';
import { PROJECT } from '../harness/files.js';
import { writeFiles } from '../harness/moving.js';
import { text } from '../harness/records.js';
import { markedPicture, wav } from '../harness/samples.js';
import { suiteServer } from '../harness/server.js';

const SCRINIUM_SITE = writeFiles({
  'site.yaml': 'accent: "#ffee00"\nfeatured: [o:1, o:999]\n',
  'home.de.md': 'Willkommen im **Stadtarchiv**.',
  'home.md': 'Welcome to the archive.',
  'imprint.de.md': '# Impressum\n\nStadtarchiv <b id="planted">Mühlheim</b>. Zur [Suche](search).',
  'imprint.md': '# Imprint\n\nThe archive.',
  'messages/de.json': '{ "home.featured": "Unsere Schätze" }',
});
const { server, visitor, admin, ada, bob } = suiteServer({ SCRINIUM_SITE, SCRINIUM_NAME: 'Stadtarchiv' });
const openPage = suiteBrowser();
const GERMAN = { locale: 'de-AT', viewport: { width: 360, height: 740 } };

const wordsIn = (words) => words.toLowerCase().match(/\p{L}{2,}/gu) ?? [];
const vocabularyOf = (language) =>
  new Set(
    wordsIn(
      Object.values(JSON.parse(readFileSync(join(PROJECT, `messages/${language}.json`), 'utf8')))
        .join(' ')
        .replace(/\{\w+(, \w+)?|\b(one|other) \{|<\/?\w+>/g, ' '),
    ),
  );
const german = vocabularyOf('de');
/** Words that only the English messages have. These few are German too, or are the names of things. */
const ENGLISH = [...vocabularyOf('en')].filter(
  (word) => !german.has(word) && !['admin', 'copyright', 'image', 'public', 'in', 'by'].includes(word),
);

const titled = (...titles) => ({
  'dce:title': titles.map(([value, language]) => ({
    '@type': 'bf:Title',
    'bf:mainTitle': text(value, language),
  })),
});
let list, picture, others, closed, deleted;

beforeAll(async () => {
  list = await ada.deposit({ title: 'Mühlen', model: 'Collection' });
  const metadata = {
    ...titled(
      ['The old mill', 'eng'],
      ['Die Donaudampfschifffahrtsgesellschaftsmühle', 'deu'],
      ['الطاحونة', 'ara'],
    ),
    'bf:note': [
      ['A mill by the weir.', 'eng'],
      ['Eine Mühle am Wehr.', 'deu'],
    ].map((one) => ({ '@type': 'bf:Summary', 'skos:prefLabel': text(...one) })),
    'role:pht': [{ '@type': 'schema:Organization', 'schema:name': text('Lichtbildstelle') }],
    'dcterms:language': ['eng'],
    'edm:rights': ['http://rightsstatements.org/vocab/InC/1.0/'],
  };
  picture = await ada.deposit({
    file: file(await markedPicture().png().toBuffer(), 'muehle.png'),
    metadata,
    collection: list.pid,
  });
  ok(await ada.put(`${picture.path}/annotations`, [{ x: 0, y: 0, w: 0.5, h: 0.5, title: 'Ecke' }]));
  ok(await ada.put(`${picture.path}/datastreams/FULLTEXT`, 'Worte'));
  ok(await ada.put(`${picture.path}/oais`, { provenance: { custodian: 'Amt', from: '1890' } }));
  ok(await ada.post(`${picture.path}/fixity`));
  ok(await ada.post(`${picture.path}/relations`, { predicate: 'references', object: list.pid }));
  others = [];
  for (const bytes of [wav(), await pdf(['Eins', 'Zwei']), 'Worte', Buffer.from([0, 1, 2, 3])])
    others.push(
      await ada.deposit({
        file: file(bytes, 'akte'),
        collection: list.pid,
        state: others.length === 3 ? 'Inactive' : 'Active',
      }),
    );
  closed = await ada.deposit({
    file: file('Geheim', 'akte'),
    rights: { access: 'restricted', openFrom: '2999-01-01', allow: [{ user: 'bob', until: '2020-01-01' }] },
  });
  deleted = await ada.deposit({ title: 'Weg' });
  ok(await ada.delete(deleted.path));
  ok(await admin.post('groups', { name: 'lesesaal', members: ['bob'] }));
  ok(await admin.post('tokens', { name: 'Skript' }));
  ok(await admin.post('webhooks', { url: `${server.url}/api/v1/nirgends` }));
  await ada.deposit({ title: 'Neuigkeit' });
});

/** Runs in the page: all its words that are not marked as another language, and what does not fit. */
function survey() {
  const { document, getComputedStyle, innerWidth } = globalThis;
  const isOurs = (element) =>
    element.closest('[lang]').lang === 'de' && !element.closest('code, script, style, textarea');
  const all = [...document.body.querySelectorAll('*')];
  const words = all
    .filter(isOurs)
    .flatMap((element) => [
      ...[...element.childNodes].filter(({ nodeType }) => nodeType === 3).map(({ data }) => data),
      ...['aria-label', 'title', 'placeholder', 'alt'].map((name) => element.getAttribute(name) ?? ''),
    ]);
  const cut = all.filter((element) => {
    if (!element.checkVisibility() || element.closest('.unseen, .skip, .zoom, svg, option, datalist'))
      return false;
    const { left, right, width } = element.getBoundingClientRect();
    const isBox =
      !element.matches('input, select, textarea') && getComputedStyle(element).display !== 'inline';
    return (
      width > 0 &&
      (left < 0 || right > innerWidth + 1 || (isBox && element.scrollWidth > element.clientWidth + 1))
    );
  });
  return {
    words: [document.title, ...words].join(' '),
    cut: cut.map(({ outerHTML }) => outerHTML.slice(0, 120)),
  };
}

let findings;
beforeEach(() => {
  findings = [];
});

async function lookOver(page) {
  await settled(page);
  for (const fold of await page.locator('details').all())
    await fold.evaluate((details) => (details.open = true));
  await settled(page);
  const { words, cut } = await page.evaluate(survey);
  // Addresses, media types and the ids of datastreams and disseminators are the same in every language.
  const prose = wordsIn(words.replace(/\S*[/_]\S*|\b[A-Z-]{4,}\b/g, ' '));
  const english = ENGLISH.filter((word) => prose.includes(word));
  const rawIds = words.match(/\b[a-z-]+\.[a-z-]{4,}\b|[{}]/g) ?? [];
  for (const finding of [...english, ...rawIds, ...cut]) findings.push(`${page.url()}: ${finding}`);
}

test("a visitor's pages are all in German, and fit 360 pixels", async () => {
  const { page } = await openPage(GERMAN);
  const details = [picture, list, ...others, closed, deleted].map(({ pid }) => `detail/${pid}`);
  for (const path of [
    '',
    'search',
    'search?q=nichts&model=Picture',
    'sign-in',
    'pages/imprint',
    'a/b',
    'api/v1/objects?limit=0',
    ...details,
    `detail/${others[1].pid}?q=zwei`,
    `embed/${picture.pid}`,
    `embed/${closed.pid}`,
  ]) {
    await page.goto(`${server.url}/${path}`);
    await lookOver(page);
  }
  expect(findings).toEqual([]);
});

test("so are the staff's pages, with their questions and failures", async () => {
  const { page } = await openAs(openPage(GERMAN), server, 'my', 'admin');
  const parts = ['description', 'access', 'files', 'annotations', 'history', 'preservation'].map(
    (part) => `manage/${picture.pid}/${part}`,
  );
  const sections = ['groups', 'deleted', 'models', 'preservation', 'tasks', 'users'].map(
    (section) => `admin/${section}`,
  );
  for (const path of [
    'account',
    ...parts,
    `manage/${list.pid}/members`,
    `manage/${others[1].pid}/contents`,
    `manage/${closed.pid}/access`,
    `detail/${deleted.pid}`,
    `detail/${others[3].pid}`,
    ...sections,
  ]) {
    await page.goto(`${server.url}/${path}`);
    await lookOver(page);
  }
  await press(page, 'bob bearbeiten');
  await lookOver(page);

  await follow(page, 'Abliefern');
  const chooseFiles = (files) =>
    page.getByLabel('Dateien wählen').setInputFiles(
      Object.entries(files).map(([name, content]) => ({
        name,
        buffer: Buffer.from(content),
        mimeType: 'a/b',
      })),
    );
  await chooseFiles({ eins: 'Worte', zwei: '' });
  await see(page, '2 Dateien sind angekommen');
  await page.getByRole('button', { name: 'Eigene Beschreibung angeben' }).first().click();
  for (const name of [/^Weitere Felder/, 'Details zu Titel', 'Details zu Personen', 'Details zu Ort'])
    await page.getByRole('button', { name }).first().click();
  await page.getByRole('radio', { name: 'Sperrfrist' }).check();
  await press(page, '+ Person oder Gruppe hinzufügen');
  await press(page, 'Veröffentlichen');
  await see(page, 'ein Ende in der Zukunft');
  await lookOver(page);
  await field(page, 'Frei ab').fill('2999-01-01');
  await intercept(page, 'POST', '**/api/v1/objects', unavailable);
  await press(page, 'Veröffentlichen');
  await see(page.getByRole('dialog'), 'bis 1. Jänner 2999 gesperrt');
  expect((await page.evaluate(survey)).cut).toEqual([]);
  await page.locator('dialog button[value=yes]').click();
  await see(page, 'gerade nicht verfügbar');
  await lookOver(page);
  for (const kind of ['Ein Link', 'Ein Gegenstand', 'Eine Tabelle']) {
    await page.getByRole('radio', { name: kind }).check();
    await lookOver(page);
  }
  await chooseFiles({ 'x.csv': 'pid,Farbe\no:998,rot\n' });
  await see(page, 'keine bekannte Spalte');
  await lookOver(page);
  await follow(page, 'Meine Objekte');
  await see(page, 'Offene Ablieferungen');
  await lookOver(page);
  expect(findings).toEqual([]);
});

test('so are the pages of teams, reviews, links and requests', async () => {
  const home = await ada.deposit({ title: 'Stamm', model: 'Collection' });
  const items = [
    { user: 'bob', role: 'contributor', until: '2999-01-01' },
    { group: 'lesesaal', role: 'viewer' },
  ];
  ok(await ada.put(`${home.path}/grants`, { items }));
  ok(await ada.put(`${home.path}/deposit-rules`, { review: true, agreement: 'Ich darf das.' }));
  const draft = await bob.deposit({ title: 'Arbeit', home: home.pid, rights: { access: 'private' } });
  ok(await bob.post(`${draft.path}/review`, { action: 'submit', agreed: true }));
  ok(await ada.patch(closed.path, { accessRequests: true }));
  ok(await visitor.post(`${closed.path}/access-requests`, { email: 'gast@beispiel.at', reason: 'Neugier' }));
  const { token } = ok(await ada.post(`${draft.path}/links`, { label: 'Presse' })).body;
  const held = await ada.deposit({ title: 'Streit' });
  ok(await admin.put(`${held.path}/hold`, { reason: 'Urteil' }));
  const visit = async (page, paths) => {
    for (const path of paths) {
      await page.goto(`${server.url}/${path}`);
      await lookOver(page);
    }
  };

  const { page: guest } = await openPage(GERMAN);
  await visit(guest, [
    'forgot-password',
    'set-password#x',
    `detail/${held.pid}`,
    `detail/${draft.pid}?share=${token}`,
    `detail/${closed.pid}?share=x`,
  ]);
  await press(guest, 'Zugang anfragen');
  await lookOver(guest);
  const { page: depositor } = await openAs(openPage(GERMAN), server, 'shared', 'bob');
  await lookOver(depositor);
  await visit(depositor, [`deposit?home=${home.pid}`]);
  const { page } = await openAs(openPage(GERMAN), server, 'reviews', 'admin');
  await lookOver(page);
  await visit(page, [
    'requests',
    `manage/${home.pid}/team`,
    `detail/${draft.pid}`,
    `manage/${draft.pid}/access`,
    `manage/${draft.pid}/history`,
    'admin/held',
    'admin/users?handover=bob',
  ]);
  expect(findings).toEqual([]);
});

test('the language follows the browser until it is switched, and titles follow the language', async () => {
  const { page } = await openPage({ locale: 'de-DE' });
  const heading = page.getByRole('heading', { level: 1 });
  const shown = async () => [
    await page.locator('html').getAttribute('lang'),
    await heading.getAttribute('lang'),
    await heading.innerText(),
    await page.locator('.prose:visible').innerText(),
  ];
  await page.goto(`${server.url}/detail/${picture.pid}`);
  await see(page, 'Zitieren');
  expect(await shown()).toEqual([
    'de',
    'de',
    'Die Donaudampfschifffahrtsgesellschaftsmühle',
    'Eine Mühle am Wehr.',
  ]);
  expect(await page.locator('[lang=ar]').evaluate((title) => title.matches(':dir(rtl)'))).toBe(true);
  await follow(page.locator('.terms').getByText('Teil von').locator('..'), 'Mühlen');
  await page.locator('.cards [lang=de]').waitFor();
  await page.goBack();
  await press(page, 'English');
  await see(page, 'Cite');
  expect(await shown()).toEqual(['en', 'en', 'The old mill', 'A mill by the weir.']);
  await page.goto(server.url);
  await see(page, 'Welcome to the archive.');
});

test.each(['light', 'dark'])(
  "the institution's pages, words and colour are used, legibly in %s",
  async (colorScheme) => {
    const { page } = await openPage({ locale: 'de', colorScheme });
    await page.goto(server.url);
    await see(page, 'Willkommen im Stadtarchiv.');
    await see(page, 'Unsere Schätze');
    expect(
      await page.locator('section', { hasText: 'Unsere Schätze' }).locator('.title').allInnerTexts(),
    ).toEqual(['Mühlen']);
    const colour = await page
      .getByRole('button', { name: 'Suchen' })
      .evaluate((button) => globalThis.getComputedStyle(button).backgroundColor);
    expect(colour).toMatch(colorScheme === 'dark' ? 'rgb(255, 238, 0)' : /^rgb\(1\d\d, 1\d\d, 0\)$/);
    await expectAccessible(page);
    await follow(page.getByRole('contentinfo'), 'Impressum');
    await see(page, '<b id="planted">Mühlheim</b>');
    await expectAccessible(page);
    await follow(page.getByRole('main'), 'Suche');
    await field(page, 'Suchen nach').waitFor();
  },
);

test('without its messages, a page says so and can be loaded again', async () => {
  const { page } = await openPage({ locale: 'de' });
  const stop = await intercept(page, 'GET', /messages\/de/, unavailable);
  await page.goto(server.url);
  await see(page, 'Diese Seite konnte nicht angezeigt werden');
  await stop();
  await press(page, 'Neu laden');
  await see(page, 'Willkommen');
});
