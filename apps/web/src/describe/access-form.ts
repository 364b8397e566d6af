import type { Schemas, Summary } from '../api/client';
import { type Fault, faultIf } from '../forms/form';
import { dayText, endOfDay, lastDayBefore, listText } from '../language/formats';
import { t } from '../language/messages';

export const GRANT_KINDS = ['user', 'group', 'faculty', 'department', 'affiliation'] as const;

/** The fields hold days. A moment that is `stored` keeps its hour as long as its day is not changed. */
export interface AccessForm {
  mode: 'open' | 'embargo' | 'restricted';
  opens: { day: string; stored?: string };
  allow: { kind: (typeof GRANT_KINDS)[number]; name: string; until: string; stored?: string }[];
}

const isFuture = (time: string): boolean => Date.parse(time) > Date.now();

export function accessFormOf({ access, openFrom, allow = [] }: Schemas['Rights']): AccessForm {
  return {
    mode: openFrom ? (isFuture(openFrom) ? 'embargo' : 'open') : access,
    opens: { day: openFrom?.slice(0, 10) ?? '', stored: openFrom },
    allow: allow.flatMap(({ until, ...grant }) =>
      GRANT_KINDS.flatMap((kind) =>
        grant[kind]
          ? [{ kind, name: grant[kind], until: until ? lastDayBefore(until) : '', stored: until }]
          : [],
      ),
    ),
  };
}

const openingOf = ({ opens: { day, stored } }: AccessForm): string =>
  day && stored?.startsWith(day) ? stored : day;

const isDay = (text: string): boolean => /^\d{4}-\d\d-\d\d$/.test(text);

export function endOf({ until, stored }: AccessForm['allow'][number]): string | undefined {
  if (!isDay(until)) return undefined;
  return stored && lastDayBefore(stored) === until ? stored : endOfDay(until);
}

export function accessFaults(form: AccessForm): Fault[] {
  if (form.mode === 'open') return [];
  return [
    ...faultIf(
      form.mode === 'embargo' && !(isDay(form.opens.day) && isFuture(openingOf(form))),
      'opens.day',
      t('access.embargo-past'),
    ),
    ...form.allow.flatMap(({ name, until }, at) => [
      ...faultIf(until && !name.trim(), `allow.${at}.name`, t('form.required')),
      ...faultIf(until && !isDay(until), `allow.${at}.until`, t('form.incomplete')),
    ]),
  ];
}

const namedIn = ({ allow }: AccessForm) => allow.filter(({ name }) => name.trim());

export function rightsOf(form: AccessForm): Schemas['Rights'] {
  if (form.mode === 'open') return { access: 'open' };
  return {
    access: 'restricted',
    openFrom: form.mode === 'embargo' ? openingOf(form) : undefined,
    allow: namedIn(form).map((row) => ({ [row.kind]: row.name.trim(), until: endOf(row) })),
  };
}

/** Who will be able to open the files, as a sentence. */
export function accessWords({ access, openFrom }: Pick<Summary, 'access' | 'openFrom'>): string {
  if (openFrom) return t('access.words-embargo', { day: dayText(openFrom) });
  return access === 'open' ? t('access.words-open') : t('access.words-restricted');
}

export function accessFormWords(form: AccessForm): string {
  const names = form.mode === 'open' ? [] : namedIn(form).map(({ name }) => name.trim());
  const readers = names.length > 0 && t('access.words-named', { names: listText(names) });
  return [accessWords(rightsOf(form)), readers].filter(Boolean).join(' ');
}

/** Whether the files would be open to everyone sooner than before. */
export function opensSooner(form: AccessForm, before: AccessForm): boolean {
  const opens = (one: AccessForm) =>
    ({ open: 0, embargo: Date.parse(openingOf(one)), restricted: Infinity })[one.mode];
  return opens(form) < opens(before);
}
