import { memo } from 'react';
import { useFormContext, useWatch } from 'react-hook-form';
import { RecordFields } from '../describe/record-fields';
import { type FieldRows, filledIn, titleIn } from '../describe/rows';
import { Input } from '../forms/fields';
import { joined, sizeText } from '../language/formats';
import { t } from '../language/messages';
import { confirmed } from '../parts/confirm';
import { Failure, Retry } from '../parts/notices';
import { ROOT } from '../site';
import { Offer } from './embedded';
import { arePages, choiceOfFile, deliveryKindOf, isGrouped, useFields } from './models';
import { isFaulty } from './plans';
import type { Item, UploadQueue } from './upload-queue';
import { type DepositValues, ownRowsOf, titleFromName } from './values';

interface Props {
  item: Item;
  files: UploadQueue;
  /** Of the deposit's files. */
  count: number;
  /** The path of the recording whose captions it is. */
  captionsOf: string | undefined;
}

function statusOf({ state, sent, size, mimeType, isReadable }: Item): string {
  const share = t('upload.share', { sent: sizeText(sent), size: sizeText(size) });
  if (state === 'waiting') return t('upload.waiting');
  if (state === 'sending') return share;
  if (state === 'retrying') return t('upload.retrying', { share });
  if (state === 'missing') return t('upload.missing', { share });
  if (state === 'failed') return t('upload.stopped', { share });
  if (size === 0) return t('upload.empty');
  return isReadable ? joined(mimeType, sizeText(size)) : t('upload.unreadable');
}

/** Whether more would be lost than a title, which is kept. */
function holdsMore({ title: [first = {}, ...titles] = [], ...others }: FieldRows): boolean {
  const rows = [{ ...first, text: '' }, ...titles, ...Object.values(others).flatMap((list) => list ?? [])];
  return filledIn(rows).length > 0;
}

export const UploadRow = memo(function UploadRow({ item, files, count, captionsOf }: Props) {
  const { id, path, upload, state } = item;
  const { control, setValue } = useFormContext<DepositValues>();
  const [kind, grouping, own, shared] = useWatch({
    control,
    name: ['kind', 'grouping', `own.${id}`, 'fields'],
  });
  // The description of a Book or a Container is not that of its members.
  const isMember = isGrouped({ kind, grouping }, count);
  const fields = useFields([choiceOfFile(item, arePages({ kind, grouping }, count))]).data ?? [];
  const as = deliveryKindOf({ kind, grouping });
  const isDescribed = !as && captionsOf === undefined;
  const { title, fields: form } = (isDescribed && own) || {};
  const placeholder = (!isMember && titleIn(shared)) || titleFromName(item);
  const describe = () => setValue(`own.${id}`, { fields: ownRowsOf(own) });
  const action = t('upload.drop-own');
  const drop = async () => {
    if (!form) return;
    if (
      !holdsMore(form) ||
      (await confirmed({ title: `${action}?`, consequences: [t('upload.drop-own-text', { path })], action }))
    )
      setValue(`own.${id}`, { title: form.title?.[0]?.text ?? '' });
  };
  // Whatever was typed for a file stays on the screen, also when the file is left alone.
  const hasFields = (isDescribed && count > 1) || Boolean(title) || form !== undefined;
  return (
    <li className="upload" aria-label={path}>
      <span className="mat">
        {state === 'done' && <img src={`${ROOT}/api/v1/uploads/${upload ?? ''}/thumbnail`} alt="" />}
      </span>
      <div className="grow">
        <b>{path}</b>
        <small className={state === 'done' && isFaulty(item) ? 'wrong' : undefined}>{statusOf(item)}</small>
        {captionsOf !== undefined && as !== 'book' && (
          <small>{t('upload.captions-of', { path: captionsOf })}</small>
        )}
        {state !== 'done' && (
          <progress aria-label={t('upload.progress', { path })} value={item.sent} max={item.size || 1} />
        )}
        {state === 'failed' && (
          <Failure error={item.error}>
            <Retry onRetry={() => files.retry([id])} />
          </Failure>
        )}
        {state === 'done' && count > 1 && isDescribed && <Offer item={item} count={count} />}
        {hasFields && !form && (
          <Input name={`own.${id}.title`} label={t('upload.own-title')} placeholder={placeholder} />
        )}
        {hasFields && (
          <button
            type="button"
            className="plain"
            aria-expanded={Boolean(form)}
            onClick={() => (form ? void drop() : describe())}
          >
            {form ? action : t('upload.describe')}
          </button>
        )}
      </div>
      <button
        type="button"
        className="icon"
        aria-label={t('action.remove-named', { name: path })}
        onClick={() => void files.remove([id])}
      >
        ×
      </button>
      {form && (
        <div className="own">
          {!isMember && <p className="muted">{t('upload.own-hint')}</p>}
          <RecordFields
            name={`own.${id}.fields`}
            fields={isMember ? fields.map((field) => ({ ...field, required: false })) : fields}
            titlePlaceholder={placeholder}
          />
        </div>
      )}
    </li>
  );
});
