import type { Schemas } from '../api/client';
import { byName } from '../language/formats';

/** `id` and `size` are there for a file that the caller may read. */
export interface Leaf {
  name: string;
  pid: string;
  id?: string;
  size?: number;
}

export interface Folder {
  name: string;
  /** With a final slash, or empty for the top. */
  path: string;
  folders: Folder[];
  leaves: Leaf[];
  /** Of all that is in it, at any depth. */
  count: number;
  size: number;
}

const folderAt = (path: string, name: string): Folder => ({
  name,
  path,
  folders: [],
  leaves: [],
  count: 0,
  size: 0,
});

export function treeOf(members: Schemas['TreeMember'][]): Folder {
  const top = folderAt('', '');
  const folders = new Map([['', top]]);
  const add = (path: string, leaf: Omit<Leaf, 'name'>) => {
    const steps = path.split('/');
    const name = steps.pop() ?? '';
    const line = [top];
    let folder = top;
    for (const step of steps) {
      const inner = folders.get(`${folder.path}${step}/`) ?? folderAt(`${folder.path}${step}/`, step);
      if (!folders.has(inner.path)) folder.folders.push(inner);
      folders.set(inner.path, inner);
      line.push((folder = inner));
    }
    folder.leaves.push({ ...leaf, name });
    for (const above of line) {
      above.count++;
      above.size += leaf.size ?? 0;
    }
  };
  const further = new Set<string>();
  for (const { pid, path, files } of members) {
    if (!files.some(({ id }) => id === 'OCTETS')) add(path, { pid });
    for (const file of files) {
      // Two recordings can share their captions.
      if (file.id.startsWith('CAPTIONS') && further.has(file.path)) continue;
      further.add(file.path);
      add(file.path, { pid, id: file.id, size: file.size });
    }
  }
  for (const folder of folders.values())
    for (const list of [folder.folders, folder.leaves]) list.sort((a, b) => byName(a.name, b.name));
  return top;
}
