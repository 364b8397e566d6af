import { pidsMentioned, RECORD_IDS, withoutOwnIdentifiers } from '@scrinium/metadata';
import {
  baseId,
  CONTENTS_ID,
  DamagedCopy,
  type Datastream,
  demandSound,
  hexOf,
  ignoreMissing,
  MAX_CONTENTS_BYTES,
  type ObjectRecord,
  type StoredObject,
} from '@scrinium/model';
import { contentOf, type Source } from '@scrinium/ocfl';
import type { Intake } from '../../platform/staging.js';
import { type Loader, namingDamage } from '../archive/loader.js';
import type { Draft } from '../writes/draft.js';
import { recordDatastreamOf, recordJson } from '../writes/records.js';
import type { NewDatastream } from '../writes/stored-form.js';
import { contentsFor } from './edition-contents.js';

/** These tell of the earlier edition's own past. */
const LEFT_BEHIND = ['AUDIT', 'BAG-TAGS', 'DELIVERY-REPORT'];

export const copiedFilesOf = ({ datastreams }: ObjectRecord): Datastream[] =>
  datastreams.filter(({ id, state }) => state !== 'Deleted' && !LEFT_BEHIND.includes(baseId(id)));

/** Those that the copy must read. All others are streamed. */
const isReadWhole = ({ id, size = 0 }: Datastream): boolean =>
  [...RECORD_IDS, 'RIGHTS', 'IIIF-MANIFEST'].includes(id) ||
  (id === CONTENTS_ID && size <= MAX_CONTENTS_BYTES);

const holding = (bytes: Buffer) => ({ size: bytes.length, content: contentOf(bytes), checksums: undefined });

/** Copies the datastreams for one new edition. Each copy is checked against its digest. */
export class EditionFiles {
  private readonly staged = new Map<string, Source>();

  constructor(
    private readonly loader: Loader,
    private readonly intake: Intake,
    private readonly onCopied: (bytes: number) => void,
  ) {}

  /** The slow part, which can be done before any lock is taken. */
  async stage(object: StoredObject): Promise<void> {
    for (const file of copiedFilesOf(object.record))
      if (file.digest !== undefined && !isReadWhole(file)) await this.stageOne(object, file, file.digest);
  }

  /** `pids` has the new PID of each object that is copied. */
  async copy(object: StoredObject, draft: Draft, pids: Map<string, string>): Promise<void> {
    for (const file of copiedFilesOf(object.record)) {
      const { digest } = file;
      if (digest === undefined) draft.put(file);
      else if (isReadWhole(file)) {
        const bytes = await namingDamage(object.record.pid, this.loader.datastream(object, file.id, digest));
        const adapted = await adapt(object.record, file, bytes, pids);
        if (adapted) draft.put(adapted);
      } else {
        const source = await this.stageOne(object, file, digest);
        draft.put({ ...file, content: { digest: hexOf(digest), source } });
      }
    }
  }

  private async stageOne(object: StoredObject, file: Datastream, digest: string): Promise<Source> {
    const { pid } = object.record;
    // Storage takes a staged file away, so two objects cannot share one.
    const key = `${pid} ${digest}`;
    const known = this.staged.get(key);
    if (known) return known;
    demandSound(object, file);
    const opened = await ignoreMissing(this.loader.root.storage.open(object.paths[digest] ?? ''));
    if (!opened) throw new DamagedCopy(pid, `${file.id} is missing`);
    let counted = 0;
    const staged = await this.intake.stage(opened.stream, (size) => {
      this.onCopied(size - counted);
      counted = size;
    });
    if (staged.digest !== hexOf(digest)) throw new DamagedCopy(pid, `${file.id} does not match its digest`);
    this.staged.set(key, { file: staged.file });
    return { file: staged.file };
  }
}

/** A datastream without what holds only for the earlier edition. Undefined if nothing of it is left. */
async function adapt(
  record: ObjectRecord,
  file: Datastream,
  bytes: Buffer,
  pids: Map<string, string>,
): Promise<NewDatastream | undefined> {
  const { id } = file;
  const unchanged = { ...file, content: contentOf(bytes) };
  if (id === CONTENTS_ID) {
    const contents = contentsFor(bytes, pids);
    return contents ? { ...file, ...holding(contents) } : unchanged;
  }
  // It would show the earlier edition's pages.
  if (id === 'IIIF-MANIFEST')
    return [...pidsMentioned(bytes.toString())].some((pid) => pids.has(pid)) ? undefined : unchanged;
  if (!RECORD_IDS.includes(id)) return unchanged;
  const json = recordJson(id, bytes);
  const cleaned = await withoutOwnIdentifiers(json, record.pid);
  if (cleaned === json) return unchanged;
  if (id === 'JSON-LD') return { ...file, ...holding(cleaned) };
  // XML is never rewritten. As with any edit of its fields, the record goes on in JSON-LD.
  return recordDatastreamOf(record, false)?.id === id
    ? { id: 'JSON-LD', state: 'Active', mimeType: 'application/ld+json', ...holding(cleaned) }
    : undefined;
}
