import { useState } from 'react';
import { Link } from 'react-router';
import { about, api, body, type Summary } from '../api/client';
import { readObject } from '../api/queries';
import { isOpenToAll } from '../api/standing';
import { accessFormOf, accessFormWords } from '../describe/access-form';
import { t } from '../language/messages';
import { Title, titleOf } from '../language/texts';
import { Action, Button } from '../parts/buttons';
import { Standing, Thumbnail } from '../parts/cards';
import { DeleteButton } from '../parts/deleting';
import { Failure } from '../parts/notices';
import { detailPath } from '../site';

interface Props {
  member: Summary;
  position: number;
  total: number;
  /** In a Container, which hides and restricts its members with itself. */
  isEnclosed: boolean;
  /** In a Container with a registered identifier, which it cannot leave. */
  isFixed: boolean;
  /** In the list of its home, which it leaves with that list. */
  isAtHome: boolean;
  isDragged: boolean;
  /** Of its last move. */
  error: Error | null;
  onDrag: (isOn: boolean) => void;
  onDrop: (() => void) | undefined;
  onMove: (position: number) => void;
  onRemove: () => Promise<unknown>;
  onDeleted: () => void;
}

const isKeptClosed = (member: Summary): boolean => member.state === 'Active' && !isOpenToAll(member);

/** What its Container has kept from the public, and no longer would. */
async function openingWords(pid: string): Promise<(string | false)[]> {
  const member = await readObject(pid);
  if (!isKeptClosed(member)) return [];
  const own = accessFormOf(await body(api.GET('/api/v1/objects/{pid}/rights', about(pid))));
  return [!member.public && own.mode !== 'private' && t('members.take-out-public'), accessFormWords(own)];
}

/** Taking a member out of a Container that hides or restricts it would publish it. */
function mayLeaveContainer(member: Summary): boolean {
  return isKeptClosed(member) ? member.permissions.publish : member.permissions.edit;
}

export function MemberLine({
  member,
  position,
  total,
  isEnclosed,
  isFixed,
  isAtHome,
  isDragged,
  error,
  ...on
}: Props) {
  const label = titleOf(member).value;
  const action = t('members.take-out');
  const mayTakeOut = isEnclosed ? mayLeaveContainer(member) : !isAtHome || member.permissions.share;
  const ask = async () => ({
    title: t('members.take-out-title', { label }),
    consequences: [
      isEnclosed ? t('members.take-out-container') : t('members.take-out-collection'),
      isAtHome && t('homes.leave-text'),
      ...(isEnclosed ? await openingWords(member.pid) : []),
    ],
    action,
  });
  return (
    <li
      draggable
      className={isDragged ? 'member dragged' : 'member'}
      onDragStart={() => on.onDrag(true)}
      onDragEnd={() => on.onDrag(false)}
      onDragOver={(event) => on.onDrop && event.preventDefault()}
      onDrop={(event) => {
        event.preventDefault();
        on.onDrop?.();
      }}
    >
      <Thumbnail object={member} size={256} />
      <span className="grow">
        <Link to={detailPath(member.pid)} draggable={false}>
          <Title object={member} />
        </Link>{' '}
        <Standing object={member} />
      </span>
      <span className="controls">
        <Place label={t('members.place', { label })} position={position} onMove={on.onMove} />
        <Button
          className="icon"
          data-repeats
          aria-label={t('members.up', { label })}
          aria-disabled={position === 1}
          onClick={() => on.onMove(position - 1)}
        >
          ↑
        </Button>
        <Button
          className="icon"
          data-repeats
          aria-label={t('members.down', { label })}
          aria-disabled={position === total}
          onClick={() => on.onMove(position + 1)}
        >
          ↓
        </Button>
        {mayTakeOut && !isFixed ? (
          <Action
            className="icon"
            aria-label={t('action.remove-named', { name: label })}
            ask={ask}
            write={on.onRemove}
          >
            ×
          </Action>
        ) : (
          isEnclosed &&
          !isFixed &&
          member.permissions.prepare && <DeleteButton object={member} isInList onDone={on.onDeleted} />
        )}
      </span>
      <Failure error={error} />
    </li>
  );
}

/** A place that is typed takes effect with Enter, or when the field is left. */
function Place({
  label,
  position,
  onMove,
}: {
  label: string;
  position: number;
  onMove: (position: number) => void;
}) {
  const [typed, setTyped] = useState<string>();
  const commit = () => {
    if (typed !== undefined && /^\d+$/.test(typed.trim()) && Number(typed) !== position)
      onMove(Number(typed));
    setTyped(undefined);
  };
  return (
    <input
      className="place"
      aria-label={label}
      inputMode="numeric"
      value={typed ?? position}
      onChange={({ target }) => setTyped(target.value)}
      onKeyDown={({ key }) => key === 'Enter' && commit()}
      onBlur={commit}
    />
  );
}
