import { useParams } from 'react-router';
import { useUser } from '../api/queries';
import { Tabs, useTitle } from '../parts/layout';
import { NoPage } from '../parts/missing';
import { Empty } from '../parts/notices';
import { Groups } from './groups';
import { Holdings } from './holdings';
import { Models } from './models';
import { Tasks } from './tasks';
import { Users } from './users';

const SECTIONS = [
  { path: 'users', name: 'Users', Section: Users },
  { path: 'groups', name: 'Groups', Section: Groups },
  { path: 'models', name: 'Content models', Section: Models },
  { path: 'preservation', name: 'Preservation', Section: Holdings },
  { path: 'tasks', name: 'Tasks', Section: Tasks },
];

export default function AdminPage() {
  const { section } = useParams();
  const { admin } = useUser();
  const found = SECTIONS.find(({ path }) => path === section);
  useTitle(found?.name);
  if (!found) return <NoPage />;
  return (
    <div className="column">
      <h1>Administration</h1>
      {admin ? (
        <>
          <Tabs label="Administration" tabs={SECTIONS.map(({ path, name }) => [`/admin/${path}`, name])} />
          <found.Section />
        </>
      ) : (
        <Empty title="This page is for administrators." />
      )}
    </div>
  );
}
