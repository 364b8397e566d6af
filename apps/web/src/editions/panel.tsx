import { useQuery } from '@tanstack/react-query';
import { Link, useNavigate } from 'react-router';
import { about, api, type DigitalObject, resultOf, type Schemas } from '../api/client';
import { useUser } from '../api/queries';
import { t } from '../language/messages';
import { Action } from '../parts/buttons';
import { managePath } from '../site';
import { editionsQuery } from './queries';

/** On the manage page: says what is fixed, and offers the way to change it. */
export function EditionPanel({ object, section }: { object: DigitalObject; section: string }) {
  const { admin } = useUser();
  const { data } = useQuery(editionsQuery(object.pid));
  if (!data || !(data.fixed ?? data.takesEdition)) return null;
  const fixedWords = admin ? t('editions.fixed-admin') : t('editions.fixed');
  return (
    <div className="notice heading edition">
      <p className="grow">{data.fixed ? fixedWords : t('editions.offer')}</p>
      <NextStep object={object} editions={data} section={section} />
    </div>
  );
}

function NextStep({
  object: { pid },
  editions: { items, fixed, takesEdition },
  section,
}: {
  object: DigitalObject;
  editions: Schemas['Editions'];
  section: string;
}) {
  const navigate = useNavigate();
  const last = items.at(-1)?.pid ?? pid;
  const linkTo = (other: string, words: string, tab = section) => (
    <Link className="button" to={managePath(other, tab)}>
      {words}
    </Link>
  );
  if (fixed && fixed.pid !== pid) return linkTo(fixed.pid, t('editions.to-whole'), 'members');
  if (last !== pid) return linkTo(last, takesEdition ? t('editions.to-draft') : t('editions.to-newest'));
  const action = t('editions.new');
  const make = async () => {
    const edition = await resultOf<DigitalObject>(api.POST('/api/v1/objects/{pid}/editions', about(pid)));
    await navigate(managePath(edition.pid, section));
  };
  return (
    takesEdition && (
      <Action
        ask={() => ({
          title: t('editions.new-title'),
          consequences: [t('editions.new-text'), t('editions.new-room')],
          action,
        })}
        write={make}
      >
        {action}
      </Action>
    )
  );
}
