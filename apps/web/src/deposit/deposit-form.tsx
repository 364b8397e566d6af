import { useMutation } from '@tanstack/react-query';
import { useEffect, useState } from 'react';
import { useFormContext, useFormState, useWatch } from 'react-hook-form';
import { homesQuery, queryClient } from '../api/queries';
import { AccessFields } from '../describe/access-fields';
import type { ModelChoice } from '../describe/declarations';
import { RecordFields } from '../describe/record-fields';
import { Check, Choice, Input } from '../forms/fields';
import { Form, useCheckedForm } from '../forms/form';
import { t } from '../language/messages';
import { OcrOffer } from '../ocr/offer';
import { confirmed } from '../parts/confirm';
import { Failure, Loaded } from '../parts/notices';
import { useStore } from '../parts/store';
import { ActionBar } from './action-bar';
import { demandAccepted } from './delivery';
import type { Deposit } from './deposit';
import { Offer } from './embedded';
import { FILES_IN_PAGE, FileChoice, FileList } from './files';
import { HomeFields, type Terms, useTerms } from './home-fields';
import { deliveryKindOf, isGrouped, readModels, sharedChoicesOf, useFields } from './models';
import { demandRequired, Incomplete, type Intent, plansOf, questionOf, withCaptions } from './plans';
import { SheetDeposit } from './sheet-deposit';
import { store, submitAndFinish } from './storing';
import { canBeAskedFor, depositFaults, type DepositValues, needsTitle, titleFromName } from './values';

/** Without the ticks that were for another home, and are no longer on the screen. */
const asShown = (values: DepositValues, { next, agreement }: Terms): DepositValues => ({
  ...values,
  agreed: values.agreed === agreement ? agreement : '',
  accessRequests: values.accessRequests && next === 'publish',
});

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
  const terms = useTerms(useWatch({ control: form.control, name: 'home' }));
  const submit = useMutation({
    mutationFn: async ({ values, intent }: { values: DepositValues; intent: Intent }) => {
      deposit.progress.set({ step: 'editing' });
      const items = deposit.files.all;
      // After a reload, all may be stored, and only the submitting be left.
      if (intent === 'submit' && deposit.isAllStored)
        return submitAndFinish(deposit, values.agreed || undefined);
      await readModels(values, items);
      const plans = plansOf(values, items, intent);
      if (intent !== 'draft') demandRequired(plans);
      for (const { delivery } of plans)
        if (delivery) delivery.acceptFaults = await demandAccepted(delivery.as, items, values.acceptedFaults);
      const question = questionOf(values, items, intent, deposit.drafts.length);
      if (!question || (await confirmed(question))) void store(deposit, plans);
    },
    onError: (error) => {
      if (error instanceof Incomplete) form.setFocus('fields');
      void queryClient.invalidateQueries(homesQuery);
    },
  });
  const press = (typed: DepositValues, button: string) => {
    const intent = button === 'draft' ? button : terms.next;
    if (intent !== button) return;
    const values = asShown(typed, terms);
    if (intent !== 'draft' && terms.agreement && !values.agreed)
      form.setError('agreed', { message: t('agreement.needed') }, { shouldFocus: true });
    else submit.mutate({ values, intent });
  };
  // A refusal is about the files as they were.
  const filesState = useStore(
    deposit.files.list,
    (items) => `${items.length} ${String(items.every(({ state }) => state === 'done'))}`,
  );
  const [grouping, acceptedFaults] = useWatch({
    control: form.control,
    name: ['grouping', 'acceptedFaults'],
  });
  const { reset } = submit;
  useEffect(reset, [reset, filesState, kind, grouping, acceptedFaults]);
  return (
    <Form
      form={form}
      isBusy={submit.isPending || step !== 'editing'}
      onSubmit={press}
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
            <Choices
              deposit={deposit}
              terms={terms}
              missing={submit.error instanceof Incomplete ? submit.error.ids : []}
            />
            {kind === 'files' && <FileList deposit={deposit} page={page} onTurn={setPage} />}
          </div>
        )}
      </fieldset>
      <ActionBar deposit={deposit} terms={terms} isAsking={submit.isPending} refusal={submit.error} />
    </Form>
  );
}

/** `missing` are the required fields that have stopped publishing. */
function Choices({ deposit, terms, missing }: { deposit: Deposit; terms: Terms; missing: string[] }) {
  const { isSubmitted } = useFormState();
  const [kind, grouping, mode] = useWatch({
    control: useFormContext<DepositValues>().control,
    name: ['kind', 'grouping', 'access.mode'],
  });
  // Only these are watched, so that the progress of uploads does not draw the whole form again.
  const count = useStore(deposit.files.list, (items) => (kind === 'files' ? items.length : 0));
  const firstPath = useStore(deposit.files.list, (items) => items[0]?.path ?? '');
  const choices = useStore(deposit.files.list, (items) =>
    JSON.stringify(sharedChoicesOf({ kind, grouping }, items)),
  );
  const declared = useFields(JSON.parse(choices) as ModelChoice[]);
  const only = useStore(deposit.files.list, ([first, second]) =>
    kind === 'files' && !second && first?.state === 'done' ? first : undefined,
  );
  const objects = useStore(deposit.files.list, (items) => withCaptions(items).items.length);
  const isBatch = count > 1 && objects > 1 && !isGrouped({ kind, grouping }, count);
  const isDelivery = deliveryKindOf({ kind, grouping }) !== undefined;
  return (
    <div className="stack choices">
      <section className="panel">
        <h2>{isBatch ? t('deposit.description-each') : t('field.description')}</h2>
        {kind === 'Resource' && (
          <Input name="link" label={t('field.web-address')} inputMode="url" placeholder="https://" />
        )}
        {isDelivery && <p className="muted">{t('delivery.description')}</p>}
        {only && !isDelivery && <Offer key={only.upload} item={only} count={1} />}
        <Loaded query={declared} what={t('record.fields-failed')}>
          {(fields) => (
            <>
              <Failure error={declared.error} what={t('record.fields-failed')} onRetry={declared.refetch} />
              <RecordFields
                name="fields"
                fields={fields}
                needed={
                  isSubmitted && needsTitle({ kind, grouping }, count) ? ['title', ...missing] : missing
                }
                titlePlaceholder={count === 1 && !isDelivery ? titleFromName({ path: firstPath }) : undefined}
                titleHint={isBatch ? t('deposit.title-hint') : undefined}
              />
            </>
          )}
        </Loaded>
      </section>
      {kind === 'files' && <OcrOffer deposit={deposit} isWanted={grouping === 'book'} />}
      <HomeFields terms={terms} />
      <section className="panel">
        <h2>{t('access.label')}</h2>
        <AccessFields />
        {terms.next === 'publish' && canBeAskedFor(mode) && (
          <Check name="accessRequests" label={t('deposit.requests')} />
        )}
      </section>
    </div>
  );
}
