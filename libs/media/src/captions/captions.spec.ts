import { webVttOf } from './captions-file.js';
import { guessLanguage } from './guess-language.js';
import { readCues } from './read-cues.js';

const cue = (start, end, text, speaker = undefined) => ({ start, end, text, speaker });

test.each([
  [
    '\uFEFFWEBVTT - a title\n\nSTYLE\n::cue { color: red }\n\nNOTE one\n\nname\n00:01.5 --> 00:02.000 line:0\n<v.loud Ada>R&amp;D <00:01.700><c.x>is</c> &lt;b&gt;\n\nNOTE two',
    [cue(1.5, 2, 'R&D is <b>', 'Ada')],
  ],
  ['WEBVTT\n\n00:01.000 --> 00:02.000\n<v A>Yes\n<v B>No', [cue(1, 2, 'A: Yes\nB: No')]],
  [
    '\r\n1\r\n01:00:01,000 --> 01:00:02,000 X1:40\r\n{\\an8}<font color="red">1 < 2</font>\r\n\r\nstill\r\n2\r\n0:0:3.25-->0:0:4\r\n1931\r\n',
    [cue(3.25, 4, '1931'), cue(3601, 3602, '1 < 2\nstill')],
  ],
  ['1\r00:00:05,000 --> 00:00:04,000\rBack\r\r2\r00:00:06,000 --> soon\rLost\r', [cue(5, 5, 'Back')]],
  ['WEBVTT', []],
  ['The arrow 00:00:01,000 --> 00:00:02,000 in a text', undefined],
])('captions are read (case %#)', async (text, cues) => {
  expect(await readCues(text)).toEqual(cues);
});

test('what is written holds no markup but the speaker, and reads the same again', async () => {
  const cues = [cue(360_000.001, 360_001, '<script>a --> b & c', 'A>B')];
  const written = webVttOf(cues);
  expect(written).toBe(
    'WEBVTT\n\n100:00:00.001 --> 100:00:01.000\n<v A&gt;B>&lt;script&gt;a --&gt; b &amp; c\n',
  );
  expect(await readCues(written)).toEqual(cues);
});

test.each([
  ['en', 'That was the year of the flood, and we lost the mill.'],
  ['de', 'Das war das Jahr der Flut, und wir haben die Mühle nicht gehalten.'],
  ['fr', 'Nous avons perdu le moulin dans les eaux, et je ne sais pas pourquoi.'],
  ['ja', '古い水車小屋は川のほとりにありました。'],
  [undefined, 'Molendinum vetus in ripa fluminis stabat.'],
  [undefined, ''],
])('the language %s is guessed', (language, text) => {
  expect(guessLanguage(text)).toBe(language);
});
