import { useQuery } from '@tanstack/react-query';
import { type MouseEvent, type ReactNode, useEffect, useState } from 'react';
import { type DigitalObject, read, send } from '../api/client';
import { t } from '../language/messages';
import { titleOf } from '../language/texts';
import { Failure, Retry } from '../parts/notices';
import { type Track, trackUrl } from '../recording/cues';
import { objectUrl, thumbnailUrl } from '../site';
import { DownloadLink } from './download-link';
import { type Scene, useScenes } from './manifest';
import { Stage, StageFailure } from './stage';

const BARS = 160;

interface PlayerProps {
  object: DigitalObject;
  tracks?: Track[];
  /** The track that a video shows, until the reader chooses another in its controls. */
  shown?: Track | undefined;
  onMedia?: (media: HTMLMediaElement | null) => void;
}

interface Props {
  pid: string;
  url: string;
  title: string;
  media: HTMLMediaElement | null;
  onMedia: (media: HTMLMediaElement | null) => void;
  children: ReactNode;
}

export const isRecording = ({ type }: Scene): boolean => type === 'Sound' || type === 'Video';

/** Plays the recording in an object's manifest. */
export function Player({ object, tracks = [], shown, onMedia }: PlayerProps) {
  const { pid, derivatives } = object;
  const { data: scenes, error, refetch } = useScenes(object);
  const [media, setMedia] = useState<HTMLMediaElement | null>(null);
  const shownUrl = shown && trackUrl(shown);
  useEffect(() => onMedia?.(media), [media, onMedia]);
  useEffect(() => showTrack(media, shownUrl), [media, shownUrl]);
  if (!scenes) return error ? <StageFailure error={error} onRetry={refetch} /> : <Stage isBusy />;
  const scene = scenes.find(isRecording);
  if (!scene) return null;
  // What browsers cannot play is played from a copy, which can take as long to make as the recording lasts.
  if (derivatives?.state === 'pending' && scene.url.includes('/disseminators/'))
    return (
      <Stage isBusy={false}>
        <p className="placeholder" role="status">
          {t('viewer.converting')}
          <DownloadLink pid={pid} />
        </p>
      </Stage>
    );
  const Kind = scene.type === 'Sound' ? Sound : Video;
  return (
    <Kind pid={pid} url={scene.url} title={titleOf(object).value} media={media} onMedia={setMedia}>
      {tracks.map((track) => (
        <track
          key={trackUrl(track)}
          kind="captions"
          src={trackUrl(track)}
          srcLang={track.language}
          label={track.label}
        />
      ))}
    </Kind>
  );
}

export function seek(media: HTMLMediaElement | null, second: number): void {
  if (media) media.currentTime = second;
}

function showTrack(media: HTMLMediaElement | null, url: string | undefined): void {
  for (const element of media?.querySelectorAll('track') ?? [])
    element.track.mode = element.getAttribute('src') === url ? 'showing' : 'disabled';
}

/** A player tells only that it failed. Asking the server for the same tells whether that is its fault or the browser's. */
function usePlayback(url: string) {
  const [attempt, setAttempt] = useState(0);
  const [failure, setFailure] = useState<Error | 'unplayable'>();
  const onError = () =>
    void send(new Request(url, { headers: { Range: 'bytes=0-0' } })).then(
      () => setFailure('unplayable'),
      (error: unknown) => setFailure(error as Error),
    );
  const retry = () => {
    setFailure(undefined);
    setAttempt(attempt + 1);
  };
  const notice =
    failure === 'unplayable' ? (
      <div className="notice failure actions" role="alert">
        <p>{t('player.unplayable')}</p>
        <Retry onRetry={retry} />
      </div>
    ) : (
      <Failure error={failure} what={t('player.failed')} onRetry={retry} />
    );
  return { attempt, onError, notice };
}

function barsOf(peaks: number[]): string {
  const loudest = Math.max(...peaks, 0.01);
  return Array.from({ length: BARS }, (_, at) => {
    const from = Math.floor((at * peaks.length) / BARS);
    const height = Math.max(...peaks.slice(from, Math.ceil(((at + 1) * peaks.length) / BARS)), 0) / loudest;
    return `M${at + 0.5} ${49.5 - height * 49}v${height * 98 + 1}`;
  }).join('');
}

function Sound({ pid, url, title, media, onMedia, children }: Props) {
  const [played, setPlayed] = useState(0);
  const { attempt, onError, notice } = usePlayback(url);
  const { data, error, refetch } = useQuery({
    queryKey: ['waveform', pid, attempt],
    queryFn: async () => {
      const { duration, peaks } = (await (await read(objectUrl(pid, 'disseminators/WAVEFORM'))).json()) as {
        duration: number;
        peaks: number[];
      };
      return { duration, bars: barsOf(peaks) };
    },
  });
  // The player's own slider does the same for the keyboard.
  const seekAt = ({ clientX, currentTarget }: MouseEvent) => {
    const { left, width } = currentTarget.getBoundingClientRect();
    if (data) seek(media, ((clientX - left) / width) * data.duration);
  };
  return (
    <div className="stage sound">
      <svg
        viewBox={`0 0 ${BARS} 100`}
        preserveAspectRatio="none"
        role="img"
        aria-label={t('player.waveform')}
        onClick={seekAt}
      >
        <path d={data?.bars} />
        <svg width={data ? (played / data.duration) * BARS : 0} className="played">
          <path d={data?.bars} />
        </svg>
      </svg>
      <audio
        key={attempt}
        ref={onMedia}
        src={url}
        controls
        preload="metadata"
        aria-label={title}
        onError={onError}
        onTimeUpdate={({ currentTarget }) => setPlayed(currentTarget.currentTime)}
      >
        {children}
      </audio>
      {notice}
      <Failure error={error} what={t('player.no-waveform')} onRetry={refetch} />
    </div>
  );
}

function Video({ pid, url, title, onMedia, children }: Props) {
  const { attempt, onError, notice } = usePlayback(url);
  return (
    <>
      <div className="stage">
        <video
          key={attempt}
          ref={onMedia}
          src={url}
          poster={thumbnailUrl(pid, 1024)}
          controls
          playsInline
          preload="metadata"
          aria-label={title}
          onError={onError}
        >
          {children}
        </video>
      </div>
      {notice}
    </>
  );
}
