import { useQueries, useQuery } from '@tanstack/react-query';
import { type KeyboardEvent, lazy, type ReactNode, Suspense, useRef, useState } from 'react';
import { read } from '../api/client';
import { readAnnotations } from '../api/queries';
import { t } from '../language/messages';
import { Failure, Retry } from '../parts/notices';
import type { Camera } from '../read/camera';
import { afterKey, type Side } from '../read/gestures';
import { Icon, Tool } from '../read/icon';
import { onSpread, type Placed, styleOf, useInfos, useSpread } from '../read/images';
import { type Target, useCamera } from '../read/use-camera';
import type { Leaf } from '../read/work';
import { isUnreadable, Stage } from './stage';

const Tiles = lazy(() => import('./tiles'));

interface Props {
  /** From left to right. Empty while they are awaited. */
  leaves: Leaf[];
  /** Those that will probably be wanted next. */
  coming: Leaf[];
  label: string;
  /** The name of a page, where there are several. Left and right then turn them. */
  nameOf: ((leaf: Leaf) => string) | undefined;
  target: Target | undefined;
  onTurn: (side: Side) => void;
  /** What lies on a page whose height is `scale` pixels. */
  children: (placed: Placed, scale: number) => ReactNode;
}

/** Deep zoom on one page or two, with their annotations. */
export function Zoom({ leaves, coming, label, nameOf, target, onTurn, children }: Props) {
  const frame = useRef<HTMLDivElement>(null);
  const tiles = useTiles(leaves);
  const { spread } = tiles;
  const { camera, steer } = useCamera(frame, spread, target, onTurn);
  const annotations = useAnnotations(spread);
  useInfos(tiles.isBusy ? [] : coming);
  const onKeyDown = (event: KeyboardEvent) => {
    const turnsPage = nameOf && !event.shiftKey && /^Arrow(Left|Right)$/.test(event.key);
    if (!camera || turnsPage || event.ctrlKey || event.metaKey || event.altKey) return;
    const next = afterKey(camera, event.key);
    if (!next) return;
    event.preventDefault();
    steer(() => next);
  };
  return (
    <div className="looking">
      <Stage isBusy={tiles.isBusy} isOpening={tiles.isBusy && !tiles.hasDrawn}>
        <div
          className={camera && camera.view.zoom > 1 ? 'zoom enlarged' : 'zoom'}
          ref={frame}
          tabIndex={0}
          role="group"
          aria-label={t(nameOf ? 'reader.keys' : 'zoom.keys', { label })}
          onKeyDown={onKeyDown}
        >
          {camera && spread.some(({ info }) => info) && (
            <Suspense>
              <Tiles
                key={tiles.key}
                spread={spread}
                camera={camera}
                onDrawn={tiles.onDrawn}
                onGap={tiles.onGap}
              />
            </Suspense>
          )}
          {camera && (
            <div className="spread" style={placeOf(camera)}>
              {spread.map((placed) => (
                <div key={placed.leaf.page} className="leaf" style={{ width: placed.width * camera.scale }}>
                  {placed.info ? (
                    children(placed, camera.scale)
                  ) : (
                    <BlankPage leaf={placed.leaf} nameOf={nameOf} />
                  )}
                  {annotations.notes.map(
                    ({ note, on }, at) =>
                      on === placed && (
                        <div key={at} className="annotation" title={note.title} style={styleOf(note)}>
                          <span>{at + 1}</span>
                        </div>
                      ),
                  )}
                </div>
              ))}
            </div>
          )}
        </div>
        <Failure error={tiles.error} what={t('viewer.failed')} onRetry={tiles.retry} />
        {tiles.hasGap && (
          <div className="notice failure actions" role="alert">
            <p>{t('zoom.gaps')}</p>
            <Retry onRetry={tiles.retry} />
          </div>
        )}
        <Tools steer={steer} />
      </Stage>
      <Failure
        error={annotations.failed?.error}
        what={t('zoom.no-annotations')}
        onRetry={annotations.failed?.refetch}
      />
      {annotations.notes.length > 0 && (
        <ol className="notes" aria-label={t('manage.annotations')}>
          {annotations.notes.map(({ note, on }, at) => (
            <li key={at}>
              <button className="plain" onClick={() => steer((now) => now.filledWith(onSpread(on, note)))}>
                {note.title || t('zoom.detail')}
              </button>{' '}
              {note.text && `– ${note.text}`}
            </li>
          ))}
        </ol>
      )}
    </div>
  );
}

