// What a file already says of itself, offered for the fields that are still empty.
import { type Field, type FieldValues, valueText } from '@scrinium/model';
import { useMutation, useQuery } from '@tanstack/react-query';
import { useRef, useState } from 'react';
import { useFormContext, type UseFormReturn, useWatch } from 'react-hook-form';
import { queryClient } from '../api/queries';
import { labelOf } from '../describe/declarations';
import { type FieldRows, filledIn, valuesIn } from '../describe/rows';
import { t } from '../language/messages';
import { Words } from '../language/texts';
import { Button } from '../parts/buttons';
import { type Fact, Facts } from '../parts/facts';
import { Failure, Success } from '../parts/notices';
import { arePages, choiceOfFile, fieldsOf, isGrouped, readModels, useFields } from './models';
import { embeddedQuery, type Item } from './upload-queue';
import { type DepositValues, ownRowsOf } from './values';

/** A file's own values would override the deposit's, so those count as typed too, unless the file is a member. */
function offerOf(said: FieldValues, fields: Field[], typed: FieldRows[]): FieldValues {
  return valuesIn(
    said,
    fields.filter(({ id }) => typed.every((form) => filledIn(form[id]).length === 0)),
  );
}

function offerFor(
  item: Item,
  said: FieldValues,
  values: Pick<DepositValues, 'kind' | 'grouping' | 'fields' | 'own'>,
  count: number,
) {
  const fields = fieldsOf([choiceOfFile(item, arePages(values, count))]);
  return offerOf(said, fields, [
    ownRowsOf(values.own[item.id]),
    isGrouped(values, count) ? {} : values.fields,
  ]);
}

/** Gives the number of files that had something to add. A file that is alone fills the deposit's own fields. */
function take(form: UseFormReturn<DepositValues>, said: [Item, FieldValues][], count: number): number {
  const values = form.getValues();
  const offers = said
    .map(([item, fields]) => ({ id: item.id, offer: offerFor(item, fields, values, count) }))
    .filter(({ offer }) => Object.keys(offer).length > 0);
  if (count === 1) form.setValue('fields', { ...values.fields, ...offers[0]?.offer });
  else {
    const own = offers.map(
      ({ id, offer }) => [id, { fields: { ...ownRowsOf(values.own[id]), ...offer } }] as const,
    );
    form.setValue('own', { ...values.own, ...Object.fromEntries(own) });
  }
  return offers.length;
}

/** For one of `count` files. */
export function Offer({ item, count }: { item: Item; count: number }) {
  const form = useFormContext<DepositValues>();
  const { id, upload = '', embedded } = item;
  const [kind, grouping, shared, own] = useWatch({
    control: form.control,
    name: ['kind', 'grouping', 'fields', `own.${id}`],
  });
  const { data, error, refetch } = useQuery({
    ...embeddedQuery(upload),
    enabled: embedded?.hasValues !== false,
  });
  const fields = useFields([choiceOfFile(item, arePages({ kind, grouping }, count))]).data ?? [];
  const offer = offerFor(
    item,
    data?.fields ?? {},
    { kind, grouping, fields: shared, own: { [id]: own } },
    count,
  );
  const rows = fields.flatMap((field): Fact[] => {
    const text = offer[field.id]?.map(valueText).join('; ');
    return text ? [[labelOf(field), [<Words text={text} />]]] : [];
  });
  const [isUsed, setUsed] = useState(false);
  const outcome = useRef<HTMLDivElement>(null);
  const accept = (said: FieldValues) => {
    take(form, [[item, said]], count);
    setUsed(true);
    // Its button goes.
    outcome.current?.focus({ preventScroll: true });
  };
  return (
    <>
      {(data?.gps ?? embedded?.hasPosition) && <p className="notice warning">{t('embedded.position')}</p>}
      <Failure error={error} what={t('embedded.failed')} onRetry={refetch} />
      {data && rows.length > 0 && (
        <div className="notice offer">
          <b>{t('embedded.says')}</b>
          <Facts rows={rows} />
          <div className="actions">
            <button type="button" className="small" onClick={() => accept(data.fields)}>
              {t('embedded.use')}
            </button>
          </div>
        </div>
      )}
      <div ref={outcome} role="status" tabIndex={-1}>
        {isUsed && rows.length === 0 && <small>{t('embedded.taken')}</small>}
      </div>
    </>
  );
}

/** Takes the offers of all files at once, also of those on other pages of the list. */
export function TakeAllOffers({ items }: { items: Item[] }) {
  const form = useFormContext<DepositValues>();
  const telling = items.filter(({ state, embedded }) => state === 'done' && embedded?.hasValues);
  const { mutate, isPending, error, data } = useMutation({
    mutationFn: async () => {
      await readModels(form.getValues(), items);
      const said: [Item, FieldValues][] = [];
      for (const item of telling)
        said.push([item, (await queryClient.query(embeddedQuery(item.upload ?? ''))).fields]);
      return take(form, said, items.length);
    },
  });
  return (
    telling.length > 1 && (
      <div className="actions">
        <Button className="small" isBusy={isPending} onClick={() => mutate()}>
          {t('embedded.use-all', { count: telling.length })}
        </Button>
        <Failure error={error} />
        <Success>{data !== undefined && t('embedded.used', { count: data })}</Success>
      </div>
    )
  );
}
