import { ANY_MODEL, type Field as Declared } from '@scrinium/model';
import { useQuery } from '@tanstack/react-query';
import { useId } from 'react';
import { api, body } from '../api/client';
import { homesQuery, levelOf, useUser } from '../api/queries';
import { labelOf } from '../describe/declarations';
import { blankOf } from '../describe/rows';
import { ValueEditor } from '../describe/value-editor';
import { Choose } from '../forms/choose';
import { Field, type Option } from '../forms/fields';
import { byName } from '../language/formats';
import { t } from '../language/messages';
import { LanguageChoice } from '../ocr/languages';
import { useDebounced } from '../parts/debounce';
import { Loaded } from '../parts/notices';
import { optionsOf } from '../team/home';
import {
  choosesValue,
  languagesIn,
  namesText,
  NO_HOME,
  type Operation,
  operationsOf,
  PROPERTIES,
  type Step,
} from './steps';

interface Props {
  step: Step;
  onChange: (step: Step) => void;
}

interface TextProps {
  label: string;
  value: string;
  onChange: (text: string) => void;
}

function Type({
  label,
  onChange,
  hint,
  ...rest
}: TextProps & { hint?: string; type?: string; list?: string }) {
  return (
    <Field label={label} hint={hint}>
      {(ids) => (
        <input
          {...ids}
          {...rest}
          dir="auto"
          autoComplete="off"
          onChange={({ target }) => onChange(target.value)}
        />
      )}
    </Field>
  );
}

export const BLANK_STEP: Step = { what: '', operation: 'add', value: {}, text: '', second: '' };

/** The usual change of a field, still without a value. */
export const stepFor = (field: Declared): Step => ({
  ...BLANK_STEP,
  what: field.id,
  operation: operationsOf(field)[0] ?? 'add',
  value: blankOf(field),
});

/** One change of a batch: what it is about, what it does, and with which value. */
export function StepInputs({
  step,
  fields,
  isChecked,
  onChange,
}: Props & { fields: Declared[]; isChecked: boolean }) {
  const user = useUser();
  const field = fields.find(({ id }) => id === step.what);
  const properties = PROPERTIES.filter(
    (name) => (name !== 'owner' || user.admin) && (name !== 'state' || levelOf(user) === 'publish'),
  );
  const optionsFor = (isCommon: boolean) =>
    fields.filter(({ common }) => common === isCommon).map((one): Option => [one.id, labelOf(one)]);
  const options: Option[] = [
    ['', t('form.choose')],
    ...optionsFor(true),
    ...properties.map((name): Option => [name, t(`batch.property.${name}`)]),
    ...optionsFor(false).sort(([, a], [, b]) => byName(a, b)),
  ];
  const begin = (what: string, chosen?: Operation) => {
    const next = fields.find(({ id }) => id === what);
    const operation = chosen ?? (next && operationsOf(next)[0]) ?? 'add';
    const kept = chosen && chosen !== 'edit' && step.operation !== 'edit' ? step.value : undefined;
    const value = kept ?? (next && operation !== 'edit' ? blankOf(next) : {});
    onChange({ ...(chosen ? step : BLANK_STEP), what, operation, value });
  };
  const operations = field
    ? operationsOf(field)
    : step.what === 'collection'
      ? (['add', 'remove'] as const)
      : [];
  const nameOf = (name: Operation) =>
    field ? t(`batch.operation.${name}`) : t(name === 'add' ? 'batch.list.add' : 'batch.list.remove');
  return (
    <>
      <div className="row">
        <Choose label={t('batch.what')} value={step.what} options={options} onChange={begin} />
        {operations.length > 0 && (
          <Choose
            label={t('batch.how')}
            value={step.operation}
            options={operations.map((name): Option => [name, nameOf(name)])}
            onChange={(name) => begin(step.what, name as Operation)}
          />
        )}
      </div>
      {field ? (
        <FieldInputs {...{ step, field, isChecked, onChange }} />
      ) : (
        <PropertyInputs {...{ step, onChange }} />
      )}
    </>
  );
}

function FieldInputs({ step, field, isChecked, onChange }: Props & { field: Declared; isChecked: boolean }) {
  const isReplacing = step.operation === 'replace';
  return (
    <>
      {namesText(step, field) && (
        <div className="row">
          <Type
            label={isReplacing ? t('batch.find') : t('batch.which')}
            hint={isReplacing ? t('batch.find-hint') : t('batch.which-hint')}
            value={step.text}
            onChange={(text) => onChange({ ...step, text })}
          />
          {isReplacing && (
            <Type
              label={t('batch.with')}
              value={step.second}
              onChange={(second) => onChange({ ...step, second })}
            />
          )}
        </div>
      )}
      {step.operation === 'edit' && <p className="muted">{t('batch.edit-hint')}</p>}
      {choosesValue(step, field) && (
        <ValueEditor
          key={field.id}
          field={field}
          model={ANY_MODEL}
          value={step.value}
          isChecked={isChecked}
          onChange={(value) => onChange({ ...step, value })}
        />
      )}
    </>
  );
}

function PropertyInputs({ step, onChange }: Props) {
  const { what, text: value } = step;
  const shared = { label: t('batch.to'), value, onChange: (text: string) => onChange({ ...step, text }) };
  const choices = (...options: Option[]): Option[] => [['', t('form.choose')], ...options];
  const homes = useQuery({ ...homesQuery, enabled: what === 'home' || what === 'collection' });
  switch (what) {
    case 'state':
      return (
        <Choose
          {...shared}
          options={choices(
            ...(['Active', 'Inactive', 'Deleted'] as const).map((one): Option => [
              one,
              t(`batch.state.${one}`),
            ]),
          )}
        />
      );
    case 'rights':
      return (
        <div className="row">
          <Choose
            {...shared}
            options={choices(
              ...(['open', 'embargo', 'restricted', 'private'] as const).map((one): Option => [
                one,
                t(`access.${one}`),
              ]),
            )}
          />
          {value === 'embargo' && (
            <Type
              label={t('access.opens-on')}
              type="date"
              value={step.second}
              onChange={(second) => onChange({ ...step, second })}
            />
          )}
        </div>
      );
    case 'ocr':
      return (
        <>
          <p className="muted">{t('ocr.intro')}</p>
          <LanguageChoice value={languagesIn(value)} onChange={(codes) => shared.onChange(codes.join('+'))} />
        </>
      );
    case 'home':
    case 'collection':
      return (
        <Loaded query={homes}>
          {(all) => (
            <Choose
              {...shared}
              label={t('batch.property.collection')}
              options={
                what === 'home'
                  ? choices([NO_HOME, t('batch.no-home')], ...optionsOf(all))
                  : choices(...optionsOf(all.filter(({ permissions }) => permissions.edit)))
              }
            />
          )}
        </Loaded>
      );
    default:
      return what === 'owner' && <OwnerInput {...shared} />;
  }
}

function OwnerInput(props: TextProps) {
  const list = useId();
  const q = useDebounced(props.value.trim().slice(0, 256));
  const { data } = useQuery({
    queryKey: ['principals', 'user', q],
    queryFn: async () =>
      (await body(api.GET('/api/v1/principals', { params: { query: { kind: 'user', q } } }))).items,
  });
  return (
    <>
      <Type {...props} list={list} />
      <datalist id={list}>
        {data?.map(({ name, label }) => (
          <option key={name} value={name}>
            {label}
          </option>
        ))}
      </datalist>
    </>
  );
}
