import { useState } from 'react';
import type { Summary } from '../api/client';
import { type ListQuery, useObjects } from '../api/queries';
import { Thumbnail } from './cards';
import { Input } from './fields';
import { Loaded } from './notices';
import { modelName } from './words';

interface Props {
  label: string;
  filter: ListQuery;
  without: string[];
  onPick: (object: Summary) => void;
}

/** Finds objects as one types. */
export function Picker({ label, filter, without, onPick }: Props) {
  const [text, setText] = useState('');
  const query = useObjects({
    ...filter,
    limit: 12,
    q: text.trim() && `${text.trim()}${text.includes(':') ? '' : '*'}`,
  });
  return (
    <div className="picker">
      <Input
        label={label}
        type="search"
        value={text}
        onChange={setText}
        placeholder="A title, or a PID such as o:12"
      />
      <Loaded query={query}>
        {({ pages }) => {
          const found = pages.flatMap(({ items }) => items).filter(({ pid }) => !without.includes(pid));
          return found.length === 0 ? (
            <p className="muted">Nothing to add was found.</p>
          ) : (
            <ul className="lines">
              {found.map((object) => (
                <li key={object.pid}>
                  <Thumbnail object={object} size={256} />
                  <span className="grow">
                    {object.label}{' '}
                    <small>
                      {modelName(object.model)} · {object.pid}
                    </small>
                  </span>
                  <button
                    type="button"
                    className="small"
                    aria-label={`Add ${object.label}`}
                    onClick={() => onPick(object)}
                  >
                    Add
                  </button>
                </li>
              ))}
            </ul>
          );
        }}
      </Loaded>
    </div>
  );
}
