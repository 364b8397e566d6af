import { useInfiniteQuery } from '@tanstack/react-query';
import { useState } from 'react';
import type { Summary } from '../api/client';
import { type ListQuery, objectsQuery } from '../api/queries';
import { Field } from '../forms/fields';
import { joined } from '../language/formats';
import { t } from '../language/messages';
import { Title, titleOf } from '../language/texts';
import { Action } from './buttons';
import { modelName, Standing, Thumbnail } from './cards';
import type { Question } from './confirm';
import { useDebounced } from './debounce';
import { Loaded, More } from './notices';

interface Props {
  label: string;
  filter: ListQuery;
  none: string;
  /** Why an object cannot be picked, if it cannot. */
  obstacle: (object: Summary) => string | false;
  ask: (object: Summary) => Question | undefined;
  onPick: (object: Summary) => Promise<unknown>;
}

/** Finds objects as one types. */
export function Picker({ label, filter, none, obstacle, ask, onPick }: Props) {
  const [text, setText] = useState('');
  const words = useDebounced(text.trim());
  const q = words && `${words}${words.includes(':') ? '' : '*'}`;
  const query = useInfiniteQuery(objectsQuery({ ...filter, limit: 12, q }));
  return (
    <div className="picker">
      <Field label={label} hint={t('picker.hint')}>
        {(ids) => (
          <input
            {...ids}
            type="search"
            dir="auto"
            value={text}
            onChange={({ target }) => setText(target.value)}
          />
        )}
      </Field>
      <Loaded query={query} warnsOfStale>
        {({ pages }) => (
          <>
            <p className="muted">{pages[0]?.total ? t('count.objects', { count: pages[0].total }) : none}</p>
            <ul className="lines">
              {pages
                .flatMap(({ items }) => items)
                .map((object) => (
                  <li key={object.pid}>
                    <Thumbnail object={object} size={256} />
                    <span className="grow">
                      <Title object={object} /> <Standing object={object} />
                      <small>{joined(modelName(object.model), object.pid)}</small>
                    </span>
                    {obstacle(object) ? (
                      <small>{obstacle(object)}</small>
                    ) : (
                      <Action
                        className="small"
                        aria-label={t('picker.add-named', { label: titleOf(object).value })}
                        ask={() => ask(object)}
                        write={() => onPick(object)}
                      >
                        {t('picker.add')}
                      </Action>
                    )}
                  </li>
                ))}
            </ul>
          </>
        )}
      </Loaded>
      <More of={query} />
    </div>
  );
}
