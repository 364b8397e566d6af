import { isPid, isRecord } from '@scrinium/model';
import type { Annotation } from '../annotations.js';
import type { IiifDescription } from './description.js';
import { notesOn } from './manifest.js';

type Json = Record<string, unknown>;

/** Where a PID stands in the URLs of Scrinium, PHAIDRA and Fedora. The host is ignored, as repositories move. */
const PID_IN_URL =
  /(?:\/(?:iiif(?:\/[23])?|objects?|get)\/|[?&](?:IIIF|FIF)=\/?)([\w.-]+(?::|%3A)[\w.~%-]+)/gi;

function pidsInText(text: string): string[] {
  return [...text.matchAll(PID_IN_URL)].flatMap(([, found = '']) => {
    const pid = found
      .replace(/%3A/i, ':')
      .replace(/%3B\d+$/i, '')
      .replaceAll('%25', '%');
    // PHAIDRA names a picture o:1.tif, or o:1_DATASTREAM.tif.
    return [pid, pid.replace(/\.tif$/, ''), pid.replace(/_.*\.tif$/, '')].filter(isPid);
  });
}

/** The objects whose URLs appear anywhere in this JSON. */
export function pidsMentioned(json: unknown): Set<string> {
  return new Set(pidsInText(JSON.stringify(json)));
}

const idOf = (node: Json): string => String(node.id ?? node['@id']);
const isCanvas = (node: Json): boolean =>
  /^(sc:)?Canvas$/.test(String(node.type ?? node['@type'])) && ('items' in node || 'images' in node);

/** Takes out the canvases that show one of these objects, and whatever else points to them. */
export function withoutObjects(manifest: Json, closed: Set<string>): Json {
  if (closed.size === 0) return manifest;
  const dropped = new Set<string>();
  const withoutCanvases = prune(manifest, (node) => {
    const isClosed =
      isRecord(node) && isCanvas(node) && [...pidsMentioned(node)].some((pid) => closed.has(pid));
    if (isClosed) dropped.add(idOf(node));
    return isClosed;
  });
  const isClosedUrl = (value: unknown): boolean =>
    typeof value === 'string' &&
    (dropped.has(value.replace(/#.*/, '')) || pidsInText(value).some((pid) => closed.has(pid)));
  return prune(
    withoutCanvases,
    (node) => isClosedUrl(node) || (isRecord(node) && Object.values(node).some(isClosedUrl)),
  );
}

function prune(json: Json, isUnwanted: (node: unknown) => boolean): Json {
  const kept = (node: unknown): unknown[] => {
    if (isUnwanted(node)) return [];
    if (Array.isArray(node)) return [node.flatMap(kept)];
    if (!isRecord(node)) return [node];
    const rest = prune(node, isUnwanted);
    // A range's label can reveal what its removed canvases showed.
    return ['items', 'canvases'].some((key) => isFilled(node[key]) && !isFilled(rest[key])) ? [] : [rest];
  };
  return Object.fromEntries(
    Object.entries(json).flatMap(([key, value]) => kept(value).map((one) => [key, one])),
  );
}

const isFilled = (list: unknown): boolean => Array.isArray(list) && list.length > 0;

/** A stored manifest with our id, today's description, and the annotations on its canvases. */
export function refreshManifest(
  stored: Json,
  id: string,
  description: IiifDescription,
  annotations: Annotation[],
): Json {
  if ('sequences' in stored) {
    // Presentation 2 has plain values in place of language maps.
    const plain = (map: Record<string, string[]> | undefined) => map && Object.values(map).flat();
    const { label, summary, metadata, requiredStatement, rights } = description;
    const rows = metadata.map((row) => ({
      label: row.label.en[0],
      value: plain(row.value),
    }));
    const refreshed = {
      label: plain(label)?.[0],
      description: plain(summary),
      attribution: plain(requiredStatement?.value),
    };
    return {
      ...stored,
      '@id': id,
      ...refreshed,
      metadata: rows,
      license: rights,
    };
  }
  const items = (Array.isArray(stored.items) ? stored.items : []).map((canvas: unknown, at) => {
    const notes = annotations.filter(({ page }) => page === at + 1);
    if (
      notes.length === 0 ||
      !isRecord(canvas) ||
      typeof canvas.width !== 'number' ||
      typeof canvas.height !== 'number'
    )
      return canvas;
    const page = notesOn(idOf(canvas), { width: canvas.width, height: canvas.height }, notes);
    return {
      ...canvas,
      annotations: [canvas.annotations ?? [], page].flat(),
    };
  });
  return { ...stored, id, ...description, items };
}
