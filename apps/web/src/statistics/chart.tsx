import { numberText } from '../language/formats';
import { t } from '../language/messages';

export interface Bar {
  name: string;
  count: number;
}

/** The share of a bar's place that it fills. */
const FILL = 0.8;
/** Fewer bars than this get no wider. */
const MIN_BARS = 12;

/** Its words stand outside the drawing, so that they keep their size on a narrow screen. */
export function Chart({ title, bars }: { title: string; bars: Bar[] }) {
  const most = Math.max(1, ...bars.map(({ count }) => count));
  const width = FILL * Math.min(bars.length / MIN_BARS, 1);
  const first = bars[0]?.name ?? '';
  const last = bars.at(-1)?.name ?? '';
  return (
    <figure className="chart">
      <figcaption>{title}</figcaption>
      <div className="scale" aria-hidden>
        <span>{numberText(most)}</span>
        <span>{numberText(0)}</span>
      </div>
      <svg
        role="img"
        aria-label={t('statistics.chart', { title, first, last })}
        viewBox={`0 0 ${bars.length} 100`}
        preserveAspectRatio="none"
      >
        {bars.map(({ name, count }, at) => {
          const height = count && Math.max((100 * count) / most, 1);
          return (
            <g key={name}>
              <title>{`${name}: ${numberText(count)}`}</title>
              <rect className="place" x={at} width={1} height={100} />
              <rect x={at + (1 - width) / 2} y={100 - height} width={width} height={height} />
            </g>
          );
        })}
      </svg>
      <div className="ends" aria-hidden>
        <span>{first}</span>
        {bars.length > 1 && <span>{last}</span>}
      </div>
    </figure>
  );
}
