import { useParams } from 'react-router';
import { useUser } from '../api/queries';
import { t } from '../language/messages';
import { Tabs, useTitle } from '../parts/layout';
import { NoPage } from '../parts/missing';
import { Empty } from '../parts/notices';
import { Report } from '../statistics/report';
import { Aggregators } from './aggregators';
import { DeletedObjects } from './deleted';
import { Groups } from './groups';
import { Holdings } from './holdings';
import { HeldObjects } from './holds';
import { Models } from './models';
import { Tasks } from './tasks';
import { Users } from './users';
import { Vocabularies } from './vocabularies';

const SECTIONS = [
  { path: 'users', name: t('admin.users'), Section: Users },
  { path: 'groups', name: t('admin.groups'), Section: Groups },
  { path: 'deleted', name: t('admin.deleted'), Section: DeletedObjects },
  { path: 'held', name: t('held.title'), Section: HeldObjects },
  { path: 'models', name: t('admin.models'), Section: Models },
  { path: 'vocabularies', name: t('admin.vocabularies'), Section: Vocabularies },
  { path: 'preservation', name: t('manage.preservation'), Section: Holdings },
  { path: 'statistics', name: t('statistics.title'), Section: Report },
  { path: 'aggregators', name: t('admin.aggregators'), Section: Aggregators },
  { path: 'tasks', name: t('admin.tasks'), Section: Tasks },
];

export function Component() {
  const { section } = useParams();
  const { admin } = useUser();
  const found = SECTIONS.find(({ path }) => path === section);
  useTitle(found?.name);
  if (!found) return <NoPage />;
  const title = t('admin.title');
  return (
    <div className="column">
      <h1>{title}</h1>
      {admin ? (
        <>
          <Tabs
            label={title}
            current={`/admin/${found.path}`}
            tabs={SECTIONS.map(({ path, name }) => [`/admin/${path}`, name])}
          />
          <found.Section />
        </>
      ) : (
        <Empty title={t('admin.forbidden')} />
      )}
    </div>
  );
}
