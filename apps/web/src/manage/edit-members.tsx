import { useState } from 'react';
import { Link } from 'react-router';
import { about, api, type DigitalObject } from '../api/client';
import { useChange, useMembers } from '../api/queries';
import { Standing, Thumbnail } from '../parts/cards';
import { Failure, Loaded, More } from '../parts/notices';
import { Picker } from '../parts/picker';
import { detailPath } from '../site';

const ROUTE = '/api/v1/objects/{pid}/members';

export function EditMembers({
  object: { pid, owner },
  isContainer,
}: {
  object: DigitalObject;
  isContainer: boolean;
}) {
  const query = useMembers(pid, 100);
  const { tag, total = 0 } = query.data?.pages[0] ?? {};
  const members = query.data?.pages.flatMap(({ items }) => items) ?? [];
  const [dragged, setDragged] = useState<string>();
  // Each change answers with the words that tell of it.
  const write = useChange(async ([call, words]: [() => Promise<unknown>, string]) =>
    call().then(() => words),
  );
  const move = (member: string, position: number) => {
    if (write.isPending || position < 1 || position > total) return;
    write.mutate([
      () => api.POST(ROUTE, { ...about(pid, tag), body: { members: [member], position } }),
      `Moved to place ${position} of ${total}.`,
    ]);
  };
  const remove = (member: string, label: string) => {
    if (
      !isContainer ||
      confirm(
        `Take “${label}” out? It will stand by itself, and this container will no longer hide or restrict it.`,
      )
    )
      write.mutate([
        () => api.DELETE(`${ROUTE}/{member}`, { params: { path: { pid, member } } }),
        `Removed ${label}.`,
      ]);
  };
  return (
    <>
      <section className="panel">
        <h2>Members</h2>
        <p className="muted" role="status">
          {write.data ??
            (total > 0 ? 'Drag a member to its place, or use its arrows.' : 'There are none yet.')}
        </p>
        <Failure error={write.error} />
        <Loaded query={query}>
          {() => (
            <ol className="lines" aria-label="Members" aria-busy={write.isPending}>
              {members.map((member, at) => (
                <li
                  key={member.pid}
                  draggable
                  className={dragged === member.pid ? 'dragged' : undefined}
                  onDragStart={() => setDragged(member.pid)}
                  onDragEnd={() => setDragged(undefined)}
                  onDragOver={(event) => dragged && event.preventDefault()}
                  onDrop={(event) => {
                    event.preventDefault();
                    if (dragged) move(dragged, at + 1);
                  }}
                >
                  <Thumbnail object={member} size={256} />
                  <span className="grow">
                    <Link to={detailPath(member.pid)} draggable={false}>
                      {member.label || member.pid}
                    </Link>{' '}
                    <Standing object={member} />
                  </span>
                  <button
                    className="icon"
                    aria-label={`Move ${member.label} up`}
                    aria-disabled={at === 0}
                    onClick={() => move(member.pid, at)}
                  >
                    ↑
                  </button>
                  <button
                    className="icon"
                    aria-label={`Move ${member.label} down`}
                    aria-disabled={at + 1 === total}
                    onClick={() => move(member.pid, at + 2)}
                  >
                    ↓
                  </button>
                  <button
                    className="icon"
                    aria-label={`Remove ${member.label}`}
                    onClick={() => remove(member.pid, member.label)}
                  >
                    ×
                  </button>
                </li>
              ))}
            </ol>
          )}
        </Loaded>
        <More of={query} />
      </section>
      <section className="panel">
        <h2>Add members</h2>
        <Picker
          label="Find an object"
          filter={isContainer ? { owner } : {}}
          without={[pid, ...members.map((member) => member.pid)]}
          onPick={(picked) =>
            write.mutate([
              () => api.POST(ROUTE, { ...about(pid), body: { members: [picked.pid] } }),
              `Added ${picked.label}.`,
            ])
          }
        />
      </section>
    </>
  );
}
