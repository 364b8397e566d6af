import { useInfiniteQuery } from '@tanstack/react-query';
import { read } from '../api/client';
import { t } from '../language/messages';
import { Loaded, More } from '../parts/notices';
import { objectUrl } from '../site';

const PART = 20_000;

export function Text({ pid }: { pid: string }) {
  const query = useInfiniteQuery({
    queryKey: ['text', pid],
    queryFn: async ({ pageParam }) =>
      (
        await read(objectUrl(pid, `disseminators/TEXT_PRESENTATION?start=${pageParam}&maxChars=${PART}`))
      ).text(),
    initialPageParam: 0,
    getNextPageParam: (last, all) => (Array.from(last).length < PART ? undefined : all.length * PART),
  });
  return (
    <Loaded query={query}>
      {({ pages }) => (
        <div className="text" tabIndex={0} role="region" aria-label={t('field.text')}>
          {pages[0] ? (
            <pre dir="auto" lang="">
              {pages.join('')}
            </pre>
          ) : (
            <p>{t('text.none')}</p>
          )}
          <More of={query} />
        </div>
      )}
    </Loaded>
  );
}
