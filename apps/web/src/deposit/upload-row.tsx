import { memo } from 'react';
import { useFormContext, useWatch } from 'react-hook-form';
import { RecordFields } from '../describe/record-fields';
import { BLANK_TEXT, formOf } from '../describe/record-form';
import { Input } from '../forms/fields';
import { joined, sizeText } from '../language/formats';
import { t } from '../language/messages';
import { confirmed } from '../parts/confirm';
import { Failure, Retry } from '../parts/notices';
import { ROOT } from '../site';
import { isFaulty } from './plans';
import type { Item, UploadQueue } from './upload-queue';
import { type DepositValues, hasContent, titleFromName, titleIn } from './values';

interface Props {
  item: Item;
  files: UploadQueue;
  /** The page's own fields describe it, then. */
  isAlone: boolean;
  /** Of a Book or a Container, whose description is not its own. */
  isMember: boolean;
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

export const UploadRow = memo(function UploadRow({ item, files, isAlone, isMember }: Props) {
  const { id, path, upload, state } = item;
  const { control, setValue } = useFormContext<DepositValues>();
  const [own, sharedTitle] = useWatch({ control, name: [`own.${id}`, 'form.titles.0.value'] });
  const { title, form } = own ?? {};
  const placeholder = (!isMember && (sharedTitle as string | undefined)?.trim()) || titleFromName(item);
  const describe = () =>
    setValue(`own.${id}`, { form: { ...formOf({}), titles: [{ ...BLANK_TEXT, value: title ?? '' }] } });
  const action = t('upload.drop-own');
  const drop = async () => {
    if (!form) return;
    const isTyped = hasContent({ ...form, titles: form.titles.slice(1) });
    if (
      !isTyped ||
      (await confirmed({ title: `${action}?`, consequences: [t('upload.drop-own-text', { path })], action }))
    )
      setValue(`own.${id}`, { title: titleIn(form) ?? '' });
  };
  // Whatever was typed for a file stays on the screen, also when the file is left alone.
  const hasFields = !isAlone || Boolean(title) || form !== undefined;
  return (
    <li className="upload" aria-label={path}>
      <span className="mat">
        {state === 'done' && (
          <img src={`${ROOT}/api/v1/uploads/${upload ?? ''}/thumbnail`} alt="" loading="lazy" />
        )}
      </span>
      <div className="grow">
        <b>{path}</b>
        <small className={state === 'done' && isFaulty(item) ? 'wrong' : undefined}>{statusOf(item)}</small>
        {state !== 'done' && (
          <progress aria-label={t('upload.progress', { path })} value={item.sent} max={item.size || 1} />
        )}
        {state === 'failed' && (
          <Failure error={item.error}>
            <Retry onRetry={() => files.retry([id])} />
          </Failure>
        )}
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
          <RecordFields prefix={`own.${id}.form.`} titlePlaceholder={placeholder} />
        </div>
      )}
    </li>
  );
});
