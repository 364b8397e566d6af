import { queryOptions } from '@tanstack/react-query';
import { useState } from 'react';
import { about, api, type Schemas, withTag } from '../api/client';
import { t } from '../language/messages';
import { Words } from '../language/texts';
import { Tool } from './icon';
import { revealInList } from './reveal';

export type Entry = Schemas['ContentsEntry'];

export const readContents = (pid: string) => withTag(api.GET('/api/v1/objects/{pid}/contents', about(pid)));

export const contentsQuery = (pid: string) =>
  queryOptions({ queryKey: ['contents', pid], queryFn: () => readContents(pid) });

/** A longer table begins folded, but for the way to the current entry. */
const UNFOLDED_ENTRIES = 60;

const everyEntry = (items: Entry[]): Entry[] => items.flatMap((entry) => [entry, ...everyEntry(entry.items)]);

interface Props {
  items: Entry[];
  page: number;
  labelOf: (page: number) => string;
  onGo: (page: number) => void;
}

export function Contents({ items, page, labelOf, onGo }: Props) {
  const all = everyEntry(items);
  const current = all.reduce<Entry | undefined>(
    (best, entry) => (entry.page <= page && entry.page >= (best?.page ?? 0) ? entry : best),
    undefined,
  );
  return (
    <nav className="scrolls contents" aria-label={t('reader.contents')}>
      <Entries {...{ items, current, labelOf, onGo }} isFolded={all.length > UNFOLDED_ENTRIES} />
    </nav>
  );
}

type Shared = Pick<Props, 'labelOf' | 'onGo'> & { current: Entry | undefined; isFolded: boolean };

function Entries({ items, ...shared }: Shared & { items: Entry[] }) {
  return (
    <ul>
      {items.map((entry, at) => (
        <Line key={at} entry={entry} {...shared} />
      ))}
    </ul>
  );
}

function Line({ entry, ...shared }: Shared & { entry: Entry }) {
  const { current, isFolded, labelOf, onGo } = shared;
  const [choice, choose] = useState<boolean>();
  const isOpen = choice ?? (!isFolded || everyEntry([entry]).some((one) => one === current));
  const label = entry.label || t('reader.untitled');
  return (
    <li>
      <div ref={entry === current ? revealInList : undefined}>
        <button
          type="button"
          className="entry"
          aria-current={entry === current}
          onClick={() => onGo(entry.page)}
        >
          <Words text={label} /> <small>{labelOf(entry.page)}</small>
        </button>
        {isFolded && entry.items.length > 0 && (
          <Tool
            icon={isOpen ? 'up' : 'down'}
            label={t('reader.parts-of', { label })}
            aria-expanded={isOpen}
            onClick={() => choose(!isOpen)}
          />
        )}
      </div>
      {isOpen && entry.items.length > 0 && <Entries items={entry.items} {...shared} />}
    </li>
  );
}
