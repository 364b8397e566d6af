import type { DigitalObject, Schemas } from '../api/client';
import { useLineage } from '../api/queries';
import { joined, sizeText } from '../language/formats';
import { t } from '../language/messages';
import { Copyable } from '../parts/copy';
import { tokenInAddress, withoutSharePrefix } from '../share-token';
import { datastreamUrl, inUrl, objectUrl, site } from '../site';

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
  'DELIVERY-REPORT',
];

export function Downloads({ object: { pid, model, permissions, datastreams } }: { object: DigitalObject }) {
  const files = datastreams.filter(({ id }) => !NOT_FILES.includes(id.replace(/\.\d+$/, '')));
  const hasZip = useLineage(model).data?.includes('Container') === true && permissions.readContent;
  return (
    (hasZip || files.length > 0) && (
      <section>
        <h2>{t('detail.download')}</h2>
        {hasZip && (
          <div className="download">
            <a href={objectUrl(pid, 'zip')} rel="nofollow">
              {t('tree.zip')}
            </a>
          </div>
        )}
        {files.map(({ id, filename, label, mimeType, size, digest, technical, damaged }) => (
          <div key={id} className="download">
            <a href={`${datastreamUrl(pid, id)}?download`}>{filename ?? (label || id)}</a>
            <small>
              {joined(
                damaged && t('detail.damaged'),
                id === 'WEBVERSION' && t('datastream.WEBVERSION'),
                mimeType,
                size !== null && sizeText(size),
                technical?.unit === 'px' && `${technical.width ?? 0} × ${technical.height ?? 0}`,
              )}
            </small>
            {digest && (
              <details>
                <summary>{t('detail.checksum')}</summary>
                <Copyable
                  label={`${t('detail.checksum')}, ${filename ?? id}`}
                  text={digest.replace(/^sha512:/, '')}
                />
              </details>
            )}
          </div>
        ))}
      </section>
    )
  );
}

export function Addresses({
  object: { pid, iiif, disseminators },
  description,
}: {
  object: DigitalObject;
  description: Schemas['Description'];
}) {
  const share = tokenInAddress();
  const query = share ? `?${new URLSearchParams({ share })}` : '';
  const addresses = [
    [
      t('detail.embed'),
      `<iframe src="${site.publicUrl}/embed/${inUrl(pid)}${query}" title="${pid}" width="100%" height="600" allowfullscreen></iframe>`,
    ],
    [t('detail.manifest'), iiif.manifest],
    [t('detail.image'), iiif.image && `${iiif.image}/info.json`],
    ...disseminators.map(({ name, url }) => [name, url]),
  ];
  return (
    <section>
      <h2>{t('detail.link')}</h2>
      <Copyable label={t('detail.persistent-link')} text={description.url} />
      <details className="fold">
        <summary>{t('detail.addresses')}</summary>
        {share && <p className="notice">{t('links.in-addresses')}</p>}
        {addresses.map(
          ([name = '', text]) =>
            text && (
              <div key={name}>
                <small>{name}</small>
                <Copyable label={name} text={share ? text : withoutSharePrefix(text)} />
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
