import type { Cue } from '@scrinium/model';
import { type KeyboardEvent, memo, useEffect, useLayoutEffect, useRef, useState } from 'react';
import { type Mark, Marked } from '../document/marked';
import { languageTag } from '../language/formats';
import { t } from '../language/messages';
import type { Hit } from '../read/hits';
import { revealInList } from '../read/reveal';
import { clockText } from './cues';

/** Players round the time that they are told to go to. */
const SLACK_SECONDS = 0.005;

interface Props {
  cues: Cue[];
  language: string | undefined;
  media: HTMLMediaElement | null;
  /** The current hit, if it is in these cues. */
  hit: Hit | undefined;
  onSeek: (second: number) => void;
}

/** Follows the sound as long as the line that is spoken is in view, so that a reader can scroll away. */
export function Transcript({ cues, language, media, hit, onSeek }: Props) {
  const { time, jumps } = usePosition(media);
  const frame = useRef<HTMLDivElement>(null);
  const [leftAt, setLeftAt] = useState<number>();
  const isFollowing = leftAt !== jumps;
  const spoken = cues.findLastIndex(({ start }) => start <= time + SLACK_SECONDS);
  const spokenLine = () => frame.current?.querySelector<HTMLElement>('li:has([tabindex="0"])') ?? null;
  useLayoutEffect(() => {
    if (isFollowing) revealInList(spokenLine());
  }, [isFollowing, spoken, jumps, cues]);
  const onScroll = () => {
    const line = spokenLine()?.getBoundingClientRect();
    const view = frame.current?.getBoundingClientRect();
    if (line && view) setLeftAt(line.bottom > view.top && line.top < view.bottom ? undefined : jumps);
  };
  return (
    <div className="transcript">
      <div
        className="scrolls"
        ref={frame}
        role="region"
        aria-label={t('transcript.title')}
        onScroll={onScroll}
      >
        <ol lang={languageTag(language)} onKeyDown={moveFocus}>
          {cues.map((cue, at) => (
            <Line
              key={at}
              cue={cue}
              showsSpeaker={cue.speaker !== cues[at - 1]?.speaker}
              isSpoken={at === spoken}
              isTabStop={at === Math.max(spoken, 0)}
              hit={
                hit &&
                cue.start >= (hit.start ?? 0) &&
                (cue.start === hit.start || cue.start < (hit.end ?? 0))
                  ? hit
                  : undefined
              }
              onSeek={onSeek}
            />
          ))}
        </ol>
      </div>
      {!isFollowing && (
        <button type="button" className="small follow" onClick={() => setLeftAt(undefined)}>
          {t('transcript.follow')}
        </button>
      )}
    </div>
  );
}

/** Where the sound is, and how often it has jumped. After a jump, the transcript follows again. */
function usePosition(media: HTMLMediaElement | null) {
  const [position, setPosition] = useState({ time: media?.currentTime ?? 0, jumps: 0 });
  useEffect(() => {
    if (!media) return;
    const listening = new AbortController();
    const update = ({ type }: Event) =>
      setPosition(({ jumps }) => ({ time: media.currentTime, jumps: jumps + Number(type === 'seeking') }));
    for (const type of ['timeupdate', 'seeking'])
      media.addEventListener(type, update, { signal: listening.signal });
    return () => listening.abort();
  }, [media]);
  return position;
}

/** The lines are one stop for the Tab key, and the arrows go through them. */
function moveFocus(event: KeyboardEvent): void {
  const line = (event.target as Element).closest('li');
  const next = { ArrowDown: line?.nextElementSibling, ArrowUp: line?.previousElementSibling }[event.key];
  if (!next) return;
  event.preventDefault();
  next.querySelector('button')?.focus();
}

/** A hit's words may run over several cues, each of which has a line of them. */
function marksIn(text: string, hit: Hit | undefined): Mark[] {
  const whole = hit?.match ?? '';
  const pieces = text.includes(whole) ? [whole] : whole.split(/\s+/);
  return pieces
    .map((piece) => ({ from: text.indexOf(piece), to: text.indexOf(piece) + piece.length, isCurrent: true }))
    .filter(({ from }) => from !== -1)
    .sort((a, b) => a.from - b.from);
}

interface LineProps extends Pick<Props, 'hit' | 'onSeek'> {
  cue: Cue;
  showsSpeaker: boolean;
  isSpoken: boolean;
  isTabStop: boolean;
}

const Line = memo(function Line({ cue, showsSpeaker, isSpoken, isTabStop, hit, onSeek }: LineProps) {
  const { start, speaker, text } = cue;
  return (
    // Selecting its words to copy them is no click.
    <li
      aria-current={isSpoken || undefined}
      onClick={() => getSelection()?.isCollapsed !== false && onSeek(start)}
    >
      <button type="button" tabIndex={isTabStop ? 0 : -1} onClick={() => getSelection()?.removeAllRanges()}>
        {clockText(start)}
      </button>
      <p dir="auto">
        {showsSpeaker && speaker && <b>{speaker}: </b>}
        <Marked text={text} marks={marksIn(text, hit)} />
      </p>
    </li>
  );
});