const placeOf = ({ scale, view: { x, y, turns } }: Camera) => ({
  height: scale,
  transform: `translate(-50%, -50%) translate(${-x * scale}px, ${-y * scale}px) rotate(${turns * 90}deg)`,
});

/** The spread, and how its drawing goes. */
function useTiles(leaves: Leaf[]) {
  const [attempt, setAttempt] = useState(0);
  const [damaged, setDamaged] = useState<string[]>([]);
  const { spread, error, retry } = useSpread(leaves, damaged);
  const services = spread.flatMap(({ info }) => info?.id ?? []);
  const key = JSON.stringify([attempt, services, spread.map(({ x }) => x)]);
  const [drawn, setDrawn] = useState<string>();
  const [lastGap, setGap] = useState<{ key: string; url: string }>();
  if (lastGap && lastGap.key !== key) setGap(undefined);
  const gap = lastGap?.url;
  // An image tells only that it failed. Asking again tells whether the file itself is at fault.
  const tile = useQuery({
    queryKey: ['tile', gap],
    queryFn: () => read(gap ?? ''),
    enabled: !!gap,
    gcTime: 0,
  });
  const faulty = isUnreadable(tile.error) && services.find((service) => gap?.startsWith(`${service}/`));
  if (faulty) setDamaged([...damaged, faulty]);
  return {
    key,
    spread,
    error,
    isBusy: !error && !gap && (spread.length === 0 || (services.length > 0 && drawn !== key)),
    hasDrawn: drawn !== undefined,
    hasGap: gap !== undefined && !tile.isPending,
    onDrawn: () => setDrawn(key),
    onGap: (url: string) => setGap((first) => first ?? { key, url }),
    retry: () => {
      setAttempt(attempt + 1);
      return retry();
    },
  };
}

function useAnnotations(spread: Placed[]) {
  const shown = spread.filter(({ info }) => info);
  const pids = [...new Set(shown.flatMap(({ leaf }) => leaf.pid ?? []))];
  const queries = useQueries({
    queries: pids.map((pid) => ({ queryKey: ['annotations', pid], queryFn: () => readAnnotations(pid) })),
  });
  const notes = shown.flatMap((on) =>
    (queries[pids.indexOf(on.leaf.pid ?? '')]?.data?.items ?? [])
      .filter(({ page }) => page === (on.leaf.pageInFile ?? 1))
      .map((note) => ({ note, on })),
  );
  return { notes, failed: queries.find(({ error }) => error) };
}

/** Keeps the place of a page that is restricted or cannot be shown. */
function BlankPage({ leaf, nameOf }: { leaf: Leaf; nameOf: Props['nameOf'] }) {
  const isRestricted = leaf.state === 'restricted';
  return (
    <p className="blank-page" role="status">
      <Icon name={isRestricted ? 'lock' : 'missing'} />
      {nameOf && <b>{nameOf(leaf)}</b>} {t(isRestricted ? 'reader.restricted' : 'problem.undecodable')}
    </p>
  );
}

function Tools({ steer }: { steer: (change: (camera: Camera) => Camera) => void }) {
  const enlarge = (viewer: Element | null) =>
    void (document.fullscreenElement ? document.exitFullscreen() : viewer?.requestFullscreen());
  return (
    <div className="tools">
      <Tool icon="plus" label={t('zoom.in')} data-repeats onClick={() => steer((now) => now.zoomedBy(2))} />
      <Tool
        icon="minus"
        label={t('zoom.out')}
        data-repeats
        onClick={() => steer((now) => now.zoomedBy(0.5))}
      />
      <Tool icon="fit" label={t('zoom.fit')} onClick={() => steer((now) => now.with({ zoom: 1 }))} />
      <Tool icon="turn" label={t('zoom.turn')} data-repeats onClick={() => steer((now) => now.turned())} />
      {document.fullscreenEnabled && (
        <Tool
          icon="enlarge"
          label={t('zoom.full-screen')}
          onClick={({ currentTarget }) => enlarge(currentTarget.closest('.viewer'))}
        />
      )}
    </div>
  );
}
