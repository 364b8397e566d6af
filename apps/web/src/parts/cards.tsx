import { type ReactNode, useState } from 'react';
import { Link } from 'react-router';
import type { Summary } from '../api/client';
import { useLineage } from '../api/queries';
import { isReturned, isSubmitted } from '../api/standing';
import { dayText } from '../language/formats';
import { t, tIfKnown } from '../language/messages';
import { attributesOf, titleOf } from '../language/texts';
import { keepingShare } from '../share-token';
import { detailPath, linkTarget, thumbnailUrl } from '../site';
import { Note } from './note';
import { Snippet } from './snippet';

export const modelName = (model: string): string => tIfKnown(`model.${model}`) ?? model;

/** Undefined for what is open and published. */
function standingOf(object: Summary): string | undefined {
  const { state, public: isPublic, access, openFrom, hold } = object;
  if (state === 'Deleted') return t('deleted.title');
  if (hold) return t('held.title');
  if (isSubmitted(object)) return t('review.submitted');
  if (state === 'Inactive') return isReturned(object) ? t('review.returned') : t('standing.draft');
  if (access === 'private') return t('access.private');
  if (!isPublic) return t('standing.hidden');
  if (openFrom) return t('standing.embargo', { day: dayText(openFrom) });
  return access === 'restricted' ? t('access.restricted') : undefined;
}

export function Thumbnail({ object, size = 512 }: { object: Summary; size?: number }) {
  const [hasFailed, setFailed] = useState(false);
  const isShown = object.permissions.readContent && object.state !== 'Deleted' && !hasFailed;
  return (
    <span className="mat">
      {isShown ? (
        <img
          src={thumbnailUrl(object.pid, size)}
          alt=""
          loading="lazy"
          draggable={false}
          onError={() => setFailed(true)}
        />
      ) : (
        <svg viewBox="0 0 24 24" aria-hidden="true">
          <path
            d={
              object.permissions.readContent
                ? 'M5 5h14v14H5zM5 19 19 5'
                : 'M6 11h12v9H6zM9 11V8a3 3 0 0 1 6 0v3'
            }
          />
        </svg>
      )}
    </span>
  );
}

export function Standing({ object }: { object: Summary }) {
  const standing = standingOf(object);
  return standing && <span className="badge">{standing}</span>;
}

type Found = Summary & { snippet?: string; foundIn?: string };

/** With the query, if the object or its member can show where that was found. */
function pathTo(pid: string, object: Found, q: string | undefined, more = {}): string {
  const query =
    q && object.snippet && object.permissions.readContent ? `?${new URLSearchParams({ q, ...more })}` : '';
  return keepingShare(detailPath(pid) + query, object);
}

/** A Book shows the hits in its pages itself. */
function MatchLink({ object, member, q }: { object: Found; member: string; q: string | undefined }) {
  const isBook = (useLineage(object.model).data ?? [object.model]).includes('Book');
  return (
    <Link
      className="facts"
      to={isBook ? pathTo(object.pid, object, q, { member }) : pathTo(member, object, q)}
    >
      {t('cards.match')}
    </Link>
  );
}

interface CardsProps {
  objects: Found[];
  /** The words that found them. */
  q?: string | undefined;
  /** Such as a box to tick. */
  controlOf?: (object: Summary) => ReactNode;
}

export function Cards({ objects, q, controlOf }: CardsProps) {
  return (
    <ul className="cards">
      {objects.map((object) => (
        <li key={object.pid}>
          {controlOf?.(object)}
          <Link to={pathTo(object.pid, object, q)} target={linkTarget}>
            <Thumbnail object={object} />
            <span className="title" {...attributesOf(titleOf(object))}>
              {titleOf(object).value}
            </span>
          </Link>
          <p className="facts">
            {modelName(object.model)} <Standing object={object} />
          </p>
          {isReturned(object) && <Note text={object.review?.note} />}
          {object.snippet && (
            <p className="snippet" dir="auto">
              <Snippet html={object.snippet} />
            </p>
          )}
          {object.foundIn && <MatchLink object={object} member={object.foundIn} q={q} />}
        </li>
      ))}
    </ul>
  );
}
