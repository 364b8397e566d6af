import { type ChangeEvent, type DragEvent, useState } from 'react';
import { t } from '../language/messages';
import type { Picked } from './upload-queue';

/** What systems put in folders by themselves, and the lock files of Excel, Word and LibreOffice. */
const CLUTTER = /\/(\.DS_Store|Thumbs\.db|desktop\.ini|\._[^/]*)$|(^|\/)(~\$[^/]*|\.~lock\.[^/]*#)$/i;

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
    // A form that is being stored takes no more files.
    if (event.currentTarget.closest(':disabled')) return;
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
      <p className="lead">{t('drop.here')}</p>
      <div className="actions">
        <label className="button">
          {t('drop.files')}
          <input className="unseen" type="file" multiple onChange={choose} />
        </label>
        <label className="button">
          {t('drop.folder')}
          <input className="unseen" type="file" {...{ webkitdirectory: '' }} onChange={choose} />
        </label>
      </div>
      {hasFailed && <p role="alert">{t('drop.failed')}</p>}
    </div>
  );
}
