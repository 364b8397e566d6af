import { Link } from 'react-router';
import type { Summary } from '../api/client';
import { t } from '../language/messages';
import { Loaded } from '../parts/notices';
import { DepositRules } from './deposit-rules';
import { RoleList, useOverview } from './overview';
import { RequestSwitch } from './request-switch';
import { EditRoles, ForeignRoles } from './roles';

/** Who works in a Collection, and by which rules. */
export function Team({ object }: { object: Summary }) {
  const { pid, permissions } = object;
  const overview = useOverview(pid);
  return (
    <>
      <section className="panel">
        <div className="heading">
          <h2>{t('manage.team')}</h2>
          {permissions.publish && <Link to="/reviews">{t('review.to-queue')}</Link>}
        </div>
        <p className="muted">{t('team.intro')}</p>
        <Loaded query={overview}>
          {({ roles }) => (
            // Those that the form below does not hold.
            <RoleList
              roles={roles.filter(
                ({ role, from }) => !permissions.share || role === 'owner' || from.as !== 'object',
              )}
            />
          )}
        </Loaded>
        {permissions.share ? (
          <EditRoles pid={pid} isCollection />
        ) : (
          <ForeignRoles pid={pid} canChange={false} />
        )}
      </section>
      {overview.data?.reviewedBy[0] && <p className="notice">{t('rules.inherited')}</p>}
      <DepositRules pid={pid} canChange={permissions.share} />
      <RequestSwitch object={object} isCollection />
    </>
  );
}
