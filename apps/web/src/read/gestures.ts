import type { Camera, Point } from './camera';

export type Side = 'left' | 'right';

export interface Steering {
  /** Undefined while there is nothing to look at. */
  camera: () => Camera | undefined;
  steer: (change: (camera: Camera) => Camera) => void;
  /** Towards the page that lies on this side. */
  turn: (side: Side) => void;
}

interface Position {
  clientX: number;
  clientY: number;
}

const SWIPE_PIXELS = 50;
const PIXELS_IN_LINE = 30;

const minus = (a: Point, b: Point): Point => ({ x: a.x - b.x, y: a.y - b.y });
const isOnWord = ({ target }: Event): boolean => target instanceof Element && target.matches('.words *');

/**
 * Mouse, wheel and fingers on a picture. Like any box that scrolls, it takes a move only while it has more to show
 * that way, and otherwise leaves it to the page. Gives the function that stops listening.
 */
export function listenForGestures(frame: HTMLElement, steering: Steering): () => void {
  const listening = new AbortController();
  const options = { signal: listening.signal, passive: false };
  const pointOf = ({ clientX, clientY }: Position): Point => {
    const { left, top, width, height } = frame.getBoundingClientRect();
    return { x: clientX - left - width / 2, y: clientY - top - height / 2 };
  };
  for (const listen of [listenToWheel, listenToMouse, listenToFingers])
    listen({ ...steering, frame, options, pointOf });
  return () => listening.abort();
}

interface Listening extends Steering {
  frame: HTMLElement;
  options: AddEventListenerOptions;
  /** From the frame's centre. */
  pointOf: (position: Position) => Point;
}

function listenToWheel({ frame, options, pointOf, camera, steer }: Listening): void {
  const onWheel = (event: WheelEvent) => {
    const unit = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : PIXELS_IN_LINE;
    const move = { x: event.deltaX * unit, y: event.deltaY * unit };
    // A pinch on a touchpad comes as the wheel with Ctrl, in small steps.
    if (event.ctrlKey || event.metaKey) {
      const at = pointOf(event);
      steer((now) => now.zoomedBy(Math.exp(-Math.sign(move.y) * Math.min(Math.abs(move.y) / 100, 0.4)), at));
    } else if (camera()?.canMove(move)) steer((now) => now.movedBy(move));
    else return;
    event.preventDefault();
  };
  frame.addEventListener('wheel', onWheel, options);
}

/** On a word, the mouse selects. */
function listenToMouse({ frame, options, pointOf, steer }: Listening): void {
  let last: Point | undefined;
  const onDown = (event: PointerEvent) => {
    if (event.pointerType === 'touch' || event.button !== 0 || isOnWord(event)) return;
    last = pointOf(event);
    frame.setPointerCapture(event.pointerId);
    getSelection()?.removeAllRanges();
  };
  const onMove = (event: PointerEvent) => {
    if (!last) return;
    const move = minus(last, pointOf(event));
    last = pointOf(event);
    steer((now) => now.movedBy(move));
  };
  const onDoubleClick = (event: MouseEvent) => {
    const at = pointOf(event);
    if (!isOnWord(event)) steer((now) => now.zoomedBy(event.shiftKey ? 0.5 : 2, at));
  };
  frame.addEventListener('pointerdown', onDown, options);
  frame.addEventListener('pointermove', onMove, options);
  frame.addEventListener('lostpointercapture', () => (last = undefined), options);
  frame.addEventListener('dblclick', onDoubleClick, options);
}

/** Between the fingers, and how far apart they are. */
type Grip = Point & { span: number };

function listenToFingers({ frame, options, pointOf, camera, steer, turn }: Listening): void {
  let stroke: { start: Grip; last: Grip; kind?: 'move' | 'swipe' | 'scroll' | undefined } | undefined;
  const gripOf = ({ touches }: TouchEvent): Grip => {
    const [a = { x: 0, y: 0 }, b = a] = [...touches].map(pointOf);
    return { x: (a.x + b.x) / 2, y: (a.y + b.y) / 2, span: Math.hypot(a.x - b.x, a.y - b.y) };
  };
  const kindOf = (move: Point) => {
    if (camera()?.canMove(move)) return 'move';
    return Math.abs(move.x) > Math.abs(move.y) ? 'swipe' : 'scroll';
  };
  const onStart = (event: TouchEvent) => {
    const grip = gripOf(event);
    stroke = { start: grip, last: grip, kind: event.touches.length > 1 ? 'move' : undefined };
  };
  const onMove = (event: TouchEvent) => {
    if (!stroke) return;
    const grip = gripOf(event);
    const { last } = stroke;
    const move = minus(last, grip);
    if (move.x === 0 && move.y === 0 && !stroke.kind) return;
    stroke.kind ??= kindOf(move);
    stroke.last = grip;
    if (stroke.kind !== 'scroll' && event.cancelable) event.preventDefault();
    if (stroke.kind === 'move')
      steer((now) => now.movedBy(move).zoomedBy(last.span && grip.span ? grip.span / last.span : 1, grip));
  };
  const onEnd = (event: TouchEvent) => {
    if (stroke?.kind === 'swipe') {
      const { x, y } = minus(stroke.last, stroke.start);
      if (Math.abs(x) > Math.max(SWIPE_PIXELS, Math.abs(y))) turn(x < 0 ? 'right' : 'left');
    }
    // The finger that is left after a pinch goes on moving the picture.
    const grip = gripOf(event);
    stroke = event.touches.length > 0 ? { start: grip, last: grip, kind: 'move' } : undefined;
  };
  frame.addEventListener('touchstart', onStart, options);
  frame.addEventListener('touchmove', onMove, options);
  frame.addEventListener('touchend', onEnd, options);
}

const KEY_PIXELS = 60;
const ARROWS: Partial<Record<string, Point>> = {
  ArrowLeft: { x: -KEY_PIXELS, y: 0 },
  ArrowRight: { x: KEY_PIXELS, y: 0 },
  ArrowUp: { x: 0, y: -KEY_PIXELS },
  ArrowDown: { x: 0, y: KEY_PIXELS },
};

/** What a key does to the picture that has the focus. Undefined leaves the key to the page. */
export function afterKey(camera: Camera, key: string): Camera | undefined {
  const move = ARROWS[key];
  if (move) return camera.canMove(move) ? camera.movedBy(move) : undefined;
  if (key === '+' || key === '=') return camera.zoomedBy(1.5);
  if (key === '-') return camera.zoomedBy(1 / 1.5);
  if (key === '0') return camera.with({ zoom: 1 });
  return key === 'r' ? camera.turned() : undefined;
}
