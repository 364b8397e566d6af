import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { api, body, type DigitalObject, everyItem, tagOf } from '../api/client';
import { useChange } from '../api/queries';
import { Loaded, Outcome } from '../parts/notices';
import { timeText } from '../parts/words';
import { datastreamUrl } from '../site';

export function History({ object }: { object: DigitalObject }) {
  const { pid } = object;
  const query = useQuery({
    queryKey: ['versions', pid],
    queryFn: () =>
      everyItem((page) =>
        api.GET('/api/v1/objects/{pid}/versions', { params: { path: { pid }, query: page } }),
      ),
  });
  const restore = useChange((version: number) =>
    api.POST('/api/v1/objects/{pid}/versions/{version}/restore', {
      params: { path: { pid, version } },
      headers: { 'If-Match': tagOf(object) },
    }),
  );
  return (
    <section className="panel">
      <p className="muted">
        Restoring brings back a version's files and description as a new version. Access, state and members
        stay as they are now.
      </p>
      <Outcome of={restore} done={`Version ${restore.variables ?? ''} is restored.`} />
      <Loaded query={query}>
        {(versions) => (
          <ul className="lines">
            {versions.toReversed().map(({ version, message, author, created }) => (
              <li key={version}>
                <div className="grow">
                  <b>{version}.</b> {message}
                  <small>
                    {author} · {timeText(created)}
                  </small>
                  <Contents pid={pid} version={version} />
                </div>
                {version === object.version ? (
                  <span className="badge">Current</span>
                ) : (
                  <button
                    className="small"
                    aria-label={`Restore version ${version}`}
                    disabled={restore.isPending}
                    onClick={() => restore.mutate(version)}
                  >
                    Restore
                  </button>
                )}
              </li>
            ))}
          </ul>
        )}
      </Loaded>
    </section>
  );
}

function Contents({ pid, version }: { pid: string; version: number }) {
  const [enabled, setEnabled] = useState(false);
  const query = useQuery({
    queryKey: ['version', pid, version],
    enabled,
    queryFn: () =>
      body(api.GET('/api/v1/objects/{pid}/versions/{version}', { params: { path: { pid, version } } })),
  });
  return (
    <details onToggle={() => setEnabled(true)}>
      <summary>What it held</summary>
      {enabled && (
        <Loaded query={query}>
          {({ label, datastreams }) => (
            <p className="actions">
              “{label}”
              {datastreams.map(({ id, filename }) => (
                <a key={id} href={`${datastreamUrl(pid, id)}?version=${version}&download`}>
                  {filename ?? id}
                </a>
              ))}
            </p>
          )}
        </Loaded>
      )}
    </details>
  );
}
