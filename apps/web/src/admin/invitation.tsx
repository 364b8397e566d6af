import { api, body } from '../api/client';
import { useIdempotency } from '../api/idempotency';
import { useChange } from '../api/queries';
import { timeText } from '../language/formats';
import { t } from '../language/messages';
import { Button } from '../parts/buttons';
import { Failure } from '../parts/notices';
import { Secret } from '../parts/secret';

/** Makes the link with which a user chooses their password. */
export function Invitation({ username }: { username: string }) {
  const once = useIdempotency();
  const { data, error, isPending, mutate } = useChange(() =>
    once(username, (header) =>
      body(api.POST('/api/v1/users/{username}/invitation', { params: { path: { username }, header } })),
    ),
  );
  return (
    <div className="stack">
      <p className="muted">{t('invitation.intro', { username })}</p>
      <Secret label={t('invitation.title')} text={data?.url}>
        {data?.mailed ? t('invitation.mailed') : t('invitation.not-mailed')}{' '}
        {data?.expires && t('invitation.ends', { time: timeText(data.expires) })}
      </Secret>
      <Button isBusy={isPending} onClick={() => mutate()}>
        {t('invitation.make', { username })}
      </Button>
      <Failure error={error} />
    </div>
  );
}
