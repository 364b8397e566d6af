import { useQuery } from '@tanstack/react-query';
import { type ComponentProps, useEffect, useState } from 'react';
import { Link } from 'react-router';
import { about, api, body, type DigitalObject, type Schemas } from '../api/client';
import { objectQuery } from '../api/queries';
import { Field } from '../forms/fields';
import { joined } from '../language/formats';
import { t } from '../language/messages';
import { Player, seek } from '../look/player';
import { Failure, Loaded } from '../parts/notices';
import { type Hit, type Hits, useHits } from '../read/hits';
import { usePlace } from '../read/place';
import { SearchInside } from '../read/search-inside';
import { keepingShare } from '../share-token';
import { detailPath, linkTarget } from '../site';
import { clockText, type Track, useCues } from './cues';
import { Transcript } from './transcript';

type Item = Schemas['Recording'];

const isIn = (hit: Hit | undefined, { pid, id }: Track): boolean => hit?.pid === pid && hit.datastream === id;
const nameOf = ({ pid, id }: Track): string => `${pid}/${id}`;

function useRecordings({ pid, version }: DigitalObject) {
  return useQuery({
    queryKey: ['recordings', pid, version],
    queryFn: async () => (await body(api.GET('/api/v1/objects/{pid}/recordings', about(pid)))).items,
  });
}

/** A sound or a video with its transcript. It plays even if its captions fail. */
export function Recording({ object }: { object: DigitalObject }) {
  const { data, error, refetch } = useRecordings(object);
  const hits = useHits(object.pid);
  return (
    <>
      <Played object={object} tracks={data?.[0]?.captions ?? []} hits={hits} placeOf={timeOf} />
      <Failure error={error} what={t('transcript.failed')} onRetry={refetch} />
    </>
  );
}

const timeOf = ({ start }: Hit): string | undefined => (start === undefined ? undefined : clockText(start));

/** The recordings among a Container's members, one at a time. Nothing if it has none. */
export function MemberRecordings({ object }: { object: DigitalObject }) {
  const { data, error, refetch } = useRecordings(object);
  return data?.[0] ? (
    <Playlist object={object} items={data} first={data[0]} />
  ) : (
    <Failure error={error} what={t('transcript.no-recordings')} onRetry={refetch} />
  );
}

function Playlist({ object, items, first }: { object: DigitalObject; items: Item[]; first: Item }) {
  const [parameters, move] = usePlace();
  const hits = useHits(object.pid);
  const holding = (hit: Hit | undefined) =>
    items.find(({ pid, captions }) => pid === hit?.pid || captions.some((track) => isIn(hit, track)));
  const chosen = items.find(({ pid }) => pid === parameters.get('play')) ?? holding(hits.current) ?? first;
  const query = useQuery(objectQuery(chosen.pid));
  const elsewhere = hits.current && !holding(hits.current) && hits.current.pid;
  const placeOf = (hit: Hit) =>
    holding(hit)
      ? joined(items.length > 1 && holding(hit)?.label, timeOf(hit))
      : t('transcript.other-member');
  return (
    <div className="playlist">
      {items.length > 1 && (
        <Field label={t('transcript.recording')}>
          {(ids) => (
            <select
              {...ids}
              value={chosen.pid}
              onChange={({ target }) => move({ play: target.value, t: undefined, track: undefined })}
            >
              {items.map(({ pid, label }) => (
                <option key={pid} value={pid}>
                  {label}
                </option>
              ))}
            </select>
          )}
        </Field>
      )}
      <Loaded query={query} what={t('viewer.failed')}>
        {(member) => (
          <Played
            key={member.pid}
            object={member}
            tracks={chosen.captions}
            hits={hits}
            placeOf={placeOf}
            onSeek={(second) => move({ t: second, play: items.length > 1 ? member.pid : undefined })}
          />
        )}
      </Loaded>
      {elsewhere && (
        <p className="notice" role="status">
          <Link
            to={keepingShare(`${detailPath(elsewhere)}?${new URLSearchParams({ q: hits.q })}`, object)}
            target={linkTarget}
          >
            {t('transcript.open-member')}
          </Link>
        </p>
      )}
    </div>
  );
}

interface PlayedProps {
  object: DigitalObject;
  tracks: Track[];
  hits: Hits;
  placeOf: (hit: Hit) => string | undefined;
  /** Puts a second that the reader chose into the address. */
  onSeek?: (second: number) => void;
}

function Played({ object, tracks, hits, placeOf, onSeek }: PlayedProps) {
  const [parameters, move] = usePlace();
  const [media, setMedia] = useState<HTMLMediaElement | null>(null);
  const ofHit = tracks.find((one) => isIn(hits.current, one));
  const track = tracks.find((one) => nameOf(one) === parameters.get('track')) ?? ofHit ?? tracks[0];
  const hit = ofHit && hits.current;
  const own = Number(parameters.get('t') || NaN);
  const wanted = Number.isFinite(own) ? Math.max(own, 0) : hit?.start;
  useEffect(() => {
    if (wanted !== undefined) seek(media, wanted);
  }, [media, wanted, hits.number]);
  const seekByHand = (second: number) => {
    seek(media, second);
    if (onSeek) onSeek(second);
    else move({ t: second });
  };
  // The same hit may be chosen again after the sound has moved on.
  const goTo = (number: number) => {
    if (number === hits.number && hit?.start !== undefined) seek(media, hit.start);
    hits.goTo(number);
  };
  return (
    <div className={track ? 'viewer recording' : 'viewer'}>
      <div className="body">
        <Player object={object} tracks={tracks} shown={track} onMedia={setMedia} />
      </div>
      {track && (
        <div className="beside">
          <div className="heading">
            <h2>{t('transcript.title')}</h2>
            {tracks.length > 1 && (
              <select
                aria-label={t('transcript.captions')}
                value={nameOf(track)}
                onChange={({ target }) => move({ track: target.value })}
              >
                {tracks.map((one) => (
                  <option key={nameOf(one)} value={nameOf(one)}>
                    {one.label}
                  </option>
                ))}
              </select>
            )}
          </div>
          <SearchInside hits={{ ...hits, goTo }} placeOf={placeOf} />
          <TranscriptOf
            track={track}
            media={media}
            hit={track === ofHit ? hit : undefined}
            onSeek={seekByHand}
          />
        </div>
      )}
    </div>
  );
}

function TranscriptOf({
  track,
  ...rest
}: { track: Track } & Omit<ComponentProps<typeof Transcript>, 'cues' | 'language'>) {
  return (
    <Loaded query={useCues(track)} what={t('transcript.failed')}>
      {(cues) => <Transcript cues={cues} language={track.language} {...rest} />}
    </Loaded>
  );
}
