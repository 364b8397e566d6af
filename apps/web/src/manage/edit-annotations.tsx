import { useState } from 'react';
import { useFieldArray, useWatch } from 'react-hook-form';
import { about, api, type DigitalObject, type Schemas } from '../api/client';
import { Problem } from '../api/problem';
import { readAnnotations } from '../api/queries';
import { INSIST, type Part, SaveOutcome, useEditor, WithPart } from '../forms/editor';
import { Input } from '../forms/fields';
import { type Fault, faultIf, Form, under } from '../forms/form';
import { differ } from '../forms/values';
import { t } from '../language/messages';
import { useScenes } from '../look/manifest';
import { Button } from '../parts/buttons';
import { Failure } from '../parts/notices';
import { Pager } from '../parts/pager';
import { objectUrl } from '../site';
import { type Box, Sheet } from './annotation-sheet';

type Stored = Awaited<ReturnType<typeof readAnnotations>>;
/** Its box is in per cent, as typed. `node` is the annotation that it was read from. */
type Note = Record<keyof Box, string> & {
  title: string;
  text: string;
  page: number;
  node?: Schemas['Annotation'];
};
interface Values {
  notes: Note[];
}

const SIDES = [
  ['x', t('annotations.left')],
  ['y', t('annotations.top')],
  ['w', t('annotations.width')],
  ['h', t('annotations.height')],
] as const;
const MIDDLE = { x: 0.4, y: 0.4, w: 0.2, h: 0.2 };

const percent = (fraction: number): string => String(Number((fraction * 100).toFixed(2)));
const typedBox = ({ x, y, w, h }: Box) => ({ x: percent(x), y: percent(y), w: percent(w), h: percent(h) });

/** A side that was not typed in keeps all its digits. */
function boxOf(note: Note): Box {
  const side = (name: keyof Box) =>
    note.node && percent(note.node[name]) === note[name]
      ? note.node[name]
      : Number((Number(note[name]) / 100).toFixed(4));
  return { x: side('x'), y: side('y'), w: side('w'), h: side('h') };
}

/** A box that is stored already is let through. */
function boxFaults(note: Note): Fault[] {
  if (note.node && !differ(typedBox(note.node), typedBox(boxOf(note)))) return [];
  const isInside = (start: string, length: string) =>
    Number(length) > 0 && Number(start) + Number(length) <= 100.01;
  const outside = t('annotations.outside');
  return [
    ...(['x', 'y'] as const).flatMap((side) =>
      faultIf(
        !(note[side] !== '' && Number(note[side]) >= 0 && Number(note[side]) <= 100),
        side,
        t('annotations.range'),
      ),
    ),
    ...faultIf(!isInside(note.x, note.w), 'w', outside),
    ...faultIf(!isInside(note.y, note.h), 'h', outside),
  ];
}

const partOf = (pid: string): Part<Stored, Values> => ({
  load: () => readAnnotations(pid),
  valuesOf: ({ items }) => ({
    notes: items.map((node) => ({
      ...typedBox(node),
      title: node.title,
      text: node.text,
      page: node.page,
      node,
    })),
  }),
  check: ({ notes }) => notes.flatMap((note, at) => under(`notes.${at}`, boxFaults(note))),
  write: ({ notes }, _before, { tag }) => {
    const items = notes.map((note) => ({
      ...note.node,
      ...boxOf(note),
      title: note.title,
      text: note.text,
      page: note.page,
    }));
    return api.PUT('/api/v1/objects/{pid}/annotations', { ...about(pid, tag), body: { items } });
  },
});

export function EditAnnotations({ object }: { object: DigitalObject }) {
  const part = partOf(object.pid);
  return (
    <WithPart name={`annotations ${object.pid}`} load={part.load}>
      {(first) => <AnnotationsEditor object={object} part={part} first={first} />}
    </WithPart>
  );
}

function AnnotationsEditor({
  object,
  part,
  first,
}: {
  object: DigitalObject;
  part: Part<Stored, Values>;
  first: Stored;
}) {
  const editor = useEditor(part, first);
  const { form, save } = editor;
  const { control } = form;
  const { fields, append, remove } = useFieldArray({ control, name: 'notes' });
  const notes = useWatch({ control, name: 'notes' });
  const scenes = useScenes(object);
  const [page, setPage] = useState(1);
  const [failedUrl, setFailedUrl] = useState<string>();
  const url = objectUrl(
    object.pid,
    `disseminators/IMAGE_PRESENTATION?format=jpeg&maxWidth=1400&maxHeight=1400&page=${page}`,
  );
  const onPage = [...fields.keys()].filter((at) => fields[at]?.page === page);
  const add = (box: Box) => append({ ...typedBox(box), title: '', text: '', page });
  return (
    <Form
      form={form}
      isBusy={save.isPending}
      onSubmit={(values, button) => save.mutate({ values, insists: button === INSIST })}
      onFaults={(errors) => setPage(notes.find((_, at) => errors.notes?.[at])?.page ?? page)}
    >
      <p className="muted">{t('annotations.intro')}</p>
      {failedUrl === url ? (
        <Failure
          error={new Problem({ code: 'unavailable' })}
          what={t('viewer.failed')}
          onRetry={() => setFailedUrl(undefined)}
        />
      ) : (
        <Sheet
          url={url}
          boxes={notes.filter((note) => note.page === page).map(boxOf)}
          onDraw={add}
          onError={() => setFailedUrl(url)}
        />
      )}
      <Failure error={scenes.error} onRetry={scenes.refetch} />
      {scenes.data && scenes.data.length > 1 && (
        <Pager number={page} length={scenes.data.length} onTurn={setPage} />
      )}
      <section className="panel rows">
        {onPage.map((at, place) => (
          <NoteFields key={at} name={`notes.${at}`} number={place + 1} onRemove={() => remove(at)} />
        ))}
        <button type="button" className="plain" onClick={() => add(MIDDLE)}>
          + {t('annotations.add')}
        </button>
      </section>
      <Button type="submit" className="primary" isBusy={save.isPending}>
        {t('action.save')}
      </Button>
      <SaveOutcome editor={editor} saved={t('annotations.saved')} />
    </Form>
  );
}

function NoteFields({ name, number, onRemove }: { name: string; number: number; onRemove: () => void }) {
  const label = t('annotations.numbered', { number });
  return (
    <div className="row" role="group" aria-label={label}>
      <div className="person">
        <div className="row">
          <Input name={`${name}.title`} label={t('annotations.title', { number })} />
          <Input name={`${name}.text`} label={t('field.text')} />
        </div>
        <div className="row tight">
          {SIDES.map(([side, sideLabel]) => (
            <Input
              key={side}
              name={`${name}.${side}`}
              label={sideLabel}
              type="number"
              min={0}
              max={100}
              step="any"
            />
          ))}
        </div>
      </div>
      <button
        type="button"
        className="icon"
        aria-label={t('action.remove-named', { name: label })}
        onClick={onRemove}
      >
        ×
      </button>
    </div>
  );
}
