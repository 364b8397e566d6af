import { Readable } from 'node:stream';

/**
 * A source that is held in memory, for ids that no FOXML can have. Each id has `files`, whose values are
 * a text or `{ content, ...facts }`, and may have an `interpretation` and the facts of a version.
 */
export function sourceOf(objects, place = 'memory') {
  const read = async (id, { files = {}, interpretation, ...facts }, keep) => {
    const datastreams = [];
    for (const [name, file] of Object.entries(files)) {
      const { content, ...more } = typeof file === 'string' ? { content: file } : file;
      const kept = await keep?.(Readable.from([Buffer.from(content)]));
      datastreams.push({ id: name, label: '', state: 'Active', mimeType: '', checksums: [], kept, ...more });
    }
    const latest = { label: 'Imported', state: 'Active', owner: '', relations: [], datastreams, ...facts };
    return { id, versions: [latest], latest, order: [], closedBy: [], warnings: [], interpretation };
  };
  const items = Object.entries(objects).map(([id, one]) => ({
    name: id,
    read: (keep) => read(id, one, keep),
  }));
  return { kind: 'test source', place, items: () => items, notes: () => [] };
}
