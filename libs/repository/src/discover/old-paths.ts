import { isPid } from '@scrinium/model';

/** What a path of Islandora 7 or DSpace asks for. `ids` are the ways to read the id of its object at the source. */
export type OldPath =
  | { asks: 'object'; ids: string[] }
  | { asks: 'datastream'; ids: string[]; datastream: string; download: boolean }
  | { asks: 'bitstream'; ids: string[]; names: string[]; sequence: string | undefined };

const MAX_LENGTH = 4096;

const ISLANDORA_DATASTREAM =
  /^\/islandora\/object\/([^/]+)\/datastream\/([^/]+)(?:\/(view|download)(?:\/.*)?)?$/s;
const ISLANDORA_OBJECT = /^\/islandora\/object\/([^/]+)(?:\/(?!datastream(?:\/|$)).*)?$/s;

const dspace = (pattern: string) => new RegExp(`^(?:/xmlui|/jspui)?/${pattern}$`, 's');
const HANDLE = '(?<handle>[^/]+/[^/]+)';
const DSPACE_OBJECT = dspace(`handle/${HANDLE}(?:/.*)?`);
const DSPACE_BITSTREAMS = [
  dspace(`(?:bitstream/handle|html)/${HANDLE}/(?<name>.+)`),
  dspace(`bitstream/${HANDLE}/(?<sequence>-?\\d+)/(?<name>.+)`),
];

/** Takes a path with its query, as it stands in a URL. */
export function parseOldPath(address: string): OldPath | undefined {
  if (address.length > MAX_LENGTH) return undefined;
  const [encoded = '', query = ''] = address.split(/\?(.*)/s);
  // Tomcat adds the session to the links of a visitor without cookies.
  const path = decoded(encoded.replace(/;jsessionid=[^/]*$/i, '').replace(/\/$/, ''));
  return path === undefined ? undefined : (islandoraPath(path) ?? dspacePath(path, query));
}

function islandoraPath(path: string): OldPath | undefined {
  const [, pid, datastream, verb] = ISLANDORA_DATASTREAM.exec(path) ?? ISLANDORA_OBJECT.exec(path) ?? [];
  if (pid === undefined) return undefined;
  // Islandora decodes the PID once more, so links with "%253A" worked too.
  const ids = [...new Set([pid, decoded(pid) ?? pid])].filter(isPid);
  return datastream === undefined
    ? { asks: 'object', ids }
    : { asks: 'datastream', ids, datastream, download: verb === 'download' };
}

function dspacePath(path: string, query: string): OldPath | undefined {
  const { handle, name, sequence } =
    [DSPACE_OBJECT, ...DSPACE_BITSTREAMS].map((form) => form.exec(path)?.groups).find(Boolean) ?? {};
  if (handle === undefined) return undefined;
  const ids = [`hdl:${handle}`];
  if (name === undefined) return { asks: 'object', ids };
  // A link may have "+" for a space, and an export may have decomposed a file's name.
  const names = [name, name.replaceAll('+', ' ')].flatMap((one) => [
    one,
    one.normalize('NFC'),
    one.normalize('NFD'),
  ]);
  return {
    asks: 'bitstream',
    ids,
    names: [...new Set(names)],
    sequence: sequence ?? new URLSearchParams(query).get('sequence') ?? undefined,
  };
}

function decoded(text: string): string | undefined {
  try {
    return decodeURIComponent(text);
  } catch {
    return undefined;
  }
}
