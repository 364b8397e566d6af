import { useEffect } from 'react';
import { type AccessForm, accessFormOf } from '../describe/access-form';
import { BLANK_TEXT, formOf, type RecordForm } from '../describe/record-form';
import { useValues } from '../parts/fields';
import type { Item } from './upload-queue';

/** What is typed for one file of several. With a form of its own, the batch's values no longer apply. */
export interface OwnValues {
  title?: string;
  form?: RecordForm;
}

export interface Draft {
  kind: 'files' | 'sheet' | 'Resource' | 'Collection' | 'PhysicalObject';
  grouping: 'separate' | 'Container' | 'Book';
  form: RecordForm;
  own: Record<string, OwnValues>;
  access: AccessForm;
  collection: string;
  link: string;
  /** Makes a repeat of the request harmless. */
  key: string;
}

export const blankDraft = (): Draft => ({
  kind: 'files',
  grouping: 'separate',
  form: formOf({}),
  own: {},
  access: accessFormOf({ access: 'open' }),
  collection: '',
  link: '',
  key: crypto.getRandomValues(new Uint32Array(4)).join('-'),
});

function stored(name: string): Partial<Draft> {
  try {
    return JSON.parse(localStorage.getItem(name) ?? '{}') as Partial<Draft>;
  } catch {
    return {};
  }
}

export function keepDraft(username: string, draft: Draft): void {
  try {
    localStorage.setItem(`deposit ${username}`, JSON.stringify(draft));
  } catch {
    // Without storage, the form still works until the page is left.
  }
}

/** What was typed stays in this browser until it is deposited. */
export function useDraft(username: string) {
  const [draft, change] = useValues({ ...blankDraft(), ...stored(`deposit ${username}`) });
  useEffect(() => keepDraft(username, draft), [username, draft]);
  return [draft, change] as const;
}

export const titleFromName = ({ path }: Item): string =>
  path.replace(/^.*\//, '').replace(/(?<=.)\.\w{1,5}$/, '');

export const hasTitle = ({ titles }: RecordForm): boolean => titles.some(({ value }) => value.trim());

/** The description of one file: its own, or else `shared` with the file's title. */
export function formFor(
  item: Item,
  { title = '', form }: OwnValues = {},
  shared: RecordForm = formOf({}),
): RecordForm {
  const titles = [{ ...BLANK_TEXT, value: title.trim() || titleFromName(item) }];
  return form && hasTitle(form) ? form : { ...(form ?? shared), titles };
}
