import { useState } from 'react';
import { Link } from 'react-router';
import { about, api, body, type Summary } from '../api/client';
import { readObject } from '../api/queries';
import { accessFormOf, accessFormWords } from '../describe/access-form';
import { t } from '../language/messages';
import { Title, titleOf } from '../language/texts';
import { Action, Button } from '../parts/buttons';
import { Standing, Thumbnail } from '../parts/cards';
import { Failure } from '../parts/notices';
import { detailPath } from '../site';

interface Props {
  member: Summary;
  position: number;
  total: number;
  /** In a Container, which hides and restricts its members with itself. */
  isEnclosed: boolean;
  isDragged: boolean;
  /** Of its last move. */
  error: Error | null;
  onDrag: (isOn: boolean) => void;
  onDrop: (() => void) | undefined;
  onMove: (position: number) => void;
  onRemove: () => Promise<unknown>;
}

/** What its Container has kept from the public, and no longer would. */
async function openingWords(pid: string): Promise<(string | false)[]> {
  const { state, public: isPublic, access } = await readObject(pid);
  if (state !== 'Active' || (isPublic && access === 'open')) return [];
  return [
    !isPublic && t('members.take-out-public'),
    accessFormWords(accessFormOf(await body(api.GET('/api/v1/objects/{pid}/rights', about(pid))))),
  ];
}

export function MemberLine({ member, position, total, isEnclosed, isDragged, error, ...on }: Props) {
  const label = titleOf(member).value;
  const action = t('members.take-out');
  const ask = async () => ({
    title: t('members.take-out-title', { label }),
    consequences: [
      isEnclosed ? t('members.take-out-container') : t('members.take-out-collection'),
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
        <Action
          className="icon"
          aria-label={t('action.remove-named', { name: label })}
          ask={ask}
          write={on.onRemove}
        >
          ×
        </Action>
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
