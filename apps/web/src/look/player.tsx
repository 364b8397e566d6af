import { useQuery } from '@tanstack/react-query';
import { type MouseEvent, useRef, useState } from 'react';
import { read, send } from '../api/client';
import { t } from '../language/messages';
import { Failure, Retry } from '../parts/notices';
import { objectUrl, thumbnailUrl } from '../site';

const BARS = 160;

interface Props {
  pid: string;
  url: string;
  title: string;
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

export function Sound({ pid, url, title }: Props) {
  const audio = useRef<HTMLAudioElement>(null);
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
  const seek = ({ clientX, currentTarget }: MouseEvent) => {
    const { left, width } = currentTarget.getBoundingClientRect();
    if (audio.current && data) audio.current.currentTime = ((clientX - left) / width) * data.duration;
  };
  return (
    <div className="stage sound">
      <svg
        viewBox={`0 0 ${BARS} 100`}
        preserveAspectRatio="none"
        role="img"
        aria-label={t('player.waveform')}
        onClick={seek}
      >
        <path d={data?.bars} />
        <svg width={data ? (played / data.duration) * BARS : 0} className="played">
          <path d={data?.bars} />
        </svg>
      </svg>
      <audio
        key={attempt}
        ref={audio}
        src={url}
        controls
        preload="metadata"
        aria-label={title}
        onError={onError}
        onTimeUpdate={({ currentTarget }) => setPlayed(currentTarget.currentTime)}
      />
      {notice}
      <Failure error={error} what={t('player.no-waveform')} onRetry={refetch} />
    </div>
  );
}

export function Video({ pid, url, title }: Props) {
  const { attempt, onError, notice } = usePlayback(url);
  return (
    <>
      <div className="stage">
        <video
          key={attempt}
          src={url}
          poster={thumbnailUrl(pid, 1024)}
          controls
          playsInline
          preload="metadata"
          aria-label={title}
          onError={onError}
        />
      </div>
      {notice}
    </>
  );
}
