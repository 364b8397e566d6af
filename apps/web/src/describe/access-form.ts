import type { Schemas, Summary } from '../api/client';
import { type Fault, faultIf } from '../forms/form';
import { dayText, listText } from '../language/formats';
import { t } from '../language/messages';
import { filledIn, isDay, namedBy, type PrincipalRow, rowFaults, rowOf } from './principal-row';

/** The fields hold days. A moment that is `stored` keeps its hour as long as its day is not changed. */
export interface AccessForm {
  mode: 'open' | 'embargo' | 'restricted' | 'private';
  opens: { day: string; stored?: string };
  allow: PrincipalRow[];
}

const isFuture = (time: string): boolean => Date.parse(time) > Date.now();

export function accessFormOf({ access, openFrom, allow = [] }: Schemas['Rights']): AccessForm {
  return {
    mode: openFrom ? (isFuture(openFrom) ? 'embargo' : 'open') : access,
    opens: { day: openFrom?.slice(0, 10) ?? '', stored: openFrom },
    allow: allow.map(rowOf),
  };
}

const openingOf = ({ opens: { day, stored } }: AccessForm): string =>
  day && stored?.startsWith(day) ? stored : day;

export function accessFaults(form: AccessForm): Fault[] {
  if (form.mode === 'open') return [];
  return [
    ...faultIf(
      form.mode === 'embargo' && !(isDay(form.opens.day) && isFuture(openingOf(form))),
      'opens.day',
      t('access.embargo-past'),
    ),
    ...rowFaults('allow', form.allow),
  ];
}

export function rightsOf(form: AccessForm): Schemas['Rights'] {
  if (form.mode === 'open') return { access: 'open' };
  return {
    access: form.mode === 'private' ? 'private' : 'restricted',
    openFrom: form.mode === 'embargo' ? openingOf(form) : undefined,
    allow: filledIn(form.allow).map(namedBy),
  };
}

/** Who will be able to open the files, as a sentence. */
export function accessWords({ access, openFrom }: Pick<Summary, 'access' | 'openFrom'>): string {
  if (access === 'private') return t('access.words-private');
  if (openFrom) return t('access.words-embargo', { day: dayText(openFrom) });
  return access === 'open' ? t('access.words-open') : t('access.words-restricted');
}

export function accessFormWords(form: AccessForm): string {
  const names = form.mode === 'open' ? [] : filledIn(form.allow).map(({ name }) => name.trim());
  const readers = names.length > 0 && t('access.words-named', { names: listText(names) });
  return [accessWords(rightsOf(form)), readers].filter(Boolean).join(' ');
}

/** Whether the files would be open to everyone sooner than before. */
export function opensSooner(form: AccessForm, before: AccessForm): boolean {
  const opens = (one: AccessForm) =>
    ({ open: 0, embargo: Date.parse(openingOf(one)), restricted: Infinity, private: Infinity })[one.mode];
  return opens(form) < opens(before);
}

/** Whether the description would no longer be hidden. */
export const endsPrivacy = (form: AccessForm, before: AccessForm): boolean =>
  before.mode === 'private' && form.mode !== 'private';
