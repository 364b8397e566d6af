import { languageInName } from './caption-names.js';

test.each([
  ['talk.de.vtt', 'de'],
  ['talk.pt_br.srt', 'pt-BR'],
  ['talk.ger.sdh.srt', 'de'],
  ['talk.mp4.Deutsch.srt', 'de'],
  ['talk.new.vtt', undefined],
  ['how-to.vtt', undefined],
  ['it.vtt', undefined],
])('%s is in %s', (name, language) => {
  expect(languageInName(name)).toBe(language);
});
