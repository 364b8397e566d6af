import type { Box } from '@scrinium/model';
import { type RefObject, useEffect, useEffectEvent, useLayoutEffect, useState } from 'react';
import { Camera, WHOLE } from './camera';
import { listenForGestures, type Side } from './gestures';
import { onSpread, type Placed, widthOf } from './images';

/** A word that is to be in view. */
export interface Target {
  page: number;
  box: Box;
}

const MAX_PIXEL_RATIO = 3;
/** The height in pixels at which a word can be read. A page is left whole if its words are nearly so high. */
const LEGIBLE = 14;
const NEARLY = 0.6;

export function useSize(element: RefObject<HTMLElement | null>) {
  const [size, setSize] = useState({ width: 0, height: 0 });
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([entry]) => {
      if (entry) setSize({ width: entry.target.clientWidth, height: entry.target.clientHeight });
    });
    if (element.current) observer.observe(element.current);
    return () => observer.disconnect();
  }, [element]);
  return size;
}

/** A new spread keeps the zoom and begins at its top, or at the target. */
function opening(camera: Camera, spread: Placed[], target: Target | undefined): Camera {
  const placed = spread.find(({ leaf }) => leaf.page === target?.page);
  if (!placed || !target) return camera.with({ x: 0, y: -Infinity });
  const legible = LEGIBLE / Math.min(target.box.h, target.box.w * placed.width);
  return camera.centredOn(
    onSpread(placed, target.box),
    camera.scale < legible * NEARLY ? legible : camera.scale,
  );
}

/** The camera on a spread in this frame, steered by the gestures on it. Undefined until both have a size. */
export function useCamera(
  element: RefObject<HTMLElement | null>,
  spread: Placed[],
  target: Target | undefined,
  onTurn: (side: Side) => void,
) {
  const frame = useSize(element);
  const [state, setState] = useState({ subject: '', view: WHOLE });
  const heights = spread.flatMap(({ info }) => info?.height ?? []);
  const setting = { frame, width: widthOf(spread), maxScale: MAX_PIXEL_RATIO * Math.max(0, ...heights) };
  const isReady = frame.width > 0 && spread.length > 0;
  // Placeholders alone are always shown whole.
  const camera = isReady ? new Camera(setting, heights.length > 0 ? state.view : WHOLE) : undefined;
  const subject = JSON.stringify([spread.map(({ leaf }) => leaf.page), target]);
  if (camera && state.subject !== subject) setState({ subject, view: opening(camera, spread, target).view });

  const steer = (change: (camera: Camera) => Camera) => {
    if (isReady) setState((now) => ({ ...now, view: change(new Camera(setting, now.view)).view }));
  };
  const latest = useEffectEvent(() => ({ camera, steer, onTurn }));
  useEffect(() => {
    if (!element.current) return;
    return listenForGestures(element.current, {
      camera: () => latest().camera,
      steer: (change) => latest().steer(change),
      turn: (side) => latest().onTurn(side),
    });
  }, [element]);
  return { camera, steer };
}
