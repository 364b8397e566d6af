import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { changeObject } from '../api/changes';
import { type Schemas, type Summary, tagOf } from '../api/client';
import { homesQuery } from '../api/queries';
import { Field, type Option, Options } from '../forms/fields';
import { forGoodWords } from '../identifiers/queries';
import { rich, t } from '../language/messages';
import { titleOf } from '../language/texts';
import { Action } from '../parts/buttons';
import { confirmed } from '../parts/confirm';
import { Loaded } from '../parts/notices';
import { ObjectLink } from '../parts/object-link';
import { withAgreement } from './agreement';

type Home = Schemas['Home'];

/** Collections with the same title are told apart by their PIDs. */
export function optionsOf(homes: Home[]): Option[] {
  const byTitle = Map.groupBy(homes, (home) => titleOf(home).value);
  return [...byTitle].flatMap(([title, same]) =>
    same.map(({ pid }): Option => [pid, same.length > 1 ? `${title} (${pid})` : title]),
  );
}

/** The Collection whose team works on an object. */
export function HomePanel({ object }: { object: Summary }) {
  const { home, permissions } = object;
  const query = useQuery({ ...homesQuery, enabled: permissions.share });
  return (
    <section className="panel">
      <h2>{t('homes.title')}</h2>
      <p role="status">
        {home ? rich('homes.is', { home: <ObjectLink pid={home} /> }) : t('homes.has-none')}{' '}
        <span className="muted">{t('homes.intro')}</span>
      </p>
      {permissions.share && (
        <Loaded query={query}>{(homes) => <HomeChoice key={home} object={object} homes={homes} />}</Loaded>
      )}
    </section>
  );
}

async function move(object: Summary, to: Home | undefined): Promise<void> {
  const label = titleOf(object).value;
  const isReviewed = to?.terms.review && !to.terms.isCurator;
  // A draft's depositor agrees when it is submitted or published.
  const agreed = object.state === 'Active' && !to?.terms.isCurator ? to?.terms.agreement : undefined;
  const question = {
    title: to ? t('homes.move-title', { label, home: titleOf(to).value }) : t('homes.leave-title', { label }),
    consequences: [
      object.home && t('homes.leave-text'),
      to && t('homes.move-text'),
      isReviewed && t('homes.move-reviewed'),
      forGoodWords(to?.terms.identifiers),
    ],
    action: to ? t('homes.move') : t('members.take-out'),
  };
  if (await confirmed(withAgreement(question, agreed)))
    await changeObject(object.pid, { home: to?.pid ?? null, agreed }, tagOf(object));
}

function HomeChoice({ object, homes }: { object: Summary; homes: Home[] }) {
  const [chosen, setChosen] = useState('');
  // Moving what is published into a home publishes it there.
  const offered = homes.filter(
    ({ pid, terms }) =>
      pid !== object.pid && pid !== object.home && (object.state !== 'Active' || terms.mayPublish),
  );
  const to = offered.find(({ pid }) => pid === chosen);
  return (
    <>
      {offered.length > 0 && (
        <Field label={t('homes.new')}>
          {(ids) => (
            <select {...ids} value={to?.pid ?? ''} onChange={({ target }) => setChosen(target.value)}>
              <Options value="" options={[['', t('homes.choose')], ...optionsOf(offered)]} />
            </select>
          )}
        </Field>
      )}
      <div className="actions">
        {to && (
          <Action className="primary" write={() => move(object, to)}>
            {t('homes.move')}
          </Action>
        )}
        {object.home && <Action write={() => move(object, undefined)}>{t('homes.leave')}</Action>}
      </div>
    </>
  );
}
