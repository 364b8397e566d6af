import { RecordFields } from '../describe/record-fields';
import type { RecordForm } from '../describe/record-form';
import { Input } from '../parts/fields';
import { Failure } from '../parts/notices';
import { sizeText } from '../parts/words';
import { ROOT } from '../site';
import { formFor, type OwnValues, titleFromName } from './draft';
import { type Item, queue } from './upload-queue';

interface Props {
  item: Item;
  /** Undefined where the page's form describes this file. */
  own: OwnValues | undefined;
  shared: RecordForm | undefined;
  onChange: (own: OwnValues) => void;
}

function statusOf({ state, sent, size, mimeType = '' }: Item): string {
  const share = `${sizeText(sent)} of ${sizeText(size)}`;
  return {
    waiting: 'Waiting…',
    sending: share,
    retrying: `The connection was lost at ${share}. Trying again…`,
    interrupted: `Interrupted at ${share}. Choose this file again, and only the rest is sent.`,
    failed: `Stopped at ${share}.`,
    done:
      size === 0 ? 'This file is empty. Check that it is the right one.' : `${mimeType} · ${sizeText(size)}`,
  }[state];
}

export function UploadRow({ item, own, shared, onChange }: Props) {
  const { key, path, id, state } = item;
  const form = own?.form;
  return (
    <li className="upload" aria-label={path}>
      <span className="mat">
        {state === 'done' && (
          <img src={`${ROOT}/api/v1/uploads/${id ?? ''}/thumbnail`} alt="" loading="lazy" />
        )}
      </span>
      <div className="grow">
        <b>{path}</b>
        <small>{statusOf(item)}</small>
        {state !== 'done' && (
          <progress aria-label={`Upload of ${path}`} value={item.sent} max={item.size || 1} />
        )}
        <Failure error={item.error ?? null} />
        {state === 'failed' && (
          <button type="button" className="small" onClick={() => queue.retry(key)}>
            Try again
          </button>
        )}
        {own && !form && (
          <Input
            label="Title"
            placeholder={titleFromName(item)}
            value={own.title ?? ''}
            onChange={(title) => onChange({ title })}
          />
        )}
        {own && (
          <button
            type="button"
            className="plain"
            aria-expanded={Boolean(form)}
            onClick={() => onChange({ ...own, form: form ? undefined : formFor(item, own, shared) })}
          >
            {form ? 'Drop its own description' : 'Give it a description of its own'}
          </button>
        )}
      </div>
      <button
        type="button"
        className="icon"
        aria-label={`Remove ${path}`}
        onClick={() => void queue.discard(key)}
      >
        ×
      </button>
      {form && (
        <div className="own">
          <RecordFields
            form={form}
            onChange={(values) => onChange({ ...own, form: { ...form, ...values } })}
          />
        </div>
      )}
    </li>
  );
}
