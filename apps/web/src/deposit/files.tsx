import { useEffect, useState } from 'react';
import { useFormContext, useWatch } from 'react-hook-form';
import { Choice } from '../forms/fields';
import { sizeText } from '../language/formats';
import { t } from '../language/messages';
import { confirmed } from '../parts/confirm';
import { Failure, Retry } from '../parts/notices';
import { Pager } from '../parts/pager';
import { useStore } from '../parts/store';
import { isArchive, kindSuggestedBy } from './delivery';
import { DeliveryReport } from './delivery-report';
import type { Deposit } from './deposit';
import { DropZone } from './drop-zone';
import { TakeAllOffers } from './embedded';
import { deliveryKindOf } from './models';
import { isFaulty, pathsText, positionWords, withCaptions } from './plans';
import type { Item, Picked } from './upload-queue';
import { UploadRow } from './upload-row';
import type { DepositValues } from './values';

export const FILES_IN_PAGE = 20;

const sum = (items: Item[], of: 'size' | 'sent'): number =>
  items.reduce((total, item) => total + item[of], 0);

export function confirmRemovingAll(count: number): Promise<boolean> {
  return confirmed({
    title: t('deposit.remove-all-title', { count }),
    consequences: [t('deposit.remove-all-text')],
    action: t('deposit.remove-all'),
    isDanger: true,
  });
}

type Grouping = [value: DepositValues['grouping'], title: string, hint: string];

/** One file is an archive. */
function groupings(files: number): Grouping[] {
  const plain: Grouping[] =
    files === 1
      ? [['separate', t('delivery.packed'), t('delivery.packed-hint')]]
      : [
          ['separate', t('deposit.separate'), t('deposit.separate-hint')],
          ['Container', t('deposit.container'), t('deposit.container-hint')],
          ['Book', t('deposit.book'), t('deposit.book-hint')],
        ];
  return [
    ...plain,
    ['book', t('delivery.book'), t('delivery.book-hint')],
    ['dataset', t('delivery.dataset'), t('delivery.dataset-hint')],
  ];
}

/** Where files are chosen, how far they have come, and how they belong together. */
export function FileChoice({ deposit: { files } }: { deposit: Deposit }) {
  const items = useStore(files.list);
  const [refusal, setRefusal] = useState<Error>();
  const { control, setValue } = useFormContext<DepositValues>();
  const grouping = useWatch({ control, name: 'grouping' });
  const isDelivery = deliveryKindOf({ kind: 'files', grouping }) !== undefined;
  const hasChoice = items.length > 1 || isArchive(items.map(({ path }) => path));
  // A choice that is no longer shown must not go on counting.
  const isStale = isDelivery
    ? items.length === 1 && !hasChoice
    : grouping !== 'separate' && items.length === 1 && hasChoice;
  useEffect(() => {
    if (isStale) setValue('grouping', 'separate');
  }, [isStale, setValue]);
  const add = (picked: Picked[]) => {
    try {
      const isFirst = files.all.length === 0 && grouping === 'separate';
      files.add(picked);
      const suggested = isFirst && kindSuggestedBy(picked.map(({ path }) => path));
      if (suggested) setValue('grouping', suggested);
      setRefusal(undefined);
    } catch (error) {
      setRefusal(error as Error);
    }
  };
  const { done = [], missing = [], failed = [] } = Object.groupBy(items, ({ state }) => state);
  const faulty = done.filter(isFaulty);
  const positions = positionWords(done);
  const size = sum(items, 'size');
  const removeAll = async () =>
    (await confirmRemovingAll(items.length)) && files.remove(files.all.map(({ id }) => id));
  return (
    <section className="panel">
      <h2>{t('manage.files')}</h2>
      <DropZone onPick={add} />
      <Failure error={refusal} />
      {items.length > 0 && (
        <div className="heading">
          <p>
            {done.length === items.length
              ? t('deposit.arrived', { count: items.length, size: sizeText(size) })
              : t('deposit.arriving', { done: done.length, count: items.length })}
          </p>
          <button type="button" className="small" onClick={() => void removeAll()}>
            {t('deposit.remove-all')}
          </button>
        </div>
      )}
      {done.length < items.length && (
        <progress aria-label={t('deposit.progress')} value={sum(items, 'sent')} max={size || 1} />
      )}
      {missing.length > 0 && (
        <p className="notice" role="status">
          {t('deposit.missing', { count: missing.length, names: pathsText(missing) })}
        </p>
      )}
      {failed.length > 1 && (
        <div className="notice failure actions">
          <p>{t('deposit.failed', { count: failed.length, names: pathsText(failed) })}</p>
          <Retry onRetry={() => files.retry(failed.map(({ id }) => id))} />
        </div>
      )}
      {items.length > 1 && !isDelivery && faulty.length > 0 && (
        <p className="notice failure">
          {t('deposit.faulty', { count: faulty.length, names: pathsText(faulty) })}
        </p>
      )}
      {items.length > 1 && positions && <p className="notice warning">{positions}</p>}
      {!isDelivery && <TakeAllOffers items={items} />}
      {hasChoice && (
        <Choice name="grouping" label={t('deposit.grouping')} options={groupings(items.length)} />
      )}
      <DeliveryReport items={items} />
    </section>
  );
}

/** A page of the files at a time, so that a thousand are as quick as twenty. */
export function FileList({
  deposit: { files },
  page,
  onTurn,
}: {
  deposit: Deposit;
  page: number;
  onTurn: (page: number) => void;
}) {
  const items = useStore(files.list);
  const length = Math.ceil(items.length / FILES_IN_PAGE);
  const number = Math.min(page, length);
  const recordings = new Map(
    [...withCaptions(items).captionsOf].flatMap(([{ path }, captions]) =>
      captions.map((one) => [one, path] as const),
    ),
  );
  return (
    items.length > 0 && (
      <section className="panel" aria-label={t('deposit.list')}>
        {length > 1 && <Pager number={number} length={length} onTurn={onTurn} />}
        <ul className="lines">
          {items.slice((number - 1) * FILES_IN_PAGE, number * FILES_IN_PAGE).map((item) => (
            <UploadRow
              key={item.id}
              item={item}
              files={files}
              count={items.length}
              captionsOf={recordings.get(item)}
            />
          ))}
        </ul>
      </section>
    )
  );
}
