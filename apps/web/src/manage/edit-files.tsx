import { useState } from 'react';
import { api, type DigitalObject, tagOf } from '../api/client';
import { useChange } from '../api/queries';
import { transfer } from '../deposit/transfer';
import { Input, Select } from '../parts/fields';
import { Outcome } from '../parts/notices';
import { sizeText } from '../parts/words';
import { datastreamUrl } from '../site';

const PURPOSES = new Map(
  Object.entries({
    OCTETS: 'Original',
    WEBVERSION: 'Web version, shown in place of the original',
    THUMBNAIL: 'Thumbnail',
    FULLTEXT: 'Text, for search',
  }),
);
/** Other tabs edit these. */
const ELSEWHERE = ['JSON-LD', 'RIGHTS', 'ANNOTATIONS'];
const ROUTE = '/api/v1/objects/{pid}/datastreams/{id}';

function FileButton({
  label,
  unseen = '',
  disabled,
  onPick,
}: {
  label: string;
  unseen?: string;
  disabled: boolean;
  onPick: (file: File) => void;
}) {
  return (
    <label className="button small">
      {label}
      <span className="unseen"> {unseen}</span>
      <input
        className="unseen"
        type="file"
        disabled={disabled}
        onChange={({ target }) => {
          if (target.files?.[0]) onPick(target.files[0]);
          target.value = '';
        }}
      />
    </label>
  );
}

export function EditFiles({ object }: { object: DigitalObject }) {
  const { pid, datastreams } = object;
  const [progress, setProgress] = useState(0);
  const write = useChange(async ({ id, file }: { id: string; file?: File }) => {
    const path = { pid, id };
    const headers = { 'If-Match': tagOf(object) };
    setProgress(0);
    if (!file) return api.DELETE(ROUTE, { params: { path }, headers });
    const upload = await transfer(file, { onProgress: (sent) => setProgress(sent / (file.size || 1)) });
    return api.PUT(ROUTE, { params: { path, query: { upload } }, headers });
  });
  const files = datastreams.filter(({ id }) => !ELSEWHERE.includes(id));
  return (
    <>
      {files.length > 0 && (
        <section className="panel">
          <h2>Files</h2>
          <p className="muted">The history keeps what you replace or remove.</p>
          <ul className="lines">
            {files.map(({ id, filename, mimeType, size }) => (
              <li key={id}>
                <span className="grow">
                  <a href={`${datastreamUrl(pid, id)}?download`}>{filename ?? id}</a>
                  <small>
                    {PURPOSES.get(id) ?? id} · {mimeType}
                    {size !== null && ` · ${sizeText(size)}`}
                  </small>
                </span>
                <FileButton
                  label="Replace"
                  unseen={id}
                  disabled={write.isPending}
                  onPick={(file) => write.mutate({ id, file })}
                />
                <button
                  className="small danger"
                  aria-label={`Remove ${id}`}
                  disabled={write.isPending}
                  onClick={() => write.mutate({ id })}
                >
                  Remove
                </button>
              </li>
            ))}
          </ul>
        </section>
      )}
      <AddFile
        taken={datastreams.map(({ id }) => id)}
        disabled={write.isPending}
        onPick={(id, file) => write.mutate({ id, file })}
      />
      {write.isPending && <progress aria-label="Upload" value={progress} />}
      <Outcome of={write} done="The files are saved." />
    </>
  );
}

function AddFile({
  taken,
  disabled,
  onPick,
}: {
  taken: string[];
  disabled: boolean;
  onPick: (id: string, file: File) => void;
}) {
  const free = [...PURPOSES].filter(([id]) => !taken.includes(id));
  const [chosen, setChosen] = useState<string>();
  const [name, setName] = useState('');
  const purpose = chosen === undefined || taken.includes(chosen) ? (free[0]?.[0] ?? '') : chosen;
  const id = purpose || name.trim();
  const isFit = /^[A-Za-z_][\w.-]{0,63}$/.test(id) && !taken.includes(id);
  return (
    <section className="panel">
      <h2>Add a file</h2>
      <div className="row">
        <Select
          label="What it is"
          options={[...free, ['', 'Something else']]}
          value={purpose}
          onChange={setChosen}
        />
        {!purpose && (
          <Input
            label="Its id"
            hint="A new name without spaces, such as TRANSCRIPT."
            value={name}
            onChange={setName}
          />
        )}
      </div>
      <FileButton label="Choose the file" disabled={disabled || !isFit} onPick={(file) => onPick(id, file)} />
    </section>
  );
}
