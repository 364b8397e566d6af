import { type PointerEvent, type ReactNode, useState } from 'react';
import { about, api, type Schemas, withTag } from '../api/client';
import { useAnnotations } from '../api/queries';
import { useScenes } from '../look/manifest';
import { Pager } from '../look/pages';
import { Form, Input, Rows } from '../parts/fields';
import { Loaded } from '../parts/notices';
import { objectUrl } from '../site';
import { usePartSave, useUnsavedWarning } from './editing';

type Box = Record<'x' | 'y' | 'w' | 'h', number>;
type Note = Box & Omit<Partial<Schemas['Annotation']>, keyof Box>;

const SIDES = [
  ['x', 'From left %'],
  ['y', 'From top %'],
  ['w', 'Width %'],
  ['h', 'Height %'],
] as const;
const fraction = (value: number): number => Number(Math.min(Math.max(value || 0, 0), 1).toFixed(4));
const placed = ({ x, y, w, h }: Box) => ({
  left: `${x * 100}%`,
  top: `${y * 100}%`,
  width: `${w * 100}%`,
  height: `${h * 100}%`,
});

export function EditAnnotations({ pid }: { pid: string }) {
  const query = useAnnotations(pid);
  const [page, setPage] = useState(1);
  const pages = useScenes(pid).data?.length ?? 1;
  const route = '/api/v1/objects/{pid}/annotations';
  const save = usePartSave(
    query.data,
    () => withTag(api.GET(route, about(pid))),
    (items: Note[], tag) => api.PUT(route, { ...about(pid, tag), body: { items } }),
    'The annotations are saved.',
  );
  return (
    <Loaded query={query}>
      {({ items, tag }) => (
        <Notes
          key={tag}
          pid={pid}
          page={page}
          before={items}
          action={save}
          onSubmit={save.submit}
          pager={pages > 1 && <Pager number={page} length={pages} onTurn={setPage} />}
        >
          {save.outcome}
        </Notes>
      )}
    </Loaded>
  );
}

interface NotesProps {
  pid: string;
  page: number;
  before: Note[];
  pager: ReactNode;
  action: { isPending: boolean };
  onSubmit: (notes: Note[]) => void;
  children: ReactNode;
}

function Notes({ pid, page, before, pager, action, onSubmit, children }: NotesProps) {
  const [all, setAll] = useState(before);
  useUnsavedWarning(before, all);
  const notes = all.filter((note) => note.page === page);
  const setNotes = (changed: Note[]) => setAll([...all.filter((note) => note.page !== page), ...changed]);
  return (
    <Form action={action} onSubmit={() => onSubmit(all)}>
      <p className="muted">
        Drag over the picture to mark a detail, or add an annotation below and type its place.
      </p>
      <Sheet
        url={objectUrl(
          pid,
          `disseminators/IMAGE_PRESENTATION?format=jpeg&maxWidth=1400&maxHeight=1400&page=${page}`,
        )}
        boxes={notes}
        onDraw={(box) => setNotes([...notes, { ...box, page }])}
      />
      {pager}
      <section className="panel">
        <Rows<Note>
          noun="annotation"
          rows={notes}
          blank={{ x: 0.4, y: 0.4, w: 0.2, h: 0.2, page }}
          onChange={setNotes}
        >
          {(note, change) => (
            <div className="person">
              <div className="row">
                <Input
                  label={`Title of ${notes.indexOf(note) + 1}`}
                  value={note.title ?? ''}
                  onChange={(title) => change({ title })}
                />
                <Input label="Text" value={note.text ?? ''} onChange={(text) => change({ text })} />
              </div>
              <div className="row tight">
                {SIDES.map(([side, label]) => (
                  <Input
                    key={side}
                    label={label}
                    type="number"
                    min={0}
                    max={100}
                    step="any"
                    value={String(Number((note[side] * 100).toFixed(2)))}
                    onChange={(value) => change({ [side]: fraction(Number(value) / 100) })}
                  />
                ))}
              </div>
            </div>
          )}
        </Rows>
      </section>
      {children}
      <button className="primary">Save</button>
    </Form>
  );
}

function Sheet({ url, boxes, onDraw }: { url: string; boxes: Box[]; onDraw: (box: Box) => void }) {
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
      <img src={url} alt="The page to annotate" draggable={false} />
      {[...boxes, ...(drag?.box ? [drag.box] : [])].map((box, at) => (
        <div key={at} className="annotation" style={placed(box)}>
          <span>{at + 1}</span>
        </div>
      ))}
    </div>
  );
}
