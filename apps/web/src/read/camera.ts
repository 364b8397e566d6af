import type { Box } from '@scrinium/model';

export interface Point {
  x: number;
  y: number;
}

/** What the reader has chosen. `x` and `y` lead from the spread's centre to the frame's, along the screen's axes. */
export interface View extends Point {
  /** At 1 the whole spread is in the frame. */
  zoom: number;
  /** Quarter turns, clockwise. */
  turns: number;
}

export interface Setting {
  /** In pixels. */
  frame: { width: number; height: number };
  /** Of the pages side by side. All lengths on a spread are in units of its height. */
  width: number;
  /** The height in pixels beyond which zooming shows nothing more. */
  maxScale: number;
}

export const WHOLE: View = { zoom: 1, x: 0, y: 0, turns: 0 };
const MARGIN = 12;
/** Even a small picture can be enlarged so far. */
const LEAST_MAX_ZOOM = 4;

const clamp = (value: number, least: number, most: number): number => Math.min(Math.max(value, least), most);

const turnedPoint = ({ x, y }: Point, turns: number): Point =>
  turns === 0 ? { x, y } : turnedPoint({ x: -y, y: x }, turns - 1);

/** Which part of a spread is in the frame. It never moves further than to the spread's edges. */
export class Camera {
  readonly view: View;
  /** The spread's height in pixels. */
  readonly scale: number;
  private readonly wholeScale: number;
  private readonly maxZoom: number;

  constructor(
    readonly setting: Setting,
    { zoom, x, y, turns }: View = WHOLE,
  ) {
    const { frame, width, maxScale } = setting;
    const size = turns % 2 === 0 ? { x: width, y: 1 } : { x: 1, y: width };
    const room = { x: Math.max(frame.width - 2 * MARGIN, 1), y: Math.max(frame.height - 2 * MARGIN, 1) };
    this.wholeScale = Math.min(room.x / size.x, room.y / size.y);
    this.maxZoom = Math.max(maxScale / this.wholeScale, LEAST_MAX_ZOOM);
    const allowed = clamp(zoom, 1, this.maxZoom);
    this.scale = this.wholeScale * allowed;
    const within = (offset: number, axis: keyof Point) => {
      const slack = Math.max(size[axis] - room[axis] / this.scale, 0) / 2;
      return clamp(offset, -slack, slack);
    };
    this.view = { zoom: allowed, x: within(x, 'x'), y: within(y, 'y'), turns };
  }

  /** The point in the frame's centre, from the spread's top left corner. */
  get centre(): Point {
    const { x, y } = turnedPoint(this.view, (4 - this.view.turns) % 4);
    return { x: x + this.setting.width / 2, y: y + 1 / 2 };
  }

  with(change: Partial<View>): Camera {
    return new Camera(this.setting, { ...this.view, ...change });
  }

  /** In pixels, as scrolling would. */
  movedBy({ x, y }: Point): Camera {
    return this.with({ x: this.view.x + x / this.scale, y: this.view.y + y / this.scale });
  }

  /** Whether there is more to see in the main direction of this move. */
  canMove({ x, y }: Point): boolean {
    const axis = Math.abs(x) > Math.abs(y) ? 'x' : 'y';
    const moved = this.movedBy({ x: Math.sign(x), y: Math.sign(y) });
    return Math.abs(moved.view[axis] - this.view[axis]) * this.scale > 0.5;
  }

  /** What is `at` so many pixels from the frame's centre stays there. */
  zoomedBy(factor: number, at: Point = { x: 0, y: 0 }): Camera {
    const zoom = clamp(this.view.zoom * factor, 1, this.maxZoom);
    const shift = 1 / this.scale - 1 / (this.wholeScale * zoom);
    return this.with({ zoom, x: this.view.x + at.x * shift, y: this.view.y + at.y * shift });
  }

  turned(): Camera {
    return this.with({ ...turnedPoint(this.view, 1), turns: (this.view.turns + 1) % 4 });
  }

  centredOn({ x, y, w, h }: Box, scale = this.scale): Camera {
    const middle = { x: x + (w - this.setting.width) / 2, y: y + (h - 1) / 2 };
    return this.with({ ...turnedPoint(middle, this.view.turns), zoom: scale / this.wholeScale });
  }

  filledWith(box: Box): Camera {
    const { width, height } = this.setting.frame;
    const { x, y } = turnedPoint({ x: box.w, y: box.h }, this.view.turns);
    return this.centredOn(box, 0.9 * Math.min(width / Math.abs(x), height / Math.abs(y)));
  }
}
