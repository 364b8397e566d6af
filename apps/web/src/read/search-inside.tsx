import { useState } from 'react';
import { t } from '../language/messages';
import { Failure, More } from '../parts/notices';
import { Snippet } from '../parts/snippet';
import type { Hit, Hits } from './hits';
import { Tool } from './icon';
import { revealInList } from './reveal';

interface Props {
  /** From `useHits`, whose `current` the view beside this shows. */
  hits: Hits;
  /** Where a hit is, such as "Page 7" or "1:14". */
  placeOf: (hit: Hit) => string | undefined;
  autoFocus?: boolean;
}

/** The box that searches inside one object, with the list of its hits. */
export function SearchInside({ hits, placeOf, autoFocus }: Props) {
  const { q, query, items, number, goTo } = hits;
  const isLast = number >= items.length && !query.hasNextPage;
  return (
    <div className="search-inside">
      <QueryBox q={q} onSearch={hits.search} autoFocus={autoFocus} />
      <div className="hit-count">
        <p role="status">{countOf(hits)}</p>
        {items.length > 0 && (
          <>
            <Tool
              icon="up"
              label={t('hits.previous')}
              data-repeats
              aria-disabled={number <= 1}
              onClick={() => goTo(number - 1)}
            />
            <Tool
              icon="down"
              label={t('hits.next')}
              data-repeats
              aria-disabled={isLast}
              onClick={() => goTo(number + 1)}
            />
          </>
        )}
      </div>
      <div className="scrolls">
        {!query.isFetchNextPageError && <Failure error={query.error} onRetry={query.refetch} />}
        {items.length > 0 && (
          <ol className="hits" aria-label={t('hits.list')}>
            {items.map((hit, at) => (
              <li key={at} ref={at + 1 === number ? revealInList : undefined}>
                <button type="button" aria-current={at + 1 === number} onClick={() => goTo(at + 1)}>
                  <small>{placeOf(hit)}</small>{' '}
                  <span lang="" dir="auto">
                    <Snippet html={shortened(hit.snippet)} />
                  </span>
                </button>
              </li>
            ))}
          </ol>
        )}
        <More of={query} />
      </div>
    </div>
  );
}

/** A few words on each side are enough to choose by, and more hits fit in the list. Escapes have no spaces to cut at. */
const shortened = (snippet: string): string =>
  snippet.replace(/^[^<]*\s(?=[^<]{24,}<mark>)/, '…').replace(/(<\/mark>[^<]{32,}?)\s[^<]+$/, '$1…');

function countOf({ q, query, items, number, current, isWaiting }: Hits): string {
  if (isWaiting) return t('search.waiting');
  if (!current) return q && !query.error ? t('search.nothing') : '';
  return t(query.hasNextPage ? 'hits.count-so-far' : 'hits.count', { number, count: items.length });
}

function QueryBox({
  q,
  onSearch,
  autoFocus,
}: {
  q: string;
  onSearch: (q: string) => void;
  autoFocus: boolean | undefined;
}) {
  const [typed, setTyped] = useState({ over: q, text: q });
  // The browser's Back button changes the query from outside.
  if (typed.over !== q) setTyped({ over: q, text: q });
  return (
    <form
      role="search"
      aria-label={t('hits.search')}
      onSubmit={(event) => {
        event.preventDefault();
        onSearch(typed.text.trim());
      }}
    >
      <input
        type="search"
        dir="auto"
        aria-label={t('hits.words')}
        placeholder={t('hits.words')}
        autoFocus={autoFocus}
        value={typed.text}
        onChange={({ target }) => {
          setTyped({ over: q, text: target.value });
          if (target.value === '' && q) onSearch('');
        }}
      />
      <Tool type="submit" icon="search" label={t('hits.find')} />
    </form>
  );
}
