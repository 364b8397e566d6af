import { type FieldValues, valueText } from '@scrinium/model';
import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { useFormState, useWatch } from 'react-hook-form';
import { about, api, body, demandSession, type DigitalObject } from '../api/client';
import { useChange } from '../api/queries';
import { labelOf, useDeclaration } from '../describe/declarations';
import { hasFaults } from '../describe/faults';
import { type ModelField, RecordFields } from '../describe/record-fields';
import { type FieldRows, missingIn, rowsOf, titleIn } from '../describe/rows';
import { afterSave, changesIn, Conflict, readFields, saveFields } from '../describe/saving';
import { summaryOf } from '../describe/value-editor';
import { INSIST, WithPart } from '../forms/editor';
import { faultIf, Form, useCheckedForm } from '../forms/form';
import { joined, listText } from '../language/formats';
import { t } from '../language/messages';
import { Words } from '../language/texts';
import { Button } from '../parts/buttons';
import { type Fact, Facts } from '../parts/facts';
import { Failure, Loaded, Success } from '../parts/notices';
import { useUnsaved } from '../parts/unsaved';
import { describedBy } from './datastreams';

export function EditDescription({ object }: { object: DigitalObject }) {
  const { pid, model } = object;
  const declaration = useDeclaration({ model });
  return (
    <>
      <WithPart name={`fields ${pid}`} load={() => readFields(pid)}>
        {(first) => (
          <Loaded query={declaration}>
            {({ items }) => (
              <DescriptionEditor
                object={object}
                fields={items.map((field) => ({ ...field, model }))}
                first={first}
              />
            )}
          </Loaded>
        )}
      </WithPart>
      <Uncovered pid={pid} />
    </>
  );
}

interface Props {
  object: DigitalObject;
  fields: ModelField[];
  first: FieldValues;
}

function DescriptionEditor({ object, fields, first }: Props) {
  const [before, setBefore] = useState(first);
  const needsTitle = titleIn(before) !== undefined;
  const form = useCheckedForm({ fields: rowsOf(first) }, (values) =>
    faultIf(
      hasFaults(values.fields, fields) || (needsTitle && !titleIn(values.fields)),
      'fields',
      t('deposit.faults'),
    ),
  );
  const { control } = form;
  const rows = useWatch({ control, name: 'fields' });
  const fault = useFormState({ control }).errors.fields;
  const isChanged = changesIn(fields, before, rows).length > 0;
  useUnsaved(isChanged);

  const save = useChange(async ({ sent, overruled }: { sent: FieldRows; overruled?: FieldValues }) => {
    await demandSession();
    const saved = await saveFields({ pid: object.pid, fields, before, form: sent, overruled });
    setBefore(saved);
    form.reset({ fields: afterSave(fields, saved, sent, form.getValues('fields')) });
  });
  const conflict = save.error instanceof Conflict ? save.error : undefined;
  const takeTheirs = ({ fields: disputed, theirs }: Conflict) => {
    const taken = Object.fromEntries(disputed.map(({ id }) => [id, theirs[id] ?? []]));
    setBefore({ ...before, ...taken });
    form.reset({ fields: { ...form.getValues('fields'), ...rowsOf(taken) } });
    save.reset();
  };
  const source = describedBy(object);
  const missing = object.state === 'Active' ? [] : missingIn(rows, fields);
  return (
    <Form
      form={form}
      isBusy={save.isPending}
      onSubmit={(values, button) =>
        save.mutate({ sent: values.fields, overruled: button === INSIST ? conflict?.theirs : undefined })
      }
    >
      {source !== undefined && source !== 'JSON-LD' && (
        <p className="notice">{t('record.from-xml', { id: source })}</p>
      )}
      <section className="panel">
        <RecordFields name="fields" fields={fields} needed={fault && needsTitle ? ['title'] : []} />
      </section>
      {missing.length > 0 && (
        <p className="muted">{t('problem.field-required', { fields: listText(missing.map(labelOf)) })}</p>
      )}
      <Button type="submit" className="primary" isBusy={save.isPending}>
        {t('action.save')}
      </Button>
      {fault && <p className="wrong">{t('deposit.faults')}</p>}
      <Failure error={save.error}>
        {conflict && (
          <>
            <Theirs conflict={conflict} />
            <button value={INSIST}>{t('record.insist')}</button>
            <Button onClick={() => takeTheirs(conflict)}>
              {t('record.take-theirs', { count: conflict.fields.length })}
            </Button>
          </>
        )}
      </Failure>
      <Success>{save.isSuccess && (isChanged ? t('editor.changed-since') : t('record.saved'))}</Success>
    </Form>
  );
}

function Theirs({ conflict: { fields, theirs } }: { conflict: Conflict }) {
  const rows = fields.map((field): Fact => {
    const values = (theirs[field.id] ?? []).map((value) => (
      <Words text={joined(valueText({ ...value, subtitle: undefined }), value.role, summaryOf(value))} />
    ));
    return [labelOf(field), values.length > 0 ? values : [t('record.emptied')]];
  });
  return (
    <div className="theirs">
      <Facts rows={rows} />
    </div>
  );
}

/** What the record holds besides its fields. */
function Uncovered({ pid }: { pid: string }) {
  const {
    data = [],
    error,
    refetch,
  } = useQuery({
    queryKey: ['uncovered', pid],
    queryFn: async () => (await body(api.GET('/api/v1/objects/{pid}/fields/uncovered', about(pid)))).items,
  });
  if (data.length === 0)
    return <Failure error={error} what={t('record.uncovered-failed')} onRetry={refetch} />;
  return (
    <section className="panel">
      <h2>{t('record.uncovered')}</h2>
      <p className="muted">{t('record.uncovered-hint')}</p>
      <div lang="">
        <Facts rows={data.map(({ key, texts }) => [key, texts.map((text) => <Words text={text} />)])} />
      </div>
    </section>
  );
}
