import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { about, api, body, type DigitalObject, type Schemas, tagOf } from '../api/client';
import { useChange } from '../api/queries';
import { isOpenToAll, isPlayed } from '../api/standing';
import { discardUpload, transfer } from '../deposit/transfer';
import { useFixed } from '../editions/queries';
import { Field, type Option, Options } from '../forms/fields';
import { joined, languageName, sizeText } from '../language/formats';
import { t } from '../language/messages';
import { Action } from '../parts/buttons';
import { confirmed } from '../parts/confirm';
import { Failure, Success } from '../parts/notices';
import { useUnsaved } from '../parts/unsaved';
import { datastreamUrl } from '../site';
import { effectsOfWriting, freeCaptionsId, isCaptions, purposeOf } from './datastreams';

const PURPOSES = ['OCTETS', 'WEBVERSION', 'THUMBNAIL', 'FULLTEXT'];
/** Other tabs edit these. */
const ELSEWHERE = ['JSON-LD', 'RIGHTS', 'ANNOTATIONS', 'LINK'];
const ROUTE = '/api/v1/objects/{pid}/datastreams/{id}';
const KEPT = t('files.kept');

interface Props {
  object: DigitalObject;
  onDone: (words: string) => void;
}

export function EditFiles({ object }: { object: DigitalObject }) {
  const [done, setDone] = useState<string>();
  const files = object.datastreams.filter(({ id }) => !ELSEWHERE.includes(id));
  return (
    <>
      <section className="panel">
        <h2>{t('manage.files')}</h2>
        <p className="muted">{files.length > 0 ? KEPT : t('files.none')}</p>
        <ul className="lines">
          {files.map((file) => (
            <FileLine key={file.id} object={object} file={file} onDone={setDone} />
          ))}
        </ul>
        <Success>{done}</Success>
      </section>
      <AddFile object={object} onDone={setDone} />
    </>
  );
}

function FileLine({
  object,
  file: { id, filename, mimeType, size },
  onDone,
}: Props & { file: Schemas['Datastream'] }) {
  const name = filename ?? id;
  const action = t('action.remove');
  const isFixed = useFixed(object.pid)?.datastreams.includes(id);
  const remove = async () => {
    await api.DELETE(ROUTE, {
      params: { path: { pid: object.pid, id } },
      headers: { 'If-Match': tagOf(object) },
    });
    onDone(t('files.removed', { name }));
  };
  return (
    <li>
      <span className="grow">
        <a href={`${datastreamUrl(object.pid, id)}?download`}>{name}</a>
        <small>{joined(purposeOf(id), mimeType, size !== null && sizeText(size))}</small>
        {isCaptions(id) && isPlayed(object) && <CaptionsState object={object} id={id} />}
      </span>
      {!isFixed && (
        <>
          <FileChooser object={object} id={id} replaces={name} onDone={onDone} />
          <Action
            className="small danger"
            aria-label={t('action.remove-named', { name: id })}
            ask={() => ({
              title: t('files.remove-title', { name }),
              consequences: [t('files.remove-text'), KEPT],
              action,
              isDanger: true,
            })}
            write={remove}
          >
            {action}
          </Action>
        </>
      )}
    </li>
  );
}

/** Any file is taken as captions, so this tells what the player makes of it. */
function CaptionsState({ object: { pid, version }, id }: { object: DigitalObject; id: string }) {
  const { data } = useQuery({
    queryKey: ['captions', pid, version],
    queryFn: () => body(api.GET('/api/v1/objects/{pid}/captions', about(pid))),
  });
  const track = data?.items.find((one) => one.id === id);
  if (track?.language)
    return <small>{t('files.captions-in', { language: languageName(track.language) })}</small>;
  return data && <small>{track ? t('files.captions-no-language') : t('files.captions-unread')}</small>;
}

/** Adds a datastream or, with `replaces`, gives it other content. */
function FileChooser({
  object,
  id,
  replaces,
  isOff,
  onDone,
}: Props & { id: string; replaces?: string; isOff?: boolean }) {
  const [progress, setProgress] = useState<number>();
  const action = replaces ? t('files.replace') : t('files.add-action');
  // With the id that it was chosen for: by the time of a retry, the form can offer another.
  const write = useChange(async ({ id, file }: { id: string; file: File }) => {
    const names = { name: file.name, old: replaces };
    const consequences = [
      ...effectsOfWriting(object, id),
      file.size === 0 && t('upload.empty'),
      isOpenToAll(object) && t('files.public'),
      replaces && KEPT,
    ];
    const title = replaces ? t('files.replace-title', names) : t('files.add-title', names);
    if (consequences.some(Boolean) && !(await confirmed({ title, consequences, action }))) return;
    setProgress(0);
    const upload = await transfer(file, {
      onProgress: (sent) => setProgress(sent / (file.size || 1)),
    }).finally(() => setProgress(undefined));
    await api
      .PUT(ROUTE, {
        params: { path: { pid: object.pid, id }, query: { upload } },
        headers: { 'If-Match': tagOf(object) },
      })
      .catch(async (error: unknown) => {
        await discardUpload(upload);
        throw error;
      });
    onDone([t('files.saved', names), ...effectsOfWriting(object, id)].join(' '));
  });
  useUnsaved(progress !== undefined);
  return (
    <>
      <label className="button small" aria-busy={write.isPending || undefined}>
        {replaces ? action : t('files.choose')}
        {replaces && <span className="unseen"> {id}</span>}
        <input
          className="unseen"
          type="file"
          disabled={isOff}
          onChange={({ target }) => {
            if (target.files?.[0] && !write.isPending) write.mutate({ id, file: target.files[0] });
            target.value = '';
          }}
        />
      </label>
      {progress !== undefined && (
        <progress aria-label={t('upload.progress', { path: id })} value={progress} />
      )}
      <Failure error={write.error} onRetry={() => write.variables && write.mutate(write.variables)} />
    </>
  );
}

function AddFile({ object, onDone }: Props) {
  const taken = object.datastreams.map(({ id }) => id);
  const offered = isPlayed(object) ? [freeCaptionsId(object), ...PURPOSES] : PURPOSES;
  const fixed = useFixed(object.pid);
  const free = offered.filter((id) => !taken.includes(id) && !(fixed && id === 'OCTETS'));
  const [chosen, setChosen] = useState<string>();
  const [name, setName] = useState('');
  const purpose = chosen === undefined || taken.includes(chosen) ? (free[0] ?? '') : chosen;
  const id = purpose || name.trim();
  const isFit = /^[A-Za-z_][\w.-]{0,63}$/.test(id) && ![...taken, ...ELSEWHERE].includes(id);
  const options = [
    ...free.map((one): Option => [one, purposeOf(one)]),
    ['', t('field.other')] satisfies Option,
  ];
  const hint = t('files.id-hint');
  const added = (words: string) => {
    setName('');
    onDone(words);
  };
  return (
    <section className="panel">
      <h2>{t('files.add')}</h2>
      <div className="row">
        <Field label={t('files.purpose')} hint={isCaptions(purpose) ? t('files.captions-hint') : undefined}>
          {(ids) => (
            <select {...ids} value={purpose} onChange={({ target }) => setChosen(target.value)}>
              <Options options={options} value={purpose} />
            </select>
          )}
        </Field>
        {!purpose && (
          <Field label={t('files.id')} {...(id && !isFit ? { fault: hint } : { hint })}>
            {(ids) => <input {...ids} value={name} onChange={({ target }) => setName(target.value)} />}
          </Field>
        )}
      </div>
      <FileChooser object={object} id={id} isOff={!isFit} onDone={added} />
    </section>
  );
}
