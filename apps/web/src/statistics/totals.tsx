import { useQuery } from '@tanstack/react-query';
import { Link } from 'react-router';
import type { DigitalObject } from '../api/client';
import { joined } from '../language/formats';
import { t } from '../language/messages';
import { managePath, site } from '../site';
import { statisticsQuery } from './query';

/** A public object's views and downloads. The page does without them if they cannot be read. */
export function Totals({ object }: { object: DigitalObject }) {
  const { pid, permissions } = object;
  const { data } = useQuery({
    ...statisticsQuery({ pid, interval: 'year', top: 0 }),
    enabled: site.isCounting && object.public,
  });
  if (!data || data.countedFor) return null;
  return (
    <section>
      <h2>{t('statistics.use')}</h2>
      <p>
        {joined(
          t('statistics.view-count', { count: data.views }),
          t('statistics.download-count', { count: data.downloads }),
        )}
      </p>
      {permissions.inspect && <Link to={managePath(pid, 'statistics')}>{t('statistics.title')}</Link>}
    </section>
  );
}
