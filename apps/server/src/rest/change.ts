import { type Account, findDatastream, type StoredObject } from '@scrinium/model';
import { type Change, tagOfDigest } from '@scrinium/repository';
import { mayWrite, type Validators } from '../http/conditions.js';
import type { Request } from '../http/exchange.js';
import { isTagOfVersion } from './object-json.js';
import type { ChangeQuery } from './schemas.js';

/** The change that a request to `/objects/:pid/…` asks for. Only for routes that need a signed-in caller. */
export function changeOf(request: Request, { message }: ChangeQuery): Change {
  const { pid, id } = request.params as { pid: string; id?: string };
  return {
    caller: request.caller as Account,
    pid,
    message,
    precondition: (object) =>
      mayWrite(request, id === undefined ? ofObject(object) : ofDatastream(request, object, id)),
  };
}

function ofObject(object: StoredObject): Validators {
  return {
    isCurrent: (tag) => isTagOfVersion(tag, object),
    lastModified: object.record.lastModified,
  };
}

/** A datastream answers to its own ETag and to its object's, which also serves for adding one. */
function ofDatastream({ headers }: Request, object: StoredObject, id: string): Validators {
  const datastream = findDatastream(object.record, id);
  if (!datastream && [headers['if-match'], headers['if-none-match']].includes('*')) {
    return { isCurrent: undefined, lastModified: undefined };
  }
  const own = datastream?.digest && tagOfDigest(datastream.digest);
  return {
    isCurrent: (tag) => tag === own || isTagOfVersion(tag, object),
    lastModified: datastream?.lastModified,
  };
}
