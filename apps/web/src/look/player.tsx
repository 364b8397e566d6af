import { useQuery } from '@tanstack/react-query';
import { type MouseEvent, useRef, useState } from 'react';
import { read } from '../api/client';
import { objectUrl, thumbnailUrl } from '../site';

const BARS = 160;
const UNPLAYABLE = (
  <p className="notice failure" role="alert">
    This browser could not play it. You can still download the file.
  </p>
);

interface Props {
  pid: string;
  url: string;
  title: string;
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
  const [hasFailed, setFailed] = useState(false);
  const { data } = useQuery({
    queryKey: ['waveform', pid],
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
        aria-label="Waveform"
        onClick={seek}
      >
        <path d={data?.bars} />
        <svg width={data ? (played / data.duration) * BARS : 0} className="played">
          <path d={data?.bars} />
        </svg>
      </svg>
      <audio
        ref={audio}
        src={url}
        controls
        preload="metadata"
        aria-label={title}
        onError={() => setFailed(true)}
        onTimeUpdate={({ currentTarget }) => setPlayed(currentTarget.currentTime)}
      />
      {hasFailed && UNPLAYABLE}
    </div>
  );
}

export function Video({ pid, url, title }: Props) {
  const [hasFailed, setFailed] = useState(false);
  return (
    <>
      <div className="stage">
        <video
          src={url}
          poster={thumbnailUrl(pid, 1024)}
          controls
          playsInline
          preload="metadata"
          aria-label={title}
          onError={() => setFailed(true)}
        />
      </div>
      {hasFailed && UNPLAYABLE}
    </>
  );
}
