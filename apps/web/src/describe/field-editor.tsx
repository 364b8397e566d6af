import { type Field, type FieldValue, wordingIn } from '@scrinium/model';
import { useEffect, useId, useRef, useState } from 'react';
import { t } from '../language/messages';
import { site } from '../site';
import { labelOf } from './declarations';
import { blankOf, isBlank, type Row } from './rows';
import { ValueEditor } from './value-editor';

interface Props {
  field: Field;
  model: string;
  rows: Row[];
  onChange: (rows: Row[]) => void;
  isChecked: boolean;
  /** Of the field as a whole. */
  fault?: string;
  hint?: string;
  placeholder?: string;
}

const CONTROLS = 'input, textarea';

/** All values of one field. */
export function FieldEditor({
  field,
  model,
  rows: given,
  onChange,
  isChecked,
  fault,
  hint,
  placeholder,
}: Props) {
  const label = labelOf(field);
  const rows = given.length > 0 ? given : [blankOf(field)];
  const notesId = useId();
  const list = useRef<HTMLDivElement>(null);
  const [focus, setFocus] = useState<{ at: number; selector: string }>();
  const [moved, setMoved] = useState('');
  useEffect(() => {
    const row = focus && list.current?.children[focus.at];
    if (row)
      (
        row.querySelector<HTMLElement>(focus.selector) ?? row.querySelector<HTMLElement>('[data-repeats]')
      )?.focus();
  }, [focus]);
  const change = (next: Row[], at: number, selector = CONTROLS) => {
    onChange(next);
    setFocus({ at, selector });
  };
  const set = (at: number, value: FieldValue) => {
    const { stored, text } = rows[at] ?? {};
    const row = { ...value, stored };
    // Keywords are often typed or pasted as a list.
    const isList =
      takesLists(field) && !stored && !value.iri && !text?.includes(';') && value.text?.includes(';');
    const words = isList ? (value.text ?? '').split(';').map((word) => ({ ...row, text: word.trim() })) : [];
    if (isList) change(rows.toSpliced(at, 1, ...words), at + words.length - 1);
    else onChange(rows.with(at, row));
  };
  const moveButton = (row: Row, at: number, name: string, way: 'up' | 'down') => {
    // A record keeps the order of its agents within each role.
    const isNeighbour = (other: Row, place: number) =>
      other.role === row.role && (way === 'up' ? place < at : place > at);
    const to = way === 'up' ? rows.findLastIndex(isNeighbour) : rows.findIndex(isNeighbour);
    const move = () => {
      change(rows.with(at, rows[to] ?? row).with(to, row), to, `[data-repeats=${way}]`);
      setMoved(t('members.moved', { label: name, position: to + 1, total: rows.length }));
    };
    return to < 0 ? (
      rows.length > 1 && <span className="icon-space" />
    ) : (
      <button
        type="button"
        className="icon"
        data-repeats={way}
        aria-label={t(`members.${way}`, { label: name })}
        onClick={move}
      >
        {way === 'up' ? '↑' : '↓'}
      </button>
    );
  };
  const note = hint ?? (field.hint && wordingIn(field.hint, site.language));
  return (
    <fieldset className="described" aria-describedby={notesId} data-invalid={fault && true}>
      <legend>
        {label} {field.required && <span className="badge">{t('record.required')}</span>}{' '}
        {field.private && <span className="badge">{t('record.private')}</span>}
      </legend>
      {/* Keyed by place: a save renews the rows, and must not take the focus from someone who types on. */}
      <div ref={list} className="values">
        {rows.map((row, at) => {
          const { stored, ...value } = row;
          const name = at === 0 ? label : `${label} ${at + 1}`;
          return (
            <ValueEditor
              key={at}
              {...{ field, model, value, stored, isChecked }}
              label={name}
              isLabelHidden
              placeholder={at === 0 ? placeholder : undefined}
              onChange={(next) => set(at, next)}
            >
              {moveButton(row, at, name, 'up')}
              {moveButton(row, at, name, 'down')}
              {rows.length > 1 || !isBlank(row) ? (
                <button
                  type="button"
                  className="icon"
                  aria-label={t('action.remove-named', { name })}
                  onClick={() => change(rows.toSpliced(at, 1), Math.max(at - 1, 0))}
                >
                  ×
                </button>
              ) : (
                <span className="icon-space" />
              )}
            </ValueEditor>
          );
        })}
      </div>
      <div id={notesId}>
        {fault && (
          <small className="wrong" role="alert">
            {fault}
          </small>
        )}
        {note && <small>{note}</small>}
        {field.private && <small>{t('record.private-hint')}</small>}
      </div>
      {field.repeat && rows.some((row) => !isBlank(row)) && (
        <button
          type="button"
          className="plain"
          aria-label={t('record.add-to', { label })}
          onClick={() => change([...rows, blankOf(field)], rows.length)}
        >
          + {t('record.add')}
        </button>
      )}
      <span className="unseen" aria-live="polite">
        {moved}
      </span>
    </fieldset>
  );
}

const takesLists = ({ kind, repeat, plain }: Field): boolean => kind === 'term' && repeat && !plain;
