import { parseQuery } from '@scrinium/model';
import { titleKey } from '../index-db/fields.js';
import { guessLanguages } from './languages.js';
import { hintsOf, indexedOf, variantPhrasesOf } from './variants.js';

/** `language` is the one that the text states, or `name` for a person's name. */
function isFound(text, language, query) {
  const isName = language === 'name';
  const hints = hintsOf({
    title: text,
    text: '',
    languages: [isName ? 'en' : language],
    names: isName ? [text] : [],
  });
  const indexed = ` ${Object.values(indexedOf(text, hints)).flat().join(' ')} `;
  return parseQuery(query).every((term) =>
    [term, ...variantPhrasesOf(term, ['de', 'en', 'fr', 'es'])].some(({ tokens, isPrefix }) =>
      indexed.includes(` ${tokens.join(' ')}${isPrefix ? '' : ' '}`),
    ),
  );
}

test.each([
  ['Mühlen', 'de', ['muehlen', 'Mühle', 'muehle', 'muhle', 'muehl*', '"muehlen"'], ['"Mühle"', 'mahlen']],
  ['Mühlen', 'en', ['muehlen', 'Mühle'], []],
  ['Muehlen am Bach', 'und', ['Mühlen', 'Mühle', '"Mühlen am Bach"'], ['"Bach am Mühlen"']],
  ['Müller-Lüdenscheidt', 'de', ['Mueller-Luedenscheidt'], []],
  ['mill', 'en', ['mills', 'milling'], ['"mills"', 'mills*', 'miller', 'mile']],
  ['The corner of a poet', 'en', ['corners', 'poets'], ['corn', 'pot']],
  ['chevaux', 'fr', ['cheval'], []],
  ['chevaux', 'en', [], ['cheval']],
  ['Les chevaux du moulin', 'und', ['cheval', 'moulins'], []],
  ['canciones', 'es', ['canción', 'cancion'], []],
  ['Søren i Århus', 'da', ['Soeren', 'Aarhus'], []],
  ['Старые мельницы', 'ru', ['мельница', 'starye melnitsy'], ['мель']],
  ['كتـــاب', 'ar', ['كتاب', 'کتاب', 'كتا*'], ['كتب*']],
  ['کتابخانه ملی', 'fa', ['"كتابخانه ملي"'], []],
  ['المكتبة', 'ar', ['المكتبه', 'مكتبة'], []],
  ['سنة ١٩٣٣', 'ar', ['1933', '۱۹۳۳', '"سنه 1933"'], ['1934']],
  ['1933', 'en', ['١٩٣٣'], []],
  ['タワー', 'ja', ['たわー'], []],
  ['Saʻdī and the Qurʼān', 'en', ['Sadi', "Sa'di", 'Quran', "Qur'an"], []],
  ["Qur'an", 'en', ['Quran', 'Qurʼān'], []],
  ['T︠S︡vetaeva, Gorʹkiĭ', 'name', ['Tsvetaeva', 'Zwetajewa', 'Gorky', 'Горький'], []],
  ['Чайковский', 'name', ['Tchaikovsky', 'Tschaikowski', 'Čajkovskij', 'Chaykovskiy'], ['Tarkovsky']],
  ['Dostoevsky', 'name', ['Достоевский', 'Dostojewski', 'Dostoyevsky', 'Dostoïevski'], []],
  ['Чехов', 'ru', ['Chekhov', 'Tschechow', 'Čechov'], []],
  ['Letters of Solzhenitsyn', 'en', ['Солженицын'], ['Solschenizyn']],
  ['Καζαντζάκης', 'name', ['Kazantzakis'], []],
  ['نجيب محفوظ', 'name', ['Mahfouz', 'Mahfuz'], ['Mahler']],
  ['محمد', 'name', ['Muhammad', 'Mohammed'], []],
  ['Muḥammad', 'name', ['محمد', 'Mohamed'], []],
  ['毛泽东', 'name', ['Mao Zedong'], []],
  ['Bell Miller', 'name', [], ['ball', 'Müller']],
  ['Wine and Shell', 'en', [], ['vine', 'sell']],
])('%s (%s) is found by %j, and not by %j', (text, language, found, missed) => {
  expect([...found, ...missed].filter((query) => isFound(text, language, query))).toEqual(found);
});

test.each([
  ['It was the best of the mills that stood with this river.', ['en']],
  ['Der Müller und die Mühle, die nicht mit dem Wasser ging.', ['de']],
  ['Le moulin est dans une vallée, et les chevaux du meunier aussi.', ['fr']],
  ['Mills', ['de', 'en']],
])('%s is stemmed in %j', (text, languages) => {
  expect(guessLanguages(text)).toEqual(languages);
});

test('titles are filed word by word, and numbers by their value', () => {
  const filed = [
    ...['0', '7 mills', '1848', 'Ägir', 'Bulletin', 'Bulletin no. 1', 'Bulletin No 2', 'Bulletin no. 2a'],
    ...['Bulletin no. ٣', 'Bulletin no. 004', '“Bulletin no. 10”', 'New York', 'Newark', '[Untitled]'],
  ];
  expect(filed.toReversed().sort((a, b) => (titleKey(a) < titleKey(b) ? -1 : 1))).toEqual(filed);
});
