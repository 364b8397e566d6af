import OpenSeadragon from 'openseadragon';
import { useEffect, useEffectEvent, useRef } from 'react';
import type { Camera } from '../read/camera';
import type { Placed } from '../read/images';

interface Props {
  /** It is read once: another spread needs another key. */
  spread: Placed[];
  camera: Camera;
  onDrawn: () => void;
  /** With the address of a tile that failed. */
  onGap: (url: string) => void;
}

function aim(viewer: OpenSeadragon.Viewer, { setting: { frame }, view, scale, centre }: Camera): void {
  const { viewport } = viewer;
  const size = new OpenSeadragon.Point(frame.width, frame.height);
  if (!viewport.getContainerSize().equals(size)) viewport.resize(size);
  viewport.setRotation(view.turns * 90, true);
  viewport.zoomTo(scale / frame.width, undefined, true);
  viewport.panTo(new OpenSeadragon.Point(centre.x, centre.y), true);
  viewer.forceRedraw();
}

/** Draws what the camera sees. OpenSeadragon only loads and draws the tiles, and takes no input. */
export default function Tiles({ spread, camera, onDrawn, onGap }: Props) {
  const host = useRef<HTMLDivElement>(null);
  const viewer = useRef<OpenSeadragon.Viewer>(undefined);
  const open = useEffectEvent((element: HTMLElement) => {
    const made = OpenSeadragon({
      element,
      drawer: 'canvas',
      showNavigationControl: false,
      mouseNavEnabled: false,
      autoResize: false,
      preserveViewport: true,
    });
    made.canvas.removeAttribute('tabindex');
    made.addOnceHandler('tile-loaded', onDrawn);
    made.addHandler('tile-load-failed', ({ tile }) => onGap(tile.getUrl()));
    for (const { info, x } of spread) if (info) made.addTiledImage({ tileSource: { ...info }, x, height: 1 });
    return made;
  });
  useEffect(() => {
    const made = host.current ? open(host.current) : undefined;
    viewer.current = made;
    return () => made?.destroy();
  }, []);
  useEffect(() => {
    if (viewer.current) aim(viewer.current, camera);
  }, [camera]);
  return <div className="tiles" ref={host} />;
}
