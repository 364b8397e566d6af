// The inputs for the parts of one value.
import { type Field as Declared, type FieldValue, type Part, partsOf, readDate } from '@scrinium/model';
import { type ComponentProps, useId } from 'react';
import { Field } from '../forms/fields';
import { t } from '../language/messages';
import { site } from '../site';
import type { PartFaults } from './faults';
import { CodeInput } from './suggesting';

export interface PartsProps {
  field: Declared;
  model: string;
  value: FieldValue;
  faults: PartFaults;
  onChange: (value: FieldValue) => void;
}

export function PartInput({
  of: { value, faults, onChange },
  part,
  label = t(`part.${part as 'iri'}`),
  ...rest
}: { of: PartsProps; part: Part; label?: string } & ComponentProps<'input'>) {
  return (
    <Field label={label} fault={faults[part]}>
      {(ids) => (
        <input
          dir="auto"
          {...ids}
          {...rest}
          value={value[part] ?? ''}
          onChange={({ target }) => onChange({ ...value, [part]: target.value })}
        />
      )}
    </Field>
  );
}

function LanguageInput({
  code = '',
  fault,
  onChange,
}: {
  code?: string;
  fault?: string;
  onChange: (code: string) => void;
}) {
  const label = t('part.language');
  return (
    <Field label={label} fault={fault}>
      {(ids) => <CodeInput {...ids} label={label} vocabulary="languages" code={code} onChange={onChange} />}
    </Field>
  );
}

const SCHEMES = ['doi', 'hdl', 'urn', 'isbn', 'issn', 'uri'];

export function SchemeInput({ of }: { of: PartsProps }) {
  const listId = useId();
  return (
    <>
      <PartInput of={of} part="scheme" list={listId} autoCapitalize="none" />
      <datalist id={listId}>
        {SCHEMES.map((scheme) => (
          <option key={scheme} value={scheme} />
        ))}
      </datalist>
    </>
  );
}

/** How a date is understood, where that is not plain from what is typed. */
export function dateHint(text: string): string | undefined {
  const reading = readDate(text);
  if (!text.trim() || reading.fault) return undefined;
  if (reading.text !== text.trim()) return t('date.stored-as', { text: reading.text });
  const { from, to } = reading;
  if (from === undefined || to === undefined) return t('date.no-year');
  if (/^\d{4}(-\d\d){0,2}(\/\d{4}(-\d\d){0,2})?$/.test(reading.text)) return undefined;
  const year = (number: number) => (number < 1 ? t('date.bc', { year: String(1 - number) }) : String(number));
  return from === to
    ? t('date.year', { year: year(from) })
    : t('date.years', { from: year(from), to: year(to) });
}

/** The days that an ambiguous date can mean, to choose from. */
export function DateChoices({ text, onChoose }: { text: string; onChoose: (date: string) => void }) {
  const choices = readDate(text).fault?.choices ?? [];
  return (
    <div className="actions">
      {choices.map((choice) => (
        <button key={choice} type="button" className="small" onClick={() => onChoose(choice)}>
          {choiceText(choice)}
        </button>
      ))}
    </div>
  );
}

/** A day or a month has the month's name, which is what tells it from the other. A range stays as it is. */
const choiceText = (date: string): string =>
  date.includes('/')
    ? date
    : new Date(date).toLocaleDateString(site.locale, {
        year: 'numeric',
        month: 'long',
        day: date.length > 'YYYY-MM'.length ? 'numeric' : undefined,
        timeZone: 'UTC',
      });

function Translations({ field, value, faults, onChange }: PartsProps) {
  const adder = useId();
  const { translations = [] } = value;
  const set = (next: typeof translations) => onChange({ ...value, translations: next });
  const Control = field.kind === 'longtext' ? 'textarea' : 'input';
  return (
    <>
      {translations.map((one, at) => {
        const label = t('part.translation', { number: at + 1 });
        return (
          <div key={at} className="row" role="group" aria-label={label}>
            <Field label={t('part.translated')}>
              {(ids) => (
                <Control
                  dir="auto"
                  {...ids}
                  autoFocus={one.text === ''}
                  value={one.text}
                  onChange={({ target }) => set(translations.with(at, { ...one, text: target.value }))}
                />
              )}
            </Field>
            <LanguageInput
              code={one.language}
              onChange={(language) => set(translations.with(at, { ...one, language }))}
            />
            <button
              type="button"
              className="icon"
              aria-label={t('action.remove-named', { name: label })}
              onClick={() => {
                set(translations.toSpliced(at, 1));
                document.getElementById(adder)?.focus();
              }}
            >
              ×
            </button>
          </div>
        );
      })}
      {faults.translations && (
        <small className="wrong" role="alert">
          {faults.translations}
        </small>
      )}
      <button
        type="button"
        id={adder}
        className="plain"
        data-invalid={faults.translations && true}
        onClick={() => set([...translations, { text: '' }])}
      >
        + {t('record.add-translation')}
      </button>
    </>
  );
}

const FOLDED: string[] = [
  'subtitle',
  'language',
  'translations',
  'orcid',
  'affiliation',
  'iri',
  'latitude',
  'longitude',
];

/** The parts that are under "Details". */
export const foldedPartsOf = (field: Declared) => partsOf(field).filter((part) => FOLDED.includes(part));

export function FoldedParts(props: PartsProps) {
  const { field, value, faults, onChange } = props;
  const parts = foldedPartsOf(field);
  const isOrganization = value.type === 'organization';
  return (
    <>
      <div className="row">
        {parts.includes('subtitle') && <PartInput of={props} part="subtitle" />}
        {parts.includes('language') && (
          <LanguageInput
            code={value.language}
            fault={faults.language}
            onChange={(language) => onChange({ ...value, language })}
          />
        )}
        {parts.includes('orcid') && (!isOrganization || Boolean(value.orcid)) && (
          <PartInput of={props} part="orcid" placeholder="0000-0000-0000-0000" />
        )}
        {parts.includes('affiliation') && <PartInput of={props} part="affiliation" />}
        {parts.includes('iri') && <PartInput of={props} part="iri" inputMode="url" placeholder="https://" />}
      </div>
      {parts.includes('latitude') && (
        <div className="row">
          <PartInput of={props} part="latitude" placeholder="48.2082" />
          <PartInput of={props} part="longitude" placeholder="16.3738" />
        </div>
      )}
      {parts.includes('translations') && <Translations {...props} />}
    </>
  );
}
