import { type ChangeEvent, type DragEvent, useState } from 'react';
import type { Picked } from './upload-queue';

/** What systems put in folders by themselves. */
const CLUTTER = /\/(\.DS_Store|Thumbs\.db|desktop\.ini|\._[^/]*)$/i;

async function filesUnder(entry: FileSystemEntry): Promise<Picked[]> {
  if (entry.isFile) {
    const file = await new Promise<File>((resolve, reject) =>
      (entry as FileSystemFileEntry).file(resolve, reject),
    );
    return [{ file, path: entry.fullPath.slice(1) }];
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const found: Picked[] = [];
  // A folder is read a hundred entries at a time.
  for (;;) {
    const entries = await new Promise<FileSystemEntry[]>((resolve, reject) =>
      reader.readEntries(resolve, reject),
    );
    if (entries.length === 0) return found;
    for (const inner of entries) found.push(...(await filesUnder(inner)));
  }
}

function dropped(item: DataTransferItem): Promise<Picked[]> {
  const entry = item.webkitGetAsEntry();
  const file = item.getAsFile();
  return entry?.isDirectory ? filesUnder(entry) : Promise.resolve(file ? [{ file, path: file.name }] : []);
}

export function DropZone({ onPick }: { onPick: (picked: Picked[]) => void }) {
  const [isOver, setOver] = useState(false);
  const [hasFailed, setFailed] = useState(false);
  const take = (picked: Picked[]) => {
    setFailed(false);
    onPick(picked.filter(({ path }) => !CLUTTER.test(path)));
  };
  const choose = ({ target }: ChangeEvent<HTMLInputElement>) => {
    take(Array.from(target.files ?? [], (file) => ({ file, path: file.webkitRelativePath || file.name })));
    // So that the same file can be chosen again.
    target.value = '';
  };
  const drop = (event: DragEvent) => {
    event.preventDefault();
    setOver(false);
    Promise.all(Array.from(event.dataTransfer.items, dropped)).then(
      (lists) => take(lists.flat()),
      () => setFailed(true),
    );
  };
  return (
    <div
      className={isOver ? 'drop-zone over' : 'drop-zone'}
      onDragOver={(event) => {
        event.preventDefault();
        setOver(true);
      }}
      onDragLeave={() => setOver(false)}
      onDrop={drop}
    >
      <p className="lead">Drop files or a folder here</p>
      <div className="actions">
        <label className="button">
          Choose files
          <input className="unseen" type="file" multiple onChange={choose} />
        </label>
        <label className="button">
          Choose a folder
          <input className="unseen" type="file" {...{ webkitdirectory: '' }} onChange={choose} />
        </label>
      </div>
      {hasFailed && <p role="alert">The browser could not read that folder. Try “Choose a folder”.</p>}
    </div>
  );
}
