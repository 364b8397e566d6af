import { useQuery } from '@tanstack/react-query';
import { Link } from 'react-router';
import { about, api, type Summary } from '../api/client';
import { readObject, useUser } from '../api/queries';
import { timeText } from '../language/formats';
import { t } from '../language/messages';
import { titleOf } from '../language/texts';
import { Action } from '../parts/buttons';
import type { Question } from '../parts/confirm';
import { Copyable, WebLink } from '../parts/copy';
import { Note } from '../parts/note';
import { Failure, Loaded } from '../parts/notices';
import { managePath, type RegistrationType, site } from '../site';
import { forGoodWords, type Identifier, identifiersQuery, isRegistered, typeName } from './queries';
import { WithholdButton } from './tombstone';

const add = (pid: string, type: RegistrationType) =>
  api.POST('/api/v1/objects/{pid}/identifiers', { ...about(pid), body: { type } });

/** One that this repository looks after: its state, and what the service has said. */
function Registration({ object, identifier }: { object: Summary; identifier: Identifier }) {
  const { value, url = value, state = 'reserved', sync = 'done', resolves, error, time } = identifier;
  const type = identifier.type === 'doi' ? 'doi' : 'handle';
  const name = t(`identifiers.type.${type}`);
  const shownState = state === 'registered' && !resolves ? 'unconfirmed' : state;
  const hasFailed = sync === 'failed' || sync === 'refused';
  return (
    <div role="group" aria-label={name}>
      <Copyable label={name} text={url} />
      <p role="status">
        <b>{t(`identifiers.state.${shownState}`, { name })}</b>{' '}
        {(sync === 'pending' || sync === 'off') && t(`identifiers.sync.${sync}`)}
        {sync === 'done' && time && t('identifiers.sync.done', { time: timeText(time) })}
      </p>
      {hasFailed && (
        <div className="notice failure" role="alert">
          <p>
            {t(`identifiers.sync.${sync}`)} <Note text={error} />
          </p>
          {object.permissions.publish && (
            <div className="actions">
              <Action className="small" write={() => add(object.pid, type)}>
                {t('identifiers.retry')}
              </Action>
            </div>
          )}
        </div>
      )}
    </div>
  );
}

function AddButton({ object, type, other }: { object: Summary; type: RegistrationType; other?: Identifier }) {
  const name = t(`identifiers.type.${type}`);
  const actionFor = ({ public: isPublic }: Summary) =>
    isPublic ? t('identifiers.register', { name }) : t('identifiers.reserve', { name });
  const ask = async (): Promise<Question> => {
    // It may have been published since this page read it, and reserving would then register.
    const now = await readObject(object.pid);
    const label = titleOf(now).value;
    return {
      title: now.public
        ? t('identifiers.register-title', { name, label })
        : t('identifiers.reserve-title', { name, label }),
      consequences: [
        !now.public && t('identifiers.reserve-text'),
        t('identifiers.for-good'),
        other && t('identifiers.has-other', { value: other.value }),
      ],
      action: actionFor(now),
    };
  };
  return (
    <Action ask={ask} write={() => add(object.pid, type)}>
      {actionFor(object)}
    </Action>
  );
}

/** The tab on which a curator gives an object a DOI or a Handle. */
export function IdentifiersTab({ object }: { object: Summary }) {
  const { admin } = useUser();
  return (
    <Loaded query={useQuery(identifiersQuery(object.pid))}>
      {({ items, onPublishing }) => {
        const own = items.filter(({ state }) => state);
        const others = items.filter(({ state }) => !state);
        const lacking = site.registers.filter((type) => !own.some((one) => one.type === type));
        const warning = forGoodWords(onPublishing);
        return (
          <>
            <section className="panel stack">
              <h2>{t('identifiers.title')}</h2>
              {own.length === 0 && <p>{t('identifiers.intro')}</p>}
              {own.map((identifier) => (
                <Registration key={identifier.value} object={object} identifier={identifier} />
              ))}
              {warning && <p className="notice">{warning}</p>}
              {lacking.length > 0 && !object.permissions.publish && (
                <p className="muted">{t('identifiers.curators-only')}</p>
              )}
              {lacking.length > 0 && object.permissions.publish && (
                <div className="actions">
                  {lacking.map((type) => (
                    <AddButton
                      key={type}
                      object={object}
                      type={type}
                      other={others.find((one) => one.type === type)}
                    />
                  ))}
                </div>
              )}
            </section>
            {others.length > 0 && <Others items={others} />}
            {admin && items.some(isRegistered) && <TombstonePanel object={object} />}
          </>
        );
      }}
    </Loaded>
  );
}

function Others({ items }: { items: Identifier[] }) {
  return (
    <section className="panel">
      <h2>{t('identifiers.others')}</h2>
      <ul className="lines">
        {items.map(({ type, value, url = '' }, at) => (
          <li key={at}>
            <span className="grow">
              <WebLink url={url}>{value}</WebLink>
              <small>{typeName(type)}</small>
            </span>
          </li>
        ))}
      </ul>
    </section>
  );
}

function TombstonePanel({ object: { pid } }: { object: Summary }) {
  const isWithheld = useQuery(identifiersQuery(pid)).data?.tombstoneWithheld === true;
  return (
    <section className="panel">
      <h2>{t('tombstone.title')}</h2>
      <p role="status">{isWithheld ? t('tombstone.withheld') : t('tombstone.intro')}</p>
      <div className="actions">
        <WithholdButton pid={pid} isWithheld={isWithheld} />
      </div>
    </section>
  );
}

/** On the object's page, for its team. Visitors find the identifiers in the description. */
export function RegistrationStates({ object }: { object: Summary }) {
  const isShown = object.permissions.inspect && site.registers.length > 0;
  const { data, error, refetch } = useQuery({ ...identifiersQuery(object.pid), enabled: isShown });
  const own = data?.items.filter(({ state }) => state) ?? [];
  return (
    isShown && (
      <section>
        <h2>{t('identifiers.title')}</h2>
        {own.map((identifier) => (
          <Registration key={identifier.value} object={object} identifier={identifier} />
        ))}
        <Failure error={error} onRetry={refetch} />
        <p>
          <Link to={managePath(object.pid, 'identifiers')}>{t('identifiers.manage')}</Link>
        </p>
      </section>
    )
  );
}
