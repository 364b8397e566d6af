import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { Link } from 'react-router';
import { about, api, body, type DigitalObject, type Schemas, tagOf } from '../api/client';
import { useChange } from '../api/queries';
import { Standing } from '../parts/cards';
import { Copyable } from '../parts/copy';
import { useTitle } from '../parts/layout';
import { WithObject } from '../parts/missing';
import { Failure, Loaded } from '../parts/notices';
import { modelName, sizeText } from '../parts/words';
import { Preservation } from '../preserve/preservation';
import { datastreamUrl, inUrl, managePath, objectUrl, site } from '../site';
import { Description } from './description';
import { Text } from './text';
import { Viewer } from './viewer';

const FORMATS = Object.entries({
  'json-ld': 'JSON-LD',
  dc: 'Dublin Core',
  datacite: 'DataCite',
  'schema.org': 'schema.org',
});
/** These describe the object or steer it, and are no part of its content. */
const NOT_FILES = [
  'JSON-LD',
  'JSON-LD-PRIVATE',
  'DC',
  'MODS',
  'UWMETADATA',
  'RIGHTS',
  'ANNOTATIONS',
  'IIIF-MANIFEST',
  'LINK',
  'AUDIT',
  'POLICY',
  'BAG-TAGS',
];

export function DetailPage() {
  return <WithObject>{(object) => <Detail key={object.pid} object={object} />}</WithObject>;
}

function Detail({ object }: { object: DigitalObject }) {
  const { pid, label, model, permissions } = object;
  useTitle(label);
  const query = useQuery({
    queryKey: ['description', pid],
    queryFn: () => body(api.GET('/api/v1/objects/{pid}/description', about(pid))),
  });
  const [title] = query.data?.titles ?? [];
  const byline = [
    ...(query.data?.people ?? []).slice(0, 3).map(({ name }) => name),
    query.data?.date?.slice(0, 4),
  ]
    .filter(Boolean)
    .join(' · ');
  return (
    <article>
      {object.state === 'Inactive' && <DraftNotice object={object} />}
      <div className="heading top">
        <div>
          <p className="facts">
            {modelName(model)} <Standing object={object} />
          </p>
          <h1 dir="auto" lang={title?.language}>
            {title?.value ?? label}
          </h1>
          {byline && <p className="lead">{byline}</p>}
        </div>
        {permissions.manage && (
          <Link className="button" to={managePath(pid)}>
            Edit
          </Link>
        )}
      </div>
      <Viewer object={object} />
      <Loaded query={query}>
        {(description) => (
          <div className="with-side">
            <div>
              <Description object={object} description={description} />
              <FullText object={object} />
              <Fold title="Preservation">
                <Preservation object={object} />
              </Fold>
            </div>
            <div className="side">
              <Downloads object={object} />
              <section>
                <h2>Cite</h2>
                <Copyable label="the citation" text={description.citation} isProse />
              </section>
              <Addresses object={object} description={description} />
            </div>
          </div>
        )}
      </Loaded>
    </article>
  );
}

function DraftNotice({ object }: { object: DigitalObject }) {
  const publish = useChange(() =>
    api.PATCH('/api/v1/objects/{pid}', { ...about(object.pid, tagOf(object)), body: { state: 'Active' } }),
  );
  return (
    <>
      <div className="notice heading">
        <p>This is a draft. Only its owner and administrators see it.</p>
        <button className="primary" onClick={() => publish.mutate()}>
          Publish
        </button>
      </div>
      <Failure error={publish.error} />
    </>
  );
}

/** What it holds is loaded when it is opened. */
function Fold({ title, children }: { title: string; children: ReactNode }) {
  const [isOpen, setOpen] = useState(false);
  return (
    <details className="fold" onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
      <summary>{title}</summary>
      {isOpen && children}
    </details>
  );
}

function FullText({ object: { pid, datastreams, derivatives } }: { object: DigitalObject }) {
  return (
    datastreams.some(
      ({ id, mimeType }) =>
        id === 'FULLTEXT' ||
        (id === 'OCTETS' && mimeType === 'application/pdf' && derivatives?.state !== 'failed'),
    ) && (
      <Fold title="Read as plain text">
        <Text pid={pid} />
      </Fold>
    )
  );
}

function Downloads({ object: { pid, datastreams } }: { object: DigitalObject }) {
  const files = datastreams.filter(({ id }) => !NOT_FILES.includes(id.replace(/\.\d+$/, '')));
  return (
    files.length > 0 && (
      <section>
        <h2>Download</h2>
        {files.map(({ id, filename, label, mimeType, size, digest, technical, damaged }) => (
          <div key={id} className="download">
            <a href={`${datastreamUrl(pid, id)}?download`}>{filename ?? (label || id)}</a>
            <small>
              {[
                damaged && 'Damaged, so it cannot be downloaded',
                id === 'WEBVERSION' && 'Web version',
                mimeType,
                size !== null && sizeText(size),
                technical?.unit === 'px' && `${technical.width ?? 0} × ${technical.height ?? 0}`,
              ]
                .filter(Boolean)
                .join(' · ')}
            </small>
            {digest && (
              <details>
                <summary>SHA-512 checksum</summary>
                <Copyable label={`the checksum of ${filename ?? id}`} text={digest.replace(/^sha512:/, '')} />
              </details>
            )}
          </div>
        ))}
      </section>
    )
  );
}

function Addresses({
  object: { pid, iiif, disseminators },
  description,
}: {
  object: DigitalObject;
  description: Schemas['Description'];
}) {
  const addresses = {
    Embed: `<iframe src="${site.publicUrl}/embed/${inUrl(pid)}" title="${pid}" width="800" height="600" allowfullscreen></iframe>`,
    'IIIF manifest': iiif.manifest,
    'IIIF image': iiif.image && `${iiif.image}/info.json`,
    ...Object.fromEntries(disseminators.map(({ name, url }) => [name, url])),
  };
  return (
    <section>
      <h2>Link</h2>
      <Copyable label="the persistent link" text={description.url} />
      <details className="fold">
        <summary>Embed, IIIF and other URLs</summary>
        {Object.entries(addresses).map(
          ([name, text]) =>
            text && (
              <div key={name}>
                <small>{name}</small>
                <Copyable label={name} text={text} />
              </div>
            ),
        )}
      </details>
      <p className="actions">
        {FORMATS.map(([format, name]) => (
          <a key={format} href={objectUrl(pid, `metadata/${format}`)}>
            <small>{name}</small>
          </a>
        ))}
      </p>
    </section>
  );
}
