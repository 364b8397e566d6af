import { useQuery } from '@tanstack/react-query';
import OpenSeadragon from 'openseadragon';
import { useEffect, useRef, useState } from 'react';
import { read, type Schemas } from '../api/client';
import { readAnnotations } from '../api/queries';
import { t } from '../language/messages';
import { Failure, Retry } from '../parts/notices';
import type { Scene } from './manifest';
import { isUnreadable, Placeholder, Stage, StageFailure } from './stage';

type Annotation = Schemas['Annotation'];
interface Info {
  id: string;
  width: number;
  height: number;
}

const boxOf = ({ x, y, w, h }: Annotation, { width, height }: Info) =>
  new OpenSeadragon.Rect(x, (y * height) / width, w, (h * height) / width);

function overlayOf({ title }: Annotation, number: number): HTMLElement {
  const element = Object.assign(document.createElement('div'), { className: 'annotation', title });
  element.append(Object.assign(document.createElement('span'), { textContent: String(number) }));
  return element;
}

/** Deep zoom on one page, with its annotations. */
export default function Zoom({
  image: { service, pid, page },
  label,
}: {
  image: NonNullable<Scene['image']>;
  label: string;
}) {
  const host = useRef<HTMLDivElement>(null);
  const viewer = useRef<OpenSeadragon.Viewer>(undefined);
  const [isDrawn, setDrawn] = useState(false);
  /** The address of the first tile that failed. */
  const [gap, setGap] = useState<string>();
  const [attempt, setAttempt] = useState(0);
  const {
    data: info,
    error,
    refetch,
  } = useQuery({
    queryKey: ['info', service],
    queryFn: async () => ({ ...((await (await read(`${service}/info.json`)).json()) as Info), id: service }),
  });
  // An image tells only that it failed. Asking again tells whether the file itself is at fault.
  const tileError = useQuery({
    queryKey: ['tile', gap],
    queryFn: () => read(gap ?? ''),
    enabled: gap !== undefined,
    gcTime: 0,
  }).error;
  const annotations = useQuery({ queryKey: ['annotations', pid], queryFn: () => readAnnotations(pid) });
  const all = annotations.data?.items;
  const notes = all?.filter((note) => note.page === page) ?? [];

  useEffect(() => {
    if (!host.current || !info) return;
    const made = OpenSeadragon({
      element: host.current,
      drawer: 'canvas',
      showNavigationControl: false,
      maxZoomPixelRatio: 3,
      visibilityRatio: 0.8,
      animationTime: matchMedia('(prefers-reduced-motion)').matches ? 0 : 0.6,
      tileSources: info,
    });
    made.canvas.setAttribute('role', 'application');
    made.canvas.setAttribute('aria-label', t('zoom.keys', { label }));
    made.addOnceHandler('tile-loaded', () => setDrawn(true));
    made.addHandler('tile-load-failed', ({ tile }) => setGap((first) => first ?? tile.getUrl()));
    viewer.current = made;
    return () => made.destroy();
  }, [info, label, attempt]);

  useEffect(() => {
    if (!isDrawn || !info) return;
    viewer.current?.clearOverlays();
    all
      ?.filter((note) => note.page === page)
      .forEach((note, at) => viewer.current?.addOverlay(overlayOf(note, at + 1), boxOf(note, info)));
  }, [isDrawn, info, all, page]);

  const zoomBy = (factor: number) => viewer.current?.viewport.zoomBy(factor).applyConstraints();
  const turn = () => viewer.current?.viewport.setRotation(viewer.current.viewport.getRotation() + 90);
  const enlarge = () =>
    void (document.fullscreenElement
      ? document.exitFullscreen()
      : host.current?.closest('.viewer')?.requestFullscreen());
  const retry = () => {
    setGap(undefined);
    setDrawn(false);
    setAttempt(attempt + 1);
  };
  if (isUnreadable(tileError)) return <Placeholder />;
  if (error && !info) return <StageFailure error={error} onRetry={refetch} />;
  return (
    <>
      <Stage isBusy={!isDrawn && !gap}>
        <div className="zoom" ref={host} />
        {gap && (
          <div className="notice failure actions" role="alert">
            <p>{t('zoom.gaps')}</p>
            <Retry onRetry={retry} />
          </div>
        )}
        <div className="tools">
          <button data-repeats aria-label={t('zoom.in')} title={t('zoom.in')} onClick={() => zoomBy(2)}>
            +
          </button>
          <button data-repeats aria-label={t('zoom.out')} title={t('zoom.out')} onClick={() => zoomBy(0.5)}>
            −
          </button>
          <button onClick={() => viewer.current?.viewport.goHome()}>{t('zoom.fit')}</button>
          <button data-repeats onClick={turn}>
            {t('zoom.turn')}
          </button>
          {document.fullscreenEnabled && <button onClick={enlarge}>{t('zoom.full-screen')}</button>}
        </div>
      </Stage>
      <Failure error={annotations.error} what={t('zoom.no-annotations')} onRetry={annotations.refetch} />
      {notes.length > 0 && (
        <ol className="notes" aria-label={t('manage.annotations')}>
          {notes.map((note) => (
            <li key={note.id}>
              <button
                className="plain"
                onClick={() => info && viewer.current?.viewport.fitBoundsWithConstraints(boxOf(note, info))}
              >
                {note.title || t('zoom.detail')}
              </button>{' '}
              {note.text && `– ${note.text}`}
            </li>
          ))}
        </ol>
      )}
    </>
  );
}
