import { keepPreviousData, useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { api, body, type DigitalObject } from '../api/client';
import { dayText, joined, numberText, sizeText } from '../language/formats';
import { t } from '../language/messages';
import { Loaded } from '../parts/notices';
import { Pager } from '../parts/pager';
import { ordinalIn, usePlace } from '../read/place';

const ROWS_IN_PAGE = 100;

interface Props {
  object: DigitalObject;
}

interface PagedProps<List> extends Props {
  name: string;
  read: (request: {
    params: { path: { pid: string }; query: { from: number; limit: number } };
    signal: AbortSignal;
  }) => Promise<List>;
  summaryOf: (list: List) => string;
  /** `from` is the number of the first row. */
  children: (list: List, from: number) => ReactNode;
}

/** A table of the page that the address names, or of the last. */
function Paged<List extends { total: number }>({
  object,
  name,
  read,
  summaryOf,
  children,
}: PagedProps<List>) {
  const { pid, version } = object;
  const [parameters, move] = usePlace();
  const wanted = ordinalIn(parameters, 'page') ?? 1;
  const query = useQuery({
    queryKey: ['rows', pid, version, wanted],
    queryFn: async ({ signal }) => {
      const readPage = async (page: number) => {
        const from = (page - 1) * ROWS_IN_PAGE + 1;
        const list = await read({ params: { path: { pid }, query: { from, limit: ROWS_IN_PAGE } }, signal });
        return { list, from, pages: Math.max(Math.ceil(list.total / ROWS_IN_PAGE), 1) };
      };
      const found = await readPage(wanted);
      return wanted > found.pages ? readPage(found.pages) : found;
    },
    placeholderData: keepPreviousData,
  });
  return (
    <div className="viewer">
      <Loaded query={query} what={t('viewer.failed')}>
        {({ list, from, pages }) => (
          <>
            <p className="facts">{summaryOf(list)}</p>
            <div
              key={from}
              className="table-frame"
              tabIndex={0}
              role="region"
              aria-label={name}
              aria-busy={query.isPlaceholderData}
            >
              <table>{children(list, from)}</table>
            </div>
            {pages > 1 && (
              <Pager number={Math.min(wanted, pages)} length={pages} onTurn={(page) => move({ page })} />
            )}
          </>
        )}
      </Loaded>
    </div>
  );
}

export function Table({ object }: Props) {
  return (
    <Paged
      object={object}
      name={t('document.table')}
      read={(request) => body(api.GET('/api/v1/objects/{pid}/table', request))}
      summaryOf={({ total, isCut }) =>
        joined(t('document.rows', { count: total }), isCut && t('document.cut'))
      }
    >
      {({ notes, header, items }, from) => {
        const width = Math.max(header.length, ...items.map(({ length }) => length));
        const filled = (row: string[]) => Array.from({ length: width }, (_, at) => row[at] ?? '');
        return (
          <>
            {notes.length > 0 && (
              <caption dir="auto" lang="">
                {notes.join('\n')}
              </caption>
            )}
            {header.length > 0 && (
              <thead>
                <tr>
                  <th scope="col" className="number">
                    <span className="unseen">{t('document.row')}</span>
                  </th>
                  {filled(header).map((name, at) => (
                    <th key={at} scope="col" dir="auto" lang="">
                      {name}
                    </th>
                  ))}
                </tr>
              </thead>
            )}
            <tbody>
              {items.map((row, number) => (
                <tr key={number}>
                  <th scope="row" className="number">
                    {numberText(from + number)}
                  </th>
                  {filled(row).map((cell, at) => (
                    <td key={at} dir="auto" lang="">
                      {cell}
                    </td>
                  ))}
                </tr>
              ))}
            </tbody>
          </>
        );
      }}
    </Paged>
  );
}

export function ZipEntries({ object }: Props) {
  return (
    <Paged
      object={object}
      name={t('document.entries')}
      read={(request) => body(api.GET('/api/v1/objects/{pid}/entries', request))}
      summaryOf={({ total }) => t('document.files', { count: total })}
    >
      {({ items }) => (
        <>
          <thead>
            <tr>
              <th scope="col">{t('document.path')}</th>
              <th scope="col" className="amount">
                {t('document.size')}
              </th>
              <th scope="col">{t('document.modified')}</th>
            </tr>
          </thead>
          <tbody>
            {items.map(({ path, size, modified, encrypted }, at) => (
              <tr key={at}>
                <td>
                  <bdi lang="">{path}</bdi> {encrypted && <small>{t('document.encrypted')}</small>}
                </td>
                <td className="amount">{sizeText(size)}</td>
                <td>{modified && dayText(modified)}</td>
              </tr>
            ))}
          </tbody>
        </>
      )}
    </Paged>
  );
}
