import { useEffect, useLayoutEffect, useRef, useState } from 'react';
import { t } from '../language/messages';
import { Failure } from '../parts/notices';
import { objectUrl } from '../site';
import { Icon } from './icon';
import { useSize } from './use-camera';
import { type Leaf, useLeaves, type Work } from './work';

const ROW_HEIGHT = 156;
const LEAST_WIDTH = 104;
/** Rows above and below those in view, so that Tab and slow scrolling find them there. */
const SPARE_ROWS = 1;
/** Pages that are only scrolled past ask for no picture. */
const SETTLE_MS = 120;

interface Props {
  work: Work;
  /** The numbers of the pages that are shown. */
  shown: number[];
  labelOf: (page: number) => string;
  onGo: (page: number) => void;
}

/** A grid of all pages, of which only the rows in view exist. */
export function Thumbnails({ work, shown, labelOf, onGo }: Props) {
  const list = useRef<HTMLElement>(null);
  const { width, height } = useSize(list);
  const [top, setTop] = useState(0);
  const columns = Math.max(Math.floor(width / LEAST_WIDTH), 1);
  const rowOf = (page: number) => Math.floor((page - 1) / columns);
  const firstRow = Math.max(Math.floor(top / ROW_HEIGHT) - SPARE_ROWS, 0);
  const endRow = Math.ceil((top + height) / ROW_HEIGHT) + SPARE_ROWS;
  const length = Math.min(endRow * columns, work.total) - firstRow * columns;
  const numbers = Array.from({ length }, (_, at) => firstRow * columns + at + 1);
  const { leaves, error, retry } = useLeaves(work, numbers);

  const currentTop = rowOf(shown[0] ?? 1) * ROW_HEIGHT;
  useLayoutEffect(() => {
    const element = list.current;
    if (element && (currentTop < element.scrollTop || currentTop + ROW_HEIGHT > element.scrollTop + height))
      element.scrollTop = currentTop - (height - ROW_HEIGHT) / 2;
  }, [currentTop, height]);

  return (
    <>
      <Failure error={error} onRetry={retry} />
      <nav
        className="scrolls thumbnails"
        aria-label={t('reader.thumbnails')}
        ref={list}
        onScroll={({ currentTarget }) => setTop(currentTarget.scrollTop)}
      >
        <ul
          dir={work.isRightToLeft ? 'rtl' : 'ltr'}
          style={{
            height: (rowOf(work.total) + 1) * ROW_HEIGHT,
            paddingTop: firstRow * ROW_HEIGHT,
            gridTemplateColumns: `repeat(${columns}, minmax(0, 1fr))`,
            gridAutoRows: ROW_HEIGHT,
          }}
        >
          {numbers.map((page) => (
            <li key={page} aria-posinset={page} aria-setsize={work.total}>
              <button
                type="button"
                aria-label={t('reader.page', { label: labelOf(page) })}
                aria-current={shown.includes(page)}
                onClick={() => onGo(page)}
              >
                <span className="small-page">
                  <SmallPage leaf={leaves.find((leaf) => leaf.page === page)} />
                </span>
                <bdi>{labelOf(page)}</bdi>
              </button>
            </li>
          ))}
        </ul>
      </nav>
    </>
  );
}

function SmallPage({ leaf }: { leaf: Leaf | undefined }) {
  const [state, setState] = useState<'passing' | 'settled' | 'failed'>('passing');
  useEffect(() => {
    const timer = setTimeout(() => setState('settled'), SETTLE_MS);
    return () => clearTimeout(timer);
  }, []);
  if (!leaf || state === 'passing') return null;
  const { pid, pageInFile = 1 } = leaf;
  if (leaf.state !== 'open' || !pid || state === 'failed')
    return <Icon name={leaf.state === 'restricted' ? 'lock' : 'missing'} />;
  const picture = `IMAGE_PRESENTATION?format=jpeg&maxWidth=240&maxHeight=240&page=${pageInFile}`;
  return (
    <img
      src={objectUrl(pid, `disseminators/${picture}`)}
      alt=""
      fetchPriority="low"
      onError={() => setState('failed')}
    />
  );
}
