import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { accentsOf, contrastOf } from './accent.js';
import { chooseLanguage, directionOf } from './language.js';
import { Site } from './site.js';

let folder, logged;
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'scrinium-'));
  logged = [];
});
afterEach(() => rmSync(folder, { recursive: true }));

function siteOf(files) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return Site.load(folder, (message) => logged.push(message));
}

test.each([
  [[], undefined, 'en', 'en'],
  [[], 'de-AT,de;q=0.9,en;q=0.8', 'de', 'de-AT'],
  [[], 'fr;q=0.9, en-US;q=0.5, de;q=0.7', 'de', 'de'],
  [[], 'de;q=0, *, <b>', 'en', 'en'],
  [[], 'pt-PT', 'pt-BR', 'pt-BR'],
  [[undefined, 'en'], 'de-DE,en-GB;q=0.5', 'en', 'en-GB'],
  [['DE', 'en'], 'en', 'de', 'de'],
  [['"><', 'fr'], 'de', 'de', 'de'],
])('with %j chosen and Accept-Language %s, the language is %s', (chosen, header, language, locale) => {
  expect(chooseLanguage(['de', 'en', 'pt-BR'], chosen, header)).toEqual({ language, locale });
});

test('Arabic and Hebrew run from right to left', () => {
  expect(['ar', 'he', 'de', 'zh'].map(directionOf)).toEqual(['rtl', 'rtl', 'ltr', 'ltr']);
});

test.each(['#ffee00', '#fff', '#000000', '#005a9c', '#808080', '#F0F'])(
  'the accent %s is made legible in both schemes',
  (colour) => {
    const { light, dark } = accentsOf(colour);
    const pairs = [
      [light, '#efebe3'],
      [light, '#fff'],
      [dark, '#282622'],
      [dark, '#20120c'],
    ];
    expect(Math.min(...pairs.map((pair) => contrastOf(...pair)))).toBeGreaterThanOrEqual(4.5);
    if (colour === '#005a9c') expect(light).toBe(colour);
  },
);

test("a page comes in the reader's language, or else in the nearest that there is", async () => {
  const site = await siteOf({
    'imprint.de.md': '\uFEFF# Das *Impressum*\r\n\r\n<script>x</script> [a](javascript:x)\r\n\r\n# Mehr',
    'Imprint.md': 'Imprint\n===\n\nText',
    'terms.fr.md': '# Conditions',
    'home.md': 'Welcome',
    'README.md': 'For ourselves',
    'site.yaml': 'footer: [terms, imprint]',
  });
  expect(site.page('imprint', 'de')).toMatchObject({
    title: 'Das Impressum',
    html: '<p>&lt;script&gt;x&lt;/script&gt; [a](javascript:x)</p>\n<h2>Mehr</h2>\n',
  });
  expect(site.footerPages('en').map(({ title, language }) => [title, language])).toEqual([
    ['Conditions', 'fr'],
    ['Imprint', undefined],
  ]);
});

test('message files add languages and override messages, and an id that no page uses is only logged', async () => {
  const { messages } = await siteOf({
    'messages/fr.json':
      '{ "count.objects": "{count, plural, one {# objet} other {# objets}}", "model.Map": "Carte" }',
    'messages/de.json': '{ "menu.search": "Recherche", "menu.gone": "Weg" }',
    'messages/de_CH.json': '{ "menu.admin": "Leitung" }',
  });
  const say = (language, id, values) => messages.format({ language, locale: language }, id, values);
  expect([
    say('fr', 'count.objects', { count: 2 }),
    say('fr', 'menu.search'),
    say('de-CH', 'menu.search'),
    say('de-CH', 'menu.account'),
  ]).toEqual(['2 objets', 'Search', 'Recherche', 'Konto']);
  expect(logged).toEqual([expect.stringMatching(/de\.json: no page uses the message "menu.gone"/)]);
});

test.each([
  ['site.yaml', 'accent: #005a9c', /in quotation marks/],
  ['site.yaml', 'accent: "red; }"', /colour/],
  ['site.yaml', 'acent: "#005a9c"', /acent/],
  ['site.yaml', 'featured: [twelve]', /PID/],
  ['site.yaml', 'featured: [o:1\naccent: x', /line \d/],
  ['site.yaml', 'footer: [imprint]', /no page "imprint"/],
  ['settings.yaml', '', /site\.yaml/],
  ['imprint.md', 'No heading', /its title/],
  ['imprint.md', '---\ntitle: Imprint\n---\n', /front matter/],
  ['imprint.german.md', '# Impressum', /no language code/],
  ['our imprint.md', '# Imprint', /named like/],
  ['imprint.md', `# Long\n${'x'.repeat(2 ** 20)}`, /1 MiB/],
  ['imprint.md', Buffer.from('# Mühle', 'latin1'), /UTF-8/i],
  ['messages/de.json', '{ "menu.search": "Suche", }', /not valid JSON/],
  ['messages/de.json', '{ "menu": { "search": "Suche" } }', /must be a text/],
  ['messages/de.json', '{ "count.objects": "{count, plural" }', /ICU/],
  ['messages/de.json', '{ "count.objects": "{anzahl} Objekte" }', /no placeholder "anzahl"/],
  ['messages/deutsch.json', '{}', /no language code/],
])('a faulty %s is refused with its name (%#)', async (name, content, reason) => {
  const error = await siteOf({ [name]: content }).catch((thrown) => thrown);
  expect(error).toMatchObject({
    code: 'invalid-setup',
    message: expect.stringContaining(join(folder, name)),
  });
  expect(error.message).toMatch(reason);
});
