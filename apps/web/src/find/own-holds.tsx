import { useQuery } from '@tanstack/react-query';
import { api, everyItem } from '../api/client';
import { timeText } from '../language/formats';
import { t } from '../language/messages';
import { Note } from '../parts/note';
import { Failure } from '../parts/notices';

/** The user's objects that are on hold. No list has them, so without this they would seem to be lost. */
export function OwnHolds() {
  const {
    data = [],
    error,
    refetch,
  } = useQuery({
    queryKey: ['holds'],
    queryFn: () => everyItem((query) => api.GET('/api/v1/holds', { params: { query } })),
  });
  return (
    <>
      {data.map(({ pid, time, reason }) => (
        <p key={pid} className="notice">
          {t('hold.own', { pid, time: timeText(time) })} <Note text={reason} />
        </p>
      ))}
      <Failure error={error} what={`${t('held.title')}:`} onRetry={refetch} />
    </>
  );
}
