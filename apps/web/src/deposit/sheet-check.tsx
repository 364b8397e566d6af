import { useMutation, useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { levelOf, useUser } from '../api/queries';
import { Check } from '../forms/fields';
import { t } from '../language/messages';
import { Button } from '../parts/buttons';
import { confirmed } from '../parts/confirm';
import { useDebounced } from '../parts/debounce';
import { Failure, Loaded, Loading } from '../parts/notices';
import type { Deposit } from './deposit';
import { checkSheet, sendRows } from './sheet';
import { SheetMapping } from './sheet-mapping';
import { Changes, Faults, rowsQuestion } from './sheet-report';
import type { Picked } from './upload-queue';
import type { SheetValues } from './values';

/** A new batch is named for its sheet and this deposit, so that no other sheet's rows are taken for its own. */
function batchOf(deposit: Deposit, sheet: Picked, { target, earlierBatch }: SheetValues): string {
  if (target === 'earlier') return earlierBatch.trim();
  const mark = deposit.key.slice(0, 7);
  const begun = deposit.sheet.get()?.batch;
  return begun?.endsWith(`${mark})`)
    ? begun
    : `${sheet.path.slice(-200).toWellFormed()} (${new Date().toISOString().slice(0, 10)}, ${mark})`;
}

export function SheetCheck({
  deposit,
  sheet,
  chosen,
  options,
}: {
  deposit: Deposit;
  sheet: Picked;
  chosen: Picked[];
  options: SheetValues;
}) {
  const mayPublish = levelOf(useUser()) === 'publish';
  const batch = batchOf(deposit, sheet, options);
  const inputs = JSON.stringify([
    deposit.id,
    chosen.map(({ path, file }) => [path, file.size, file.lastModified]),
    sheet.path,
    options,
  ]);
  const isTyping = useDebounced(inputs) !== inputs;
  const plan = useQuery({
    queryKey: ['sheet', inputs],
    queryFn: () => checkSheet(sheet, chosen, batch, options),
    enabled: batch !== '' && !isTyping,
    gcTime: 0,
    staleTime: 'static',
    structuralSharing: false,
  });
  const start = useMutation({
    mutationFn: async () => {
      // Checked once more, as its objects may have changed while the page was open.
      const { data } = await plan.refetch({ throwOnError: true });
      if (data?.faults.length === 0 && (await confirmed(rowsQuestion(data, mayPublish))))
        void sendRows(deposit, data);
    },
  });
  // The last headers stay while the sheet is checked again, so that one after the other can be mapped.
  const [headers, setHeaders] = useState(plan.data?.headers);
  if (plan.data && plan.data.headers !== headers) setHeaders(plan.data.headers);
  const waiting = t('sheet.checking');
  if (batch === '') return <p className="notice">{t('sheet.needs-batch')}</p>;
  return (
    <>
      {headers && <SheetMapping headers={headers} />}
      {isTyping ? (
        <Loading>{waiting}</Loading>
      ) : (
        <Loaded query={plan} waiting={waiting}>
          {({ rows, faults, hasKnownFiles }) =>
            faults.length > 0 ? (
              <Faults title={t('sheet.has-faults')} faults={faults} />
            ) : (
              <section className="panel">
                <h2>{t('sheet.plan')}</h2>
                <Changes rows={rows} />
                {hasKnownFiles && <Check name="sheet.replacesFiles" label={t('sheet.replace-files')} />}
                <Button className="primary" isBusy={start.isPending} onClick={() => start.mutate()}>
                  {t('sheet.send')}
                </Button>
                <Failure error={start.error} />
              </section>
            )
          }
        </Loaded>
      )}
    </>
  );
}
