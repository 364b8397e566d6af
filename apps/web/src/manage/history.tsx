import { queryOptions, useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { api, body, type DigitalObject, everyItem, type Schemas, tagOf } from '../api/client';
import { queryClient } from '../api/queries';
import { joined, listText, timeText } from '../language/formats';
import { t } from '../language/messages';
import { Action } from '../parts/buttons';
import type { Question } from '../parts/confirm';
import { Loaded, Success } from '../parts/notices';
import { versionWords } from '../preserve/version-words';
import { datastreamUrl } from '../site';
import { effectsOfWriting, purposeOf } from './datastreams';

type Datastream = Schemas['Datastream'];

/** They say who may read, or what happened. The server never restores them. */
const NOT_RESTORED = ['RIGHTS', 'POLICY', 'AUDIT'];
const RESTORE = t('history.restore');
const AS_NEW_VERSION = t('history.as-new');

const versionQuery = (pid: string, version: number) =>
  queryOptions({
    queryKey: ['version', pid, version],
    queryFn: () =>
      body(api.GET('/api/v1/objects/{pid}/versions/{version}', { params: { path: { pid, version } } })),
  });

const nameOf = ({ id, filename }: Datastream): string => filename ?? purposeOf(id);
const restorable = (datastreams: Datastream[]) => datastreams.filter(({ id }) => !NOT_RESTORED.includes(id));
const isIn = (datastreams: Datastream[], { id, digest, url }: Datastream): boolean =>
  datastreams.some((one) => one.id === id && one.digest === digest && one.url === url);

/** Bringing a private file of a published object back as Active would publish it. */
function mayRestore({ datastreams, permissions, state }: DigitalObject, file: Datastream): boolean {
  if (!permissions.edit || NOT_RESTORED.includes(file.id) || isIn(datastreams, file)) return false;
  const isPrivate = datastreams.some(({ id, state: now }) => id === file.id && now !== 'Active');
  return permissions.publish || state !== 'Active' || !isPrivate || file.state !== 'Active';
}

const publicWords = (object: DigitalObject) => object.public && t('history.public');

async function restoreQuestion(object: DigitalObject, version: number): Promise<Question> {
  const then = await queryClient.query(versionQuery(object.pid, version));
  const back = restorable(then.datastreams).filter((one) => !isIn(object.datastreams, one));
  const gone = restorable(object.datastreams).filter(
    ({ id }) => !then.datastreams.some((one) => one.id === id),
  );
  return {
    title: t('history.restore-title', { version }),
    consequences: [
      back.length > 0 && t('history.back', { names: listText(back.map(nameOf)) }),
      gone.length > 0 && t('history.gone', { names: listText(gone.map(nameOf)) }),
      then.label !== object.label && t('history.label', { label: then.label }),
      t('history.rest'),
      publicWords(object),
      AS_NEW_VERSION,
    ],
    action: RESTORE,
  };
}

interface Props {
  object: DigitalObject;
  version: number;
  restore: (version: number, file?: Datastream) => Promise<void>;
}

export function History({ object }: { object: DigitalObject }) {
  const { pid } = object;
  const [done, setDone] = useState<string>();
  const query = useQuery({
    queryKey: ['versions', pid],
    queryFn: () =>
      everyItem((page) =>
        api.GET('/api/v1/objects/{pid}/versions', { params: { path: { pid }, query: page } }),
      ),
  });
  const restore: Props['restore'] = async (version, file) => {
    await api.POST('/api/v1/objects/{pid}/versions/{version}/restore', {
      params: { path: { pid, version }, query: { datastream: file?.id } },
      headers: { 'If-Match': tagOf(object) },
    });
    setDone(
      file ? t('history.file-restored', { name: nameOf(file), version }) : t('history.restored', { version }),
    );
  };
  return (
    <section className="panel">
      {object.permissions.edit && <p className="muted">{t('history.intro')}</p>}
      <Loaded query={query}>
        {(versions) => (
          <ul className="lines">
            {versions.toReversed().map(({ version, message, author, created }) => (
              <li key={version}>
                <div className="grow">
                  <b>{version}.</b> <bdi>{versionWords(message)}</bdi>
                  <small>{joined(author, timeText(created))}</small>
                  <Contents object={object} version={version} restore={restore} />
                </div>
                {version === object.version ? (
                  <span className="badge">{t('history.current')}</span>
                ) : (
                  object.permissions.edit && (
                    <Action
                      className="small"
                      aria-label={t('history.restore-named', { version })}
                      ask={() => restoreQuestion(object, version)}
                      write={() => restore(version)}
                    >
                      {RESTORE}
                    </Action>
                  )
                )}
              </li>
            ))}
          </ul>
        )}
      </Loaded>
      <Success isFloating>{done}</Success>
    </section>
  );
}

function Contents({ object, version, restore }: Props) {
  const [enabled, setEnabled] = useState(false);
  const query = useQuery({ ...versionQuery(object.pid, version), enabled });
  const line = (file: Datastream) => {
    const title = t('history.restore-file', { name: nameOf(file), version });
    const consequences = [...effectsOfWriting(object, file.id), publicWords(object), AS_NEW_VERSION];
    return (
      <li key={file.id} className="actions">
        <a href={`${datastreamUrl(object.pid, file.id)}?version=${version}&download`}>{nameOf(file)}</a>
        {mayRestore(object, file) && (
          <Action
            className="small"
            aria-label={title}
            ask={() => ({ title: `${title}?`, consequences, action: RESTORE })}
            write={() => restore(version, file)}
          >
            {t('history.restore-alone')}
          </Action>
        )}
      </li>
    );
  };
  return (
    <details onToggle={() => setEnabled(true)}>
      <summary>{t('history.contents')}</summary>
      {enabled && (
        <Loaded query={query}>
          {({ label, datastreams }) => (
            <ul className="held">
              <li>
                <q dir="auto" lang="">
                  {label}
                </q>
              </li>
              {datastreams.map(line)}
            </ul>
          )}
        </Loaded>
      )}
    </details>
  );
}
