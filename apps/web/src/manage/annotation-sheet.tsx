import { type PointerEvent, useState } from 'react';
import { t } from '../language/messages';

/** In fractions of the page. */
export type Box = Record<'x' | 'y' | 'w' | 'h', number>;

interface Props {
  url: string;
  boxes: Box[];
  onDraw: (box: Box) => void;
  onError: () => void;
}

const fraction = (value: number): number => Number(Math.min(Math.max(value || 0, 0), 1).toFixed(4));
const placed = ({ x, y, w, h }: Box) => ({
  left: `${x * 100}%`,
  top: `${y * 100}%`,
  width: `${w * 100}%`,
  height: `${h * 100}%`,
});

/** A page with its numbered boxes, on which another can be drawn. */
export function Sheet({ url, boxes, onDraw, onError }: Props) {
  const [drag, setDrag] = useState<{ x: number; y: number; box?: Box }>();
  const pointOf = ({ clientX, clientY, currentTarget }: PointerEvent) => {
    const { left, top, width, height } = currentTarget.getBoundingClientRect();
    return { x: fraction((clientX - left) / width), y: fraction((clientY - top) / height) };
  };
  const begin = (event: PointerEvent) => {
    event.currentTarget.setPointerCapture(event.pointerId);
    setDrag(pointOf(event));
  };
  const stretch = (event: PointerEvent) => {
    const { x, y } = pointOf(event);
    if (drag)
      setDrag({
        ...drag,
        box: {
          x: Math.min(x, drag.x),
          y: Math.min(y, drag.y),
          w: fraction(Math.abs(x - drag.x)),
          h: fraction(Math.abs(y - drag.y)),
        },
      });
  };
  const end = () => {
    // A click is no box.
    if (drag?.box && Math.min(drag.box.w, drag.box.h) > 0.005) onDraw(drag.box);
    setDrag(undefined);
  };
  return (
    <div
      className="sheet"
      onPointerDown={begin}
      onPointerMove={stretch}
      onPointerUp={end}
      onPointerCancel={() => setDrag(undefined)}
    >
      <img src={url} alt={t('annotations.page')} onError={onError} draggable={false} />
      {[...boxes, ...(drag?.box ? [drag.box] : [])].map((box, at) => (
        <div key={at} className="annotation" style={placed(box)}>
          <span>{at + 1}</span>
        </div>
      ))}
    </div>
  );
}
