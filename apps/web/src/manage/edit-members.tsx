import { useInfiniteQuery } from '@tanstack/react-query';
import { useRef, useState } from 'react';
import { about, api, body, type DigitalObject, everyItem, type Summary, unlessGone } from '../api/client';
import { everyObject, membersQuery, useChange, useUser } from '../api/queries';
import { useFixed } from '../editions/queries';
import { byName } from '../language/formats';
import { t } from '../language/messages';
import { titleOf } from '../language/texts';
import { Action } from '../parts/buttons';
import { Loaded, More } from '../parts/notices';
import { Picker } from '../parts/picker';
import { MemberLine } from './member-line';

export const MEMBERS_IN_PAGE = 100;
const ROUTE = '/api/v1/objects/{pid}/members';

async function inOrderOf(key: 'name' | 'date', pid: string): Promise<string[]> {
  const members =
    key === 'date'
      ? await everyObject({ collection: pid, sort: 'date' })
      : (await everyItem((query) => api.GET(ROUTE, { params: { path: { pid }, query } }))).sort((a, b) =>
          byName(a.label, b.label),
        );
  return members.map((member) => member.pid);
}

export function EditMembers({ object, isContainer }: { object: DigitalObject; isContainer: boolean }) {
  const { pid, permissions } = object;
  const { username } = useUser();
  // Joining a Container shares an object with its team, so an editor can add only their own.
  const owner = permissions.share ? object.owner : username;
  const isFixed = useFixed(pid) !== undefined && isContainer;
  const query = useInfiniteQuery(membersQuery(pid, MEMBERS_IN_PAGE));
  const { tag, total = 0 } = query.data?.pages[0] ?? {};
  const [done, setDone] = useState<string>();
  const [dragged, setDragged] = useState<Summary>();
  const status = useRef<HTMLParagraphElement>(null);
  const members = query.data?.pages.flatMap(({ items }) => items) ?? [];

  const move = useChange(async ({ member, position }: { member: Summary; position: number }) => {
    await api.POST(ROUTE, { ...about(pid, tag), body: { members: [member.pid], position } });
    // Its row is about to leave the part of the list that is shown.
    if (position > members.length) status.current?.focus({ preventScroll: true });
  });
  const moveTo = (member: Summary, wanted: number) => {
    if (move.isPending) return;
    const position = Math.min(Math.max(wanted, 1), total);
    // Said only when the list has been read again, as it takes no further move before.
    const onSuccess = () => setDone(t('members.moved', { label: titleOf(member).value, position, total }));
    move.mutate({ member, position }, { onSuccess });
  };
  const noteRemoved = (member: Summary) => {
    status.current?.focus({ preventScroll: true });
    setDone(t('members.removed', { label: titleOf(member).value }));
  };
  const remove = async (member: Summary) => {
    await api
      .DELETE(`${ROUTE}/{member}`, { params: { path: { pid, member: member.pid } } })
      .catch(unlessGone);
    noteRemoved(member);
  };
  const add = async (member: Summary) => {
    const answer = await body(api.POST(ROUTE, { ...about(pid), body: { members: [member.pid] } }));
    setDone(t('members.added', { label: titleOf(member).value, total: answer.total }));
  };
  const askToAdd = (member: Summary) => {
    const consequences = [
      member.public &&
        !object.public &&
        (object.access === 'private' ? t('members.add-private') : t('members.add-hides')),
      member.access === 'open' && object.access === 'restricted' && t('members.add-restricts'),
    ];
    const title = `${t('picker.add-named', { label: titleOf(member).value })}?`;
    return isContainer && consequences.some(Boolean)
      ? { title, consequences, action: t('picker.add') }
      : undefined;
  };
  const sortButton = (key: 'name' | 'date', action: string) => (
    <Action
      className="small"
      ask={() => ({
        title: `${action}?`,
        consequences: [t('members.sort-text', { total })],
        action,
      })}
      write={async () => {
        await api.PUT(ROUTE, { ...about(pid, tag), body: { members: await inOrderOf(key, pid) } });
        setDone(t('members.sorted'));
      }}
    >
      {action}
    </Action>
  );
  return (
    <>
      <section className="panel">
        <h2>{t('manage.members')}</h2>
        <Loaded query={query} warnsOfStale>
          {() => (
            <>
              <p className="muted">{total > 0 ? t('members.intro') : t('members.none')}</p>
              {total > 1 && (
                <div className="actions">
                  {sortButton('name', t('members.sort-name'))}
                  {sortButton('date', t('members.sort-date'))}
                </div>
              )}
              <ol className="lines" aria-label={t('manage.members')} aria-busy={move.isPending}>
                {members.map((member, at) => (
                  <MemberLine
                    key={member.pid}
                    member={member}
                    position={at + 1}
                    total={total}
                    isEnclosed={isContainer}
                    isFixed={isFixed}
                    isAtHome={member.home === pid}
                    isDragged={dragged?.pid === member.pid}
                    error={move.variables?.member.pid === member.pid ? move.error : null}
                    onDrag={(isOn) => setDragged(isOn ? member : undefined)}
                    onDrop={dragged && (() => moveTo(dragged, at + 1))}
                    onMove={(position) => moveTo(member, position)}
                    onRemove={() => remove(member)}
                    onDeleted={() => noteRemoved(member)}
                  />
                ))}
              </ol>
            </>
          )}
        </Loaded>
        <More of={query} isInAddress />
      </section>
      {!isFixed && (
        <section className="panel">
          <h2>{t('members.add')}</h2>
          <Picker
            label={t('members.find')}
            filter={{ notIn: pid, ...(isContainer && { owner }) }}
            none={t('members.none-found')}
            obstacle={(member) => isContainer && !member.permissions.share && t('members.not-yours')}
            ask={askToAdd}
            onPick={add}
          />
        </section>
      )}
      <p ref={status} tabIndex={-1} role="status" className={done && 'notice success floating'}>
        {done}
      </p>
    </>
  );
}
