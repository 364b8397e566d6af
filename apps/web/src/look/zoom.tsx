import { useQuery } from '@tanstack/react-query';
import OpenSeadragon from 'openseadragon';
import { useEffect, useRef, useState } from 'react';
import { read, type Schemas } from '../api/client';
import { useAnnotations } from '../api/queries';
import { Failure } from '../parts/notices';
import type { Scene } from './manifest';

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
  const { data: info, error } = useQuery({
    queryKey: ['info', service],
    queryFn: async () => ({ ...((await (await read(`${service}/info.json`)).json()) as Info), id: service }),
  });
  const all = useAnnotations(pid).data?.items;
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
    made.canvas.setAttribute('aria-label', `${label}. The arrow keys move the picture; plus and minus zoom.`);
    made.addOnceHandler('tile-loaded', () => setDrawn(true));
    viewer.current = made;
    return () => made.destroy();
  }, [info, label]);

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
  if (error) return <Failure error={error} />;
  return (
    <>
      <div className="stage" aria-busy={!isDrawn}>
        <div className="zoom" ref={host} />
        <div className="tools">
          <button aria-label="Zoom in" title="Zoom in" onClick={() => zoomBy(2)}>
            +
          </button>
          <button aria-label="Zoom out" title="Zoom out" onClick={() => zoomBy(0.5)}>
            −
          </button>
          <button onClick={() => viewer.current?.viewport.goHome()}>Fit</button>
          <button onClick={turn}>Turn</button>
          {document.fullscreenEnabled && <button onClick={enlarge}>Full screen</button>}
        </div>
      </div>
      {notes.length > 0 && (
        <ol className="notes" aria-label="Annotations">
          {notes.map((note) => (
            <li key={note.id}>
              <button
                className="plain"
                onClick={() => info && viewer.current?.viewport.fitBoundsWithConstraints(boxOf(note, info))}
              >
                {note.title || 'Detail'}
              </button>{' '}
              {note.text && `– ${note.text}`}
            </li>
          ))}
        </ol>
      )}
    </>
  );
}
