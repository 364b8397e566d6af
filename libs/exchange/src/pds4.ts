import { tag, xmlDocument, type XmlNode, XSI } from '@scrinium/metadata';
import type { Datastream, ObjectRecord } from '@scrinium/model';

const NAMESPACE = 'http://pds.nasa.gov/pds4/pds/v1';

export interface Pds4Product {
  repository: string;
  record: ObjectRecord;
  version: number;
  files: (Datastream & { address: string })[];
}

const cut = (text: string): string =>
  Array.from(text.replace(/\s+/g, ' ').trim()).slice(0, 255).join('').trim();
const lidPart = (text: string): string => text.toLowerCase().replace(/[^a-z0-9._-]/g, '_');

/** A `Product_External` label, of PDS4's information model 1.26. */
export function writePds4Label({ repository, record, version, files }: Pds4Product): string {
  const { pid, label } = record;
  const identification = tag('Identification_Area', [
    tag(
      'logical_identifier',
      ['urn', 'scrinium', ...[repository.slice(0, 150), ...pid.split(':')].map(lidPart)].join(':'),
    ),
    tag('version_id', `${version}.0`),
    tag('title', cut(label) || pid),
    tag('information_model_version', '1.26.0.0'),
    tag('product_class', 'Product_External'),
    tag('Alias_List', [tag('Alias', [tag('alternate_id', pid)])]),
  ]);
  return xmlDocument(
    tag('Product_External', [identification, ...files.map(fileArea)]),
    `xmlns="${NAMESPACE}" ${XSI} xsi:schemaLocation="${NAMESPACE} https://pds.nasa.gov/pds4/pds/v1/PDS4_PDS_1Q00.xsd"`,
  );
}

function fileArea(file: Pds4Product['files'][number]): XmlNode {
  const {
    id,
    filename = id,
    size = 0,
    digest = '',
    checksums = [],
    mimeType,
    pronom,
    lastModified,
    address,
  } = file;
  const bytes = (name: string, value: number) => tag(name, String(value), { unit: 'byte' });
  return tag('File_Area_External', [
    tag('File', [
      tag('file_name', pdsFileName(filename)),
      tag('creation_date_time', lastModified),
      bytes('file_size', size),
      tag('md5_checksum', checksums.find((checksum) => checksum.startsWith('md5:'))?.slice(4)),
      tag('comment', digest),
      tag('file_URL', address.length <= 255 ? address : undefined),
    ]),
    tag('Encoded_External', [
      tag('name', cut(filename) || id),
      bytes('offset', 0),
      tag('encoding_standard_id', mimeType),
      tag('description', `The datastream ${id}${pronom ? `, of the format ${pronom} in PRONOM` : ''}.`),
    ]),
  ]);
}

/** PDS4 allows only ASCII letters, digits and a few marks, and demands an extension. */
function pdsFileName(name: string): string {
  const plain = (text: string) =>
    text
      .normalize('NFD')
      .replace(/\p{M}/gu, '')
      .replace(/[^\w.-]+/g, '_')
      .slice(0, 120)
      .replace(/^[._-]+|[._-]+$/g, '');
  const dot = name.lastIndexOf('.');
  const [stem, extension] = dot > 0 ? [name.slice(0, dot), name.slice(dot + 1)] : [name, ''];
  return `${plain(stem) || 'file'}.${plain(extension) || 'dat'}`;
}
