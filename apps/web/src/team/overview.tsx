import { useQuery } from '@tanstack/react-query';
import { Link } from 'react-router';
import { about, api, body, type Schemas, type Summary } from '../api/client';
import { accessFormOf } from '../describe/access-form';
import { endOf, type PrincipalRow } from '../describe/principal-row';
import { dayText, joined, lastDayText } from '../language/formats';
import { rich, t } from '../language/messages';
import { Facts } from '../parts/facts';
import { Loaded } from '../parts/notices';
import { detailPath } from '../site';

type Overview = Schemas['AccessOverview'];

export const useOverview = (pid: string) =>
  useQuery({
    queryKey: ['overview', pid],
    queryFn: () => body(api.GET('/api/v1/objects/{pid}/access', about(pid))),
  });

/** Who can see, read and edit an object, and why. */
export function AccessOverview({ object: { pid, openFrom, hold } }: { object: Summary }) {
  const others = hold ? t('overview.admins') : t('overview.listed');
  const opening = openFrom && t('overview.everyone-from', { day: dayText(openFrom) });
  return (
    <section className="panel">
      <h2>{t('overview.title')}</h2>
      <Loaded query={useOverview(pid)} warnsOfStale>
        {({ public: { see, read }, rules, roles, reviewedBy, links }) => (
          <>
            <Facts
              rows={[
                [t('overview.see'), [see ? t('overview.everyone') : others]],
                [t('overview.read'), read ? [t('overview.everyone')] : [others, see && opening]],
                [
                  t('overview.why'),
                  [
                    hold && t('overview.held'),
                    ...rules.map((rule) => <Rule rule={rule} />),
                    rules.length > 1 && <small>{t('overview.all-rules')}</small>,
                  ],
                ],
                [t('links.title'), [links > 0 && t('overview.links', { count: links })]],
                [t('overview.reviewed'), reviewedBy.map((source) => <Source source={source} />)],
              ]}
            />
            <h3>{t('roles.title')}</h3>
            <RoleList roles={roles} />
            <p className="muted">{t('overview.admins-too')}</p>
          </>
        )}
      </Loaded>
    </section>
  );
}

function Source({ source: { as, pid, label } }: { source: Schemas['RuleSource'] }) {
  return (
    <>
      {t(`rule-source.${as}`)}
      {as !== 'object' && pid && (
        <>
          {' '}
          <Link to={detailPath(pid)} lang="" dir="auto">
            {label ?? pid}
          </Link>
        </>
      )}
    </>
  );
}

export const principalWords = ({ kind, name }: Pick<PrincipalRow, 'kind' | 'name'>): string =>
  kind === 'user' ? name : `${t(`principal-kind.${kind}`)} ${name}`;

const untilWords = (until: string | undefined) => until && t('overview.until', { day: lastDayText(until) });

function readerWords(row: PrincipalRow): string[] {
  const end = endOf(row);
  if (end === undefined) return [principalWords(row)];
  return Date.parse(end) > Date.now() ? [`${principalWords(row)} (${untilWords(end)})`] : [];
}

function Rule({ rule: { from, state, rights } }: { rule: Overview['rules'][number] }) {
  const { mode, opens, allow } = accessFormOf(rights);
  const names = mode === 'open' ? '' : allow.flatMap(readerWords).join(', ');
  const states = {
    Inactive: t('standing.draft'),
    Deleted: t('deleted.title'),
    missing: t('overview.missing'),
  };
  return (
    <>
      <Source source={from} />:{' '}
      {joined(
        state !== 'Active' && states[state],
        mode === 'embargo' ? t('standing.embargo', { day: dayText(opens.day) }) : t(`access.${mode}`),
      )}
      {names && <small className="fault">{t('overview.readers', { names })}</small>}
    </>
  );
}

type HeldRole = Overview['roles'][number];

/** The owner of a home or a Container is a curator of what is in it. */
const roleOf = ({ role, from }: HeldRole) => (role === 'owner' && from.as !== 'object' ? 'curator' : role);

export function RoleList({ roles }: { roles: HeldRole[] }) {
  return (
    <ul className="lines">
      {roles.map((held, at) => {
        const { label, until, from, limit } = held;
        const role = roleOf(held);
        return (
          <li key={at}>
            <span className="grow">
              <b>{principalWords(held)}</b> <bdi lang="">{label}</bdi>{' '}
              <span className="badge">{t(`team-role.${role}`)}</span>
              <small>{limit ? t(`role-limit.${limit}`) : t(`team-role.${role}.may`)}</small>
              {from.as !== 'object' && (
                <small>{rich('overview.through', { source: <Source source={from} /> })}</small>
              )}
            </span>
            {until && <small>{untilWords(until)}</small>}
          </li>
        );
      })}
    </ul>
  );
}
