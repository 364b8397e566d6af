import { writeRightsXml } from '@scrinium/metadata';
import {
  type Datastream,
  datastreamPath,
  hexOf,
  OBJECT_FILE,
  type ObjectRecord,
  type Rule,
  serializeObjectRecord,
} from '@scrinium/model';
import { type Content, contentOf, type Source } from '@scrinium/ocfl';

/** A datastream to write. It has `content` and `size`, or `url`. Label and state stay unless given. */
export interface NewDatastream
  extends
    Pick<
      Datastream,
      | 'id'
      | 'mimeType'
      | 'charset'
      | 'pronom'
      | 'checksums'
      | 'size'
      | 'url'
      | 'filename'
      | 'path'
      | 'fedora'
      | 'recognised'
    >,
    Partial<Pick<Datastream, 'label' | 'state'>> {
  content?: Content;
}

/** The logical files of a version. `sources` has the bytes that the object does not hold yet, by their digests. */
export function filesOf(record: ObjectRecord, sources: Map<string, Source>): Map<string, Content> {
  const files = new Map([[OBJECT_FILE, contentOf(serializeObjectRecord(record))]]);
  for (const { id, digest } of record.datastreams) {
    if (digest) files.set(datastreamPath(id), { digest: hexOf(digest), source: sources.get(hexOf(digest)) });
  }
  return files;
}

export function rightsDatastream(rules: Rule[]): NewDatastream & { content: Required<Content> } {
  const bytes = Buffer.from(writeRightsXml(rules));
  return {
    id: 'RIGHTS',
    mimeType: 'text/xml',
    size: bytes.length,
    content: { ...contentOf(bytes), source: bytes },
  };
}
