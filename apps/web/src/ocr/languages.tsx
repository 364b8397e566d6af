import { queryOptions, useQuery } from '@tanstack/react-query';
import { api, body } from '../api/client';
import { Field, type Option, Options } from '../forms/fields';
import { byName, languageName } from '../language/formats';
import { t, tIfKnown } from '../language/messages';
import { Loaded } from '../parts/notices';

const languagesQuery = queryOptions({
  queryKey: ['ocr languages'],
  queryFn: async () => (await body(api.GET('/api/v1/ocr/languages'))).items,
});

/** Tesseract's names are ISO 639 codes, some with a variant, as in `chi_sim`. */
function nameOf(code: string): string {
  const [language = '', ...variant] = code.split('_');
  const name = /^[a-z]{3}$/.test(language) ? languageName(language) : language;
  return tIfKnown(`ocr.language.${code}`) ?? (variant.length > 0 ? `${name} (${variant.join(' ')})` : name);
}

export const languagesText = (codes: string[]): string => codes.map(nameOf).join(' + ');

interface Props {
  /** The main language first; none while nothing is chosen. */
  value: string[];
  onChange: (languages: string[]) => void;
  /** What it means to choose none. */
  none?: string;
  fault?: string | undefined;
}

export function LanguageChoice({ value, onChange, none = t('form.choose'), fault }: Props) {
  const [first = '', second = ''] = value;
  const choose = (main: string, other: string) => onChange(main ? [...new Set([main, other || main])] : []);
  return (
    <Loaded query={useQuery(languagesQuery)}>
      {(items) => {
        const all = items
          .map(({ code }): Option => [code, nameOf(code)])
          .sort(([, a], [, b]) => byName(a, b));
        const others = all.filter(([code]) => code !== first);
        return (
          <div className="row">
            <Field label={t('ocr.main-language')} hint={t('ocr.languages-hint')} fault={fault}>
              {(ids) => (
                <select {...ids} value={first} onChange={({ target }) => choose(target.value, second)}>
                  <Options value={first} options={[['', none], ...all]} />
                </select>
              )}
            </Field>
            {first && others.length > 0 && (
              <Field label={t('ocr.second-language')}>
                {(ids) => (
                  <select {...ids} value={second} onChange={({ target }) => choose(first, target.value)}>
                    <Options value={second} options={[['', t('ocr.no-second')], ...others]} />
                  </select>
                )}
              </Field>
            )}
          </div>
        );
      }}
    </Loaded>
  );
}
