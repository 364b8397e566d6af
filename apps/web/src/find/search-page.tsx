import { useState } from 'react';
import { Link, useSearchParams } from 'react-router';
import { useObjects } from '../api/queries';
import { licenceName } from '../describe/vocabularies';
import { Cards } from '../parts/cards';
import { Select } from '../parts/fields';
import { useTitle } from '../parts/layout';
import { Empty, Loaded, More } from '../parts/notices';
import { count, languageName, modelName } from '../parts/words';
import { SearchBox } from './search-box';

const FACETS: [name: string, title: string, nameOf: (value: string) => string][] = [
  ['model', 'Kind', modelName],
  ['collection', 'Collection', String],
  ['year', 'Year', String],
  ['language', 'Language', languageName],
  ['licence', 'Licence', licenceName],
  ['access', 'Access', (value) => (value === 'open' ? 'Open' : 'Restricted')],
];
const PARAMETERS = ['q', 'sort', ...FACETS.map(([name]) => name)];
const SORTS: [string, string][] = [
  ['-created', 'Recently added'],
  ['-date', 'Date, newest first'],
  ['date', 'Date, oldest first'],
  ['title', 'Title'],
];

export function SearchPage() {
  const [parameters, setParameters] = useSearchParams();
  const given = Object.fromEntries(
    [...parameters].filter(([name, value]) => value && PARAMETERS.includes(name)),
  );
  const { q = '', sort = '' } = given;
  useTitle(q ? `${q} · Search` : 'Search');
  const query = useObjects(given);
  const [isWide] = useState(() => matchMedia('(min-width: 50rem)').matches);
  const changed = (name: string, value: string) =>
    new URLSearchParams(Object.entries({ ...given, [name]: value }).filter(([, one]) => one));
  return (
    <>
      <h1>Search</h1>
      <SearchBox initial={q} onSearch={(text) => setParameters(changed('q', text))} />
      <Loaded query={query}>
        {({ pages }) => {
          const { total = 0, facets = {} } = pages[0] ?? {};
          if (total === 0) {
            const isNarrowed = FACETS.some(([name]) => given[name]);
            return (
              <Empty title={q || isNarrowed ? 'Nothing was found.' : 'Nothing has been published yet.'}>
                {q && <p>Try fewer words, or end one with * to find all that start so.</p>}
                {isNarrowed && <Link to={`?${new URLSearchParams({ q })}`}>Remove the filters</Link>}
              </Empty>
            );
          }
          return (
            <div className="with-facets">
              <details className="facets" open={isWide}>
                <summary>Narrow down</summary>
                {FACETS.map(
                  ([name, title, nameOf]) =>
                    Boolean(facets[name]?.length) && (
                      <section key={name}>
                        <h2>{title}</h2>
                        <ul>
                          {facets[name]?.map(({ value, label = nameOf(value), count: number }) => {
                            const isOn = given[name] === value;
                            return (
                              <li key={value}>
                                <Link
                                  to={`?${changed(name, isOn ? '' : value)}`}
                                  aria-current={isOn || undefined}
                                >
                                  <span>{label}</span> <small>{isOn ? '× remove' : number}</small>
                                </Link>
                              </li>
                            );
                          })}
                        </ul>
                      </section>
                    ),
                )}
              </details>
              <div>
                <div className="heading">
                  <p role="status">{count(total, 'object')}</p>
                  <Select
                    label="Sort by"
                    value={sort || (q ? '' : '-created')}
                    onChange={(value) => setParameters(changed('sort', value))}
                    options={q ? [['', 'Relevance'], ...SORTS] : SORTS}
                  />
                </div>
                <Cards objects={pages.flatMap(({ items }) => items)} />
                <More of={query} />
              </div>
            </div>
          );
        }}
      </Loaded>
    </>
  );
}
