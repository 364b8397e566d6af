import { type Mark, type StoredContents, storedContentsSchema, type StoredEntry } from '@scrinium/model';

/** A table of contents that points to the copies of its pages. Undefined if these bytes are none of the object's own. */
export function contentsFor(bytes: Buffer, pids: Map<string, string>): Buffer | undefined {
  const stored = parsed(bytes);
  const pid = pids.get(stored?.pid ?? '');
  if (!stored || pid === undefined) return undefined;
  const markOf = ({ label, page, member }: Mark): Mark => ({
    label,
    page,
    member: member && { ...member, pid: pids.get(member.pid) ?? member.pid },
  });
  const entryOf = (entry: StoredEntry): StoredEntry => ({
    ...markOf(entry),
    items: entry.items.map(entryOf),
  });
  const copy = {
    ...stored,
    pid,
    items: stored.items.map(entryOf),
    pageLabels: stored.pageLabels.map(markOf),
  };
  return Buffer.from(`${JSON.stringify(copy)}\n`);
}

function parsed(bytes: Buffer): StoredContents | undefined {
  try {
    return storedContentsSchema.parse(JSON.parse(new TextDecoder().decode(bytes)));
  } catch {
    return undefined;
  }
}
