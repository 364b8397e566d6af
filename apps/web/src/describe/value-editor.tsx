import { type Field as Declared, type FieldValue, type PartName, partsOf } from '@scrinium/model';
import { type ReactNode, useState } from 'react';
import { Field, type Ids } from '../forms/fields';
import { joined, languageName } from '../language/formats';
import { t } from '../language/messages';
import { useDebounced } from '../parts/debounce';
import { AgentInputs } from './agent-inputs';
import { labelOf } from './declarations';
import { faultsOf } from './faults';
import {
  DateChoices,
  dateHint,
  FoldedParts,
  foldedPartsOf,
  PartInput,
  type PartsProps,
  SchemeInput,
} from './part-inputs';
import { valueOf } from './rows';
import { CodeInput, SuggestingInput } from './suggesting';

/** What is half typed is no fault yet. */
const FAULT_PAUSE_MS = 800;

interface Props {
  field: Declared;
  /** Whose field it is, for its suggestions. */
  model: string;
  /** As it is typed. `valueOf` leaves out the parts that are empty, and `faultsOf` checks it. */
  value: FieldValue;
  onChange: (value: FieldValue) => void;
  /** By default the field's. */
  label?: string;
  isLabelHidden?: boolean;
  placeholder?: string;
  /** What the value was read from. Its parts are no faults. */
  stored?: FieldValue;
  /** Shows faults without waiting for a pause, as after a try to save. */
  isChecked?: boolean;
  /** Further buttons. */
  children?: ReactNode;
}

/** One value of a field with all its parts. Those that are seldom needed are under "Details". */
export function ValueEditor({ field, model, value, onChange, stored, isChecked, children, ...main }: Props) {
  const label = main.label ?? labelOf(field);
  const typed = JSON.stringify(value);
  const hasPaused = useDebounced(typed, FAULT_PAUSE_MS) === typed;
  const faults = hasPaused || isChecked ? faultsOf(field, { ...value, stored }) : {};
  const folded = foldedPartsOf(field);
  const [isOpen, setOpen] = useState(false);
  if (!isOpen && folded.some((part) => faults[part])) setOpen(true);

  // What came with a suggestion is about that one, and goes when something else is typed over it.
  const [chosen, setChosen] = useState<FieldValue>();
  const choose = (suggested: FieldValue) => {
    setChosen(suggested);
    onChange(suggested);
  };
  const type = (next: FieldValue) => {
    const isOver =
      chosen &&
      WORDING.every((part) => chosen[part] === value[part]) &&
      WORDING.some((part) => next[part] !== value[part]);
    const own = Object.entries(next).filter(
      ([part, text]) =>
        !folded.includes(part as PartName) ||
        JSON.stringify(text) !== JSON.stringify(chosen?.[part as PartName]),
    );
    onChange(isOver ? Object.fromEntries(own) : next);
  };
  const parts = { field, model, value, faults, onChange };
  const isAgent = field.kind === 'agent' && !field.plain;
  const summary = summaryOf(valueOf(value));
  return (
    <div
      className={isAgent ? 'value agent' : 'value'}
      {...(isAgent && { role: 'group', 'aria-label': label })}
    >
      <div className="value-inputs">
        {isAgent ? (
          <AgentInputs {...parts} onChange={type} onChoose={choose} />
        ) : (
          <MainInputs {...parts} {...main} label={label} onChange={type} onChoose={choose} />
        )}
      </div>
      <div className="value-buttons">
        {folded.length > 0 && (
          <button
            type="button"
            className="plain"
            aria-expanded={isOpen}
            aria-label={t('record.details-of', { label })}
            onClick={() => setOpen(!isOpen)}
          >
            {t('record.details')}
          </button>
        )}
        {children}
      </div>
      {stored?.iri &&
        stored.iri === value.iri &&
        WORDING.some((part) => (value[part] ?? '') !== (stored[part] ?? '')) && (
          <small className="value-note" role="status">
            {t('record.still-linked')}{' '}
            <button
              type="button"
              className="plain"
              onClick={() => onChange({ ...value, iri: '', translations: [] })}
            >
              {t('record.unlink')}
            </button>
          </small>
        )}
      {isOpen ? (
        <div className="value-details" role="group" aria-label={t('record.details-group', { label })}>
          <FoldedParts {...parts} />
        </div>
      ) : (
        summary && (
          <small className="value-note" dir="auto" lang="">
            {summary}
          </small>
        )
      )}
    </div>
  );
}

const WORDING = ['text', 'name', 'given', 'family'] as const;
const MAX_SUMMARY_LENGTH = 60;

/** The folded parts in one line, so that nothing is saved unseen. */
export function summaryOf({
  subtitle,
  language,
  translations = [],
  orcid,
  affiliation,
  iri,
  latitude,
  longitude,
}: FieldValue): string {
  const short = (text: string) =>
    text.length > MAX_SUMMARY_LENGTH ? `${text.slice(0, MAX_SUMMARY_LENGTH)}…` : text;
  return joined(
    subtitle,
    language && languageName(language),
    ...translations.slice(0, 3).map(({ text }) => short(text)),
    translations.length > 3 && t('list.more', { count: translations.length - 3 }),
    affiliation,
    orcid,
    latitude && `${latitude}, ${longitude ?? ''}`,
    iri,
  );
}

type MainProps = PartsProps &
  Pick<Props, 'isLabelHidden' | 'placeholder'> & { label: string; onChoose: (value: FieldValue) => void };

function MainInputs({ label, isLabelHidden, placeholder, onChoose, ...parts }: MainProps) {
  const { field, model, value, faults, onChange } = parts;
  const { kind, plain, vocabulary, terms } = field;
  const [part] = partsOf(field) as ['text' | 'url'];
  const text = value[part] ?? '';
  const setText = (next: string) => onChange({ ...value, [part]: next });
  const control = (ids: Ids) => {
    const shared = { ...ids, placeholder };
    if (plain && vocabulary)
      return (
        <CodeInput
          {...shared}
          {...{ label, vocabulary }}
          narrowing={terms && { id: field.id, model }}
          code={text}
          onChange={setText}
        />
      );
    if (kind === 'term' || kind === 'place' || (kind === 'text' && vocabulary))
      return (
        <SuggestingInput {...shared} {...{ label, field, model, onChoose }} value={text} onType={setText} />
      );
    const Control = kind === 'longtext' ? 'textarea' : 'input';
    return (
      <Control
        dir="auto"
        {...shared}
        {...(kind === 'longtext' && { rows: 4 })}
        {...(kind === 'date' && { placeholder: t('date.examples') })}
        {...(kind === 'url' && { placeholder: 'https://', inputMode: 'url' })}
        value={text}
        onChange={({ target }) => setText(target.value)}
      />
    );
  };
  return (
    <>
      <div className={isLabelHidden ? 'row unlabelled' : 'row'}>
        <Field
          {...{ label, isLabelHidden }}
          fault={faults[part]}
          hint={kind === 'date' ? dateHint(text) : undefined}
        >
          {control}
        </Field>
        {!plain && kind === 'identifier' && <SchemeInput of={parts} />}
        {!plain && kind === 'url' && <PartInput of={parts} part="text" label={t('part.link-text')} />}
      </div>
      {kind === 'date' && faults.text && <DateChoices text={text} onChoose={setText} />}
    </>
  );
}
