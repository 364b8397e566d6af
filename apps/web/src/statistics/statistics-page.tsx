import { useUser } from '../api/queries';
import { t } from '../language/messages';
import { useTitle } from '../parts/layout';
import { Report } from './report';

export function Component() {
  useTitle(t('statistics.title'));
  const { admin } = useUser();
  return (
    <div className="column">
      <h1>{t('statistics.title')}</h1>
      <p>{admin ? t('statistics.of-all') : t('statistics.of-own')}</p>
      <Report />
    </div>
  );
}
