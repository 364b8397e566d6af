import { type DublinCore, dublinCoreOf, readRecord } from '@scrinium/metadata';
import { findDatastream, type StoredObject } from '@scrinium/model';
import { type Loader, naming, STORED_LIMITS } from '../archive/loader.js';

/** An object's description as all who see the object may read it. */
export async function publicDublinCore(loader: Loader, object: StoredObject): Promise<DublinCore> {
  const { pid, label } = object.record;
  const stored = findDatastream(object.record, 'JSON-LD');
  if (stored?.state !== 'Active') return dublinCoreOf({}, label);
  const bytes = await naming(pid, loader.datastream(object, stored.id, stored.digest));
  return dublinCoreOf(readRecord(bytes, STORED_LIMITS).record, label);
}
