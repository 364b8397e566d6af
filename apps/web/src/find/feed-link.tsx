import { queryOfFilter } from '@scrinium/model';
import { t } from '../language/messages';
import { ROOT } from '../site';
import type { SearchFilter } from './search-filter';

export function FeedLink({ filter }: { filter: SearchFilter }) {
  return (
    <a href={`${ROOT}/feed?${queryOfFilter(filter)}`} type="application/atom+xml" rel="nofollow">
      {t('search.feed')}
    </a>
  );
}
