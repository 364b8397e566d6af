import { useState } from 'react';
import { type Control, useFieldArray, useWatch } from 'react-hook-form';
import type { DigitalObject } from '../api/client';
import { INSIST, SaveOutcome, useEditor, WithPart } from '../forms/editor';
import { Input, Select } from '../forms/fields';
import { Form } from '../forms/form';
import { t } from '../language/messages';
import { Button } from '../parts/buttons';
import { Empty } from '../parts/notices';
import { Pager } from '../parts/pager';
import { Tool } from '../read/icon';
import { partOf, runFaults, runOf, type Stored, type Values } from './contents-form';
import { labelsOf } from './label-runs';

/** A long list is shown in parts, so that typing stays quick. */
const ROWS_SHOWN = 40;

export function EditContents({ object: { pid } }: { object: DigitalObject }) {
  return (
    <WithPart name={`contents ${pid}`} load={partOf(pid).load}>
      {(first) =>
        first.total > 0 ? <Editor pid={pid} first={first} /> : <Empty title={t('contents.no-pages')} />
      }
    </WithPart>
  );
}

function Editor({ pid, first }: { pid: string; first: Stored }) {
  const editor = useEditor(partOf(pid, first.total), first);
  const { form, save } = editor;
  const [shown, setShown] = useState({ entries: 0, runs: 0 });
  const listProps = (name: keyof typeof shown) => ({
    control: form.control,
    total: first.total,
    row: shown[name],
    show: (row: number) => setShown({ ...shown, [name]: row }),
  });
  return (
    <Form
      form={form}
      isBusy={save.isPending}
      onSubmit={(values, button) => save.mutate({ values, insists: button === INSIST })}
      onFaults={({ entries = {}, runs = {} }) =>
        setShown({
          entries: Number(Object.keys(entries)[0] ?? shown.entries),
          runs: Number(Object.keys(runs)[0] ?? shown.runs),
        })
      }
    >
      <p className="muted">{t('contents.intro', { count: first.total })}</p>
      <Entries {...listProps('entries')} />
      <Runs {...listProps('runs')} />
      <Select
        name="direction"
        label={t('contents.direction')}
        options={[
          ['left-to-right', t('contents.left-to-right')],
          ['right-to-left', t('contents.right-to-left')],
        ]}
      />
      <Button type="submit" className="primary" isBusy={save.isPending}>
        {t('action.save')}
      </Button>
      <SaveOutcome editor={editor} saved={t('contents.saved')} />
    </Form>
  );
}

interface ListProps {
  control: Control<Values>;
  total: number;
  /** The part of the list that has this row is shown. */
  row: number;
  show: (row: number) => void;
}

function partWith<Row>(rows: Row[], { row, show }: ListProps) {
  const length = Math.ceil(rows.length / ROWS_SHOWN);
  const number = Math.min(Math.floor(row / ROWS_SHOWN) + 1, length);
  return {
    rows: [...rows.entries()].slice((number - 1) * ROWS_SHOWN, number * ROWS_SHOWN),
    pager: length > 1 && (
      <Pager number={number} length={length} onTurn={(to) => show((to - 1) * ROWS_SHOWN)} />
    ),
  };
}

function Entries(props: ListProps) {
  const { control, show } = props;
  const { insert, remove, swap } = useFieldArray({ control, name: 'entries' });
  const entries = useWatch({ control, name: 'entries' });
  const { rows, pager } = partWith(entries, props);
  const addAt = (at: number) => {
    const { page = '1', level = '1' } = entries[at - 1] ?? {};
    insert(at, { label: '', page, level });
    show(at);
  };
  return (
    <section className="panel outline">
      <h2>{t('contents.entries')}</h2>
      <p className="muted">{t('contents.entries-hint')}</p>
      {rows.map(([at, { level }]) => {
        const name = t('contents.entry', { number: at + 1 });
        const indent = `${Math.min(Math.max(Number(level) - 1 || 0, 0), 5)}rem`;
        return (
          <div key={at} className="row" role="group" aria-label={name} style={{ paddingInlineStart: indent }}>
            <Input name={`entries.${at}.label`} label={t('field.title')} />
            <Input name={`entries.${at}.page`} label={t('contents.position')} inputMode="numeric" />
            <Input name={`entries.${at}.level`} label={t('contents.level')} inputMode="numeric" />
            <div className="controls">
              <Tool
                icon="up"
                label={t('contents.move-up', { name })}
                aria-disabled={at === 0}
                onClick={() => swap(at - 1, at)}
              />
              <Tool icon="plus" label={t('contents.add-after', { name })} onClick={() => addAt(at + 1)} />
              <Tool icon="close" label={t('action.remove-named', { name })} onClick={() => remove(at)} />
            </div>
          </div>
        );
      })}
      {pager}
      <button type="button" className="plain" onClick={() => addAt(entries.length)}>
        + {t('contents.add-entry')}
      </button>
    </section>
  );
}

function Runs(props: ListProps) {
  const { control, total, show } = props;
  const { append, remove } = useFieldArray({ control, name: 'runs' });
  const runs = useWatch({ control, name: 'runs' });
  const { rows, pager } = partWith(runs, props);
  const add = () => {
    const from = Math.min((Number(runs.at(-1)?.to) || 0) + 1, total);
    append({ from: String(from), to: String(total), label: '' }, { focusName: `runs.${runs.length}.label` });
    show(runs.length);
  };
  return (
    <section className="panel outline">
      <h2>{t('contents.labels')}</h2>
      <p className="muted">{t('contents.labels-hint')}</p>
      {rows.map(([at, run]) => {
        const name = t('contents.run', { number: at + 1 });
        const labels = runFaults(run, [], total).length > 0 ? [] : labelsOf([runOf(run)]);
        const hint =
          labels.length > 1 ? t('contents.last-label', { label: labels.at(-1)?.label }) : undefined;
        return (
          <div key={at} className="row" role="group" aria-label={name}>
            <Input name={`runs.${at}.label`} label={t('contents.first-label')} hint={hint} />
            <Input name={`runs.${at}.from`} label={t('contents.from')} inputMode="numeric" />
            <Input name={`runs.${at}.to`} label={t('contents.to')} inputMode="numeric" />
            <div className="controls">
              <Tool icon="close" label={t('action.remove-named', { name })} onClick={() => remove(at)} />
            </div>
          </div>
        );
      })}
      {pager}
      <button type="button" className="plain" onClick={add}>
        + {t('contents.add-run')}
      </button>
    </section>
  );
}
