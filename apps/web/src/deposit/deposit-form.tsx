import { useMutation, useQuery } from '@tanstack/react-query';
import { useEffect, useState } from 'react';
import { useFormContext, useWatch } from 'react-hook-form';
import { everyObject, useUser } from '../api/queries';
import { AccessFields } from '../describe/access-fields';
import { RecordFields } from '../describe/record-fields';
import { Choice, Input, type Option, Select } from '../forms/fields';
import { Form, useCheckedForm } from '../forms/form';
import { t } from '../language/messages';
import { titleOf } from '../language/texts';
import { confirmed } from '../parts/confirm';
import { Failure } from '../parts/notices';
import { useStore } from '../parts/store';
import { ActionBar } from './action-bar';
import type { Deposit } from './deposit';
import { FILES_IN_PAGE, FileChoice, FileList } from './files';
import { plansOf, questionOf } from './plans';
import { SheetDeposit } from './sheet-deposit';
import { store } from './storing';
import { depositFaults, type DepositValues, isGrouped, titleFromName } from './values';

export function DepositForm({ deposit }: { deposit: Deposit }) {
  const form = useCheckedForm(deposit.values, (values) => depositFaults(values, deposit.files.all));
  useEffect(
    () =>
      form.subscribe({
        formState: { values: true },
        callback: () => deposit.setValues(structuredClone(form.getValues())),
      }),
    [form, deposit],
  );
  const kind = useWatch({ control: form.control, name: 'kind' });
  const { step } = useStore(deposit.progress);
  const [page, setPage] = useState(1);
  const submit = useMutation({
    mutationFn: async ({ values, state }: { values: DepositValues; state: 'Active' | 'Inactive' }) => {
      deposit.progress.set({ step: 'editing' });
      const items = deposit.files.all;
      const plans = plansOf(values, items, state);
      const question = questionOf(values, items, state);
      if (!question || (await confirmed(question))) void store(deposit, plans);
    },
  });
  // A refusal is about the files as they were.
  const filesState = useStore(
    deposit.files.list,
    (items) => `${items.length} ${String(items.every(({ state }) => state === 'done'))}`,
  );
  const { reset } = submit;
  useEffect(reset, [reset, filesState, kind]);
  return (
    <Form
      form={form}
      isBusy={submit.isPending || step !== 'editing'}
      onSubmit={(values, state) =>
        (state === 'Active' || state === 'Inactive') && submit.mutate({ values, state })
      }
      onFaults={({ own = {} }) => {
        submit.reset();
        const at = deposit.files.all.findIndex(({ id }) => id in own);
        if (at >= 0) setPage(Math.floor(at / FILES_IN_PAGE) + 1);
      }}
    >
      {/* Enter in a field presses a form's first button, and must not publish. */}
      <button hidden disabled />
      <fieldset disabled={step !== 'editing'}>
        <Choice
          name="kind"
          label={t('deposit.kind')}
          options={[
            ['files', t('manage.files'), t('deposit.files-hint')],
            ['sheet', t('deposit.sheet'), t('deposit.sheet-hint')],
            ['Resource', t('deposit.link'), t('deposit.link-hint')],
            ['Collection', t('deposit.collection'), t('deposit.collection-hint')],
            ['PhysicalObject', t('deposit.physical'), t('deposit.physical-hint')],
          ]}
        />
        {kind === 'sheet' ? (
          <SheetDeposit deposit={deposit} />
        ) : (
          <div className={kind === 'files' ? 'with-files' : 'stack'}>
            {kind === 'files' && <FileChoice deposit={deposit} />}
            <Choices deposit={deposit} />
            {kind === 'files' && <FileList deposit={deposit} page={page} onTurn={setPage} />}
          </div>
        )}
      </fieldset>
      <ActionBar deposit={deposit} isAsking={submit.isPending} refusal={submit.error} />
    </Form>
  );
}

function Choices({ deposit }: { deposit: Deposit }) {
  const [kind, grouping] = useWatch({
    control: useFormContext<DepositValues>().control,
    name: ['kind', 'grouping'],
  });
  // Only these two are watched, so that the progress of uploads does not draw the whole form again.
  const count = useStore(deposit.files.list, (items) => (kind === 'files' ? items.length : 0));
  const firstPath = useStore(deposit.files.list, (items) => items[0]?.path ?? '');
  const isBatch = count > 1 && !isGrouped({ kind, grouping }, count);
  return (
    <div className="stack choices">
      <section className="panel">
        <h2>{isBatch ? t('deposit.description-each') : t('field.description')}</h2>
        {kind === 'Resource' && (
          <Input name="link" label={t('field.web-address')} inputMode="url" placeholder="https://" />
        )}
        <RecordFields
          prefix="form."
          titlePlaceholder={count === 1 ? titleFromName({ path: firstPath }) : undefined}
          titleHint={isBatch ? t('deposit.title-hint') : undefined}
          isPhysical={kind === 'PhysicalObject'}
        />
        <CollectionField />
      </section>
      <section className="panel">
        <h2>{t('access.label')}</h2>
        <AccessFields />
      </section>
    </div>
  );
}

function CollectionField() {
  const { username, admin } = useUser();
  const { data, error, refetch } = useQuery({
    queryKey: ['collections'],
    queryFn: () => everyObject({ model: 'Collection', owner: admin ? undefined : username, sort: 'title' }),
  });
  return (
    <>
      <Select
        name="collection"
        label={t('deposit.add-to')}
        hint={data?.length === 0 ? t('deposit.no-collections') : undefined}
        options={[
          ['', t('deposit.no-collection')],
          ...(data ?? []).map((object): Option => [object.pid, titleOf(object).value]),
        ]}
      />
      <Failure error={data ? null : error} what={t('deposit.collections-failed')} onRetry={refetch} />
    </>
  );
}
