import { useQuery } from '@tanstack/react-query';
import type { Counts, Interval, Period } from '@scrinium/model';
import type { ReactNode } from 'react';
import { Link, useSearchParams } from 'react-router';
import type { Schemas } from '../api/client';
import { numberText } from '../language/formats';
import { rich, t } from '../language/messages';
import { Empty, Loaded } from '../parts/notices';
import { ObjectLink } from '../parts/object-link';
import { detailPath, ROOT, site } from '../site';
import { Chart } from './chart';
import { PeriodForm, periodIn } from './period-form';
import { datesIn, intervalOf } from './periods';
import { type StatisticsQuery, statisticsQuery } from './query';

const MOST_USED = 20;

const DATE_FORMATS: Record<Interval, Intl.DateTimeFormatOptions> = {
  day: { dateStyle: 'medium' },
  month: { year: 'numeric', month: 'short' },
  year: { year: 'numeric' },
};

/** With neither `pid` nor `collection`, it is about all of the user's objects; for an admin, about all. */
export function Report({ pid, collection }: { pid?: string; collection?: string }) {
  const [search] = useSearchParams();
  const period = periodIn(search);
  const interval = intervalOf(period);
  const asked = { pid, collection, ...period, interval, top: pid ? 0 : MOST_USED };
  const query = useQuery(statisticsQuery(asked));
  const book = query.data?.countedFor;
  return (
    <div className="stack statistics">
      {!site.isCounting && <p className="notice">{t('statistics.off')}</p>}
      {book && (
        <p className="notice">{rich('statistics.counted-for', { book: <ObjectLink pid={book} /> })}</p>
      )}
      <PeriodForm />
      <Loaded query={query} warnsOfStale>
        {(statistics) =>
          statistics.series.length === 0 ? (
            <Empty title={t('statistics.none')} />
          ) : (
            <>
              <section className="panel">
                <h2>{collection ? t('statistics.with-members') : t('statistics.use')}</h2>
                <Sums counts={statistics} />
                <Series {...{ period, interval }} series={statistics.series} />
                <CsvLink query={asked}>{t('statistics.csv-series')}</CsvLink>
              </section>
              {!pid && (
                <section className="panel">
                  <h2>{t('statistics.most-used')}</h2>
                  <MostUsed top={statistics.top} />
                  <CsvLink query={{ ...asked, table: 'objects' }}>{t('statistics.csv-objects')}</CsvLink>
                </section>
              )}
            </>
          )
        }
      </Loaded>
      <p className="muted">{t('statistics.rules')}</p>
    </div>
  );
}

function Sums({ counts }: { counts: Counts }) {
  const sums = [
    [t('statistics.views'), counts.views, counts.uniqueViews, counts.machineViews],
    [t('statistics.downloads'), counts.downloads, counts.uniqueDownloads, counts.machineDownloads],
  ] as const;
  return (
    <dl className="sums">
      {sums.map(([name, total, unique, machine]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd className="lead">{numberText(total)}</dd>
          <dd className="muted">{t('statistics.besides', { unique, machine })}</dd>
        </div>
      ))}
    </dl>
  );
}

interface SeriesProps {
  series: Schemas['Statistics']['series'];
  period: Period;
  interval: Interval;
}

function Series({ series, period, interval }: SeriesProps) {
  const used = new Map(series.map((one) => [one.date, one]));
  const format = new Intl.DateTimeFormat(site.locale, { ...DATE_FORMATS[interval], timeZone: 'UTC' });
  const rows = datesIn(period, interval, [...used.keys()]).map((date) => {
    const { views = 0, downloads = 0 } = used.get(date) ?? {};
    return { key: date, name: format.format(new Date(date)), views, downloads };
  });
  return (
    <>
      <Chart title={t('statistics.views')} bars={rows.map(({ name, views }) => ({ name, count: views }))} />
      <Chart
        title={t('statistics.downloads')}
        bars={rows.map(({ name, downloads }) => ({ name, count: downloads }))}
      />
      <details>
        <summary>{t('statistics.as-table')}</summary>
        <CountsTable heading={t('statistics.period')} rows={rows} />
      </details>
    </>
  );
}

function MostUsed({ top }: Pick<Schemas['Statistics'], 'top'>) {
  const rows = top.map(({ pid, label, views, downloads }) => {
    const name = (
      <Link to={detailPath(pid)}>
        <bdi>{label || pid}</bdi>
      </Link>
    );
    return { key: pid, name, views, downloads };
  });
  return <CountsTable heading={t('statistics.object')} rows={rows} />;
}

interface CountsRow extends Pick<Counts, 'views' | 'downloads'> {
  key: string;
  name: ReactNode;
}

function CountsTable({ heading, rows }: { heading: string; rows: CountsRow[] }) {
  return (
    <table>
      <thead>
        <tr>
          <th>{heading}</th>
          <th>{t('statistics.views')}</th>
          <th>{t('statistics.downloads')}</th>
        </tr>
      </thead>
      <tbody>
        {rows.map(({ key, name, views, downloads }) => (
          <tr key={key}>
            <th scope="row">{name}</th>
            <td>{numberText(views)}</td>
            <td>{numberText(downloads)}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function CsvLink({ query, children }: { query: StatisticsQuery; children: string }) {
  const search = new URLSearchParams({ format: 'csv' });
  for (const [name, value] of Object.entries(query)) if (value) search.set(name, String(value));
  return (
    <p>
      <a href={`${ROOT}/api/v1/statistics?${search}`}>{children}</a>
    </p>
  );
}
