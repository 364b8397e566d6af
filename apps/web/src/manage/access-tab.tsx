import { Link } from 'react-router';
import { HoldPanel } from '../admin/holds';
import type { DigitalObject } from '../api/client';
import { useUser } from '../api/queries';
import { t } from '../language/messages';
import { managePath } from '../site';
import { HomePanel } from '../team/home';
import { AccessOverview } from '../team/overview';
import { RequestSwitch } from '../team/request-switch';
import { EditRoles } from '../team/roles';
import { ShareLinks } from '../team/share-links';
import { EditAccess } from './edit-access';
import { StatePanel } from './state-panel';

/** Who has access, and then the means to change that which this user has. */
export function AccessTab({ object, isCollection }: { object: DigitalObject; isCollection: boolean }) {
  const { pid, permissions } = object;
  const { admin } = useUser();
  return (
    <>
      <AccessOverview object={object} />
      {permissions.prepare ? <EditAccess object={object} /> : <StatePanel object={object} />}
      {permissions.share && (
        <>
          <ShareLinks object={object} isCollection={isCollection} />
          <section className="panel">
            <h2>{t('roles.give')}</h2>
            {isCollection ? (
              <Link to={managePath(pid, 'team')}>{t('roles.in-team')}</Link>
            ) : (
              <EditRoles pid={pid} isCollection={false} />
            )}
          </section>
        </>
      )}
      <HomePanel object={object} />
      {!isCollection && <RequestSwitch object={object} isCollection={false} />}
      {admin && <HoldPanel object={object} />}
    </>
  );
}
