import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { t } from '../language/messages';
import { titleOf } from '../language/texts';
import { Zoom } from '../look/zoom';
import { Failure, Loaded } from '../parts/notices';
import { useTabState } from '../parts/tab-state';
import { Contents, contentsQuery } from './contents';
import { type Hits, useHits } from './hits';
import { Tool } from './icon';
import { styleOf } from './images';
import { CopyPlace, hasPdf, PdfLink } from './links';
import { PageText, TextLayer } from './page-text';
import { revealReader } from './reveal';
import { SearchInside } from './search-inside';
import { type PageLabel, spreadOf } from './spreads';
import { Thumbnails } from './thumbnails';
import { Turner } from './turner';
import { useTurning, useTurningKeys } from './turning';
import { useLeaves, type Work } from './work';

const PANELS = {
  search: t('hits.search'),
  contents: t('reader.contents'),
  thumbnails: t('reader.thumbnails'),
};
type Panel = keyof typeof PANELS;

const NO_LABELS: PageLabel[] = [];

/** The viewer of all that has pages, and of single pictures. */
export function Reader({ work }: { work: Work }) {
  const { object, total, isRightToLeft, isSearchable } = work;
  const { pid } = object;
  const isPaged = total > 1;
  const hits = useHits(pid);
  const [opensAtHit] = useState(hits.q !== '');
  const contents = useQuery({ ...contentsQuery(pid), enabled: isPaged && !work.leaves });
  const [isDouble, setDouble] = useTabState('two pages', false);
  const turning = useTurning(work, hits, contents.data?.pageLabels ?? NO_LABELS, isDouble);
  const { page, shown, next, labelOf, go } = turning;
  useTurningKeys(turning);
  const { leaves, error, retry } = useLeaves(work, shown);
  const coming = useLeaves(work, next ? spreadOf(next, total, isDouble) : []).leaves;
  const { panel, isChosen, toggle } = usePanel(hits);
  const [wantsText, setWantsText] = useTabState<boolean | null>(`page text ${pid}`, null);
  // A hit in a text without boxes can be marked nowhere else.
  const showsText =
    isSearchable && (wantsText ?? (hits.current?.page !== undefined && hits.current.boxes.length === 0));

  const nameOf = (number: number) => t('reader.page', { label: labelOf(number) });
  const [box] = hits.current?.boxes ?? [];
  const hitPage = hits.current?.page;
  const whole = leaves.length === shown.length ? leaves : [];
  const offered: Record<Panel, boolean> = {
    search: isSearchable || panel === 'search',
    contents: contents.isError || Boolean(contents.data?.items.length),
    thumbnails: isPaged,
  };
  return (
    <section
      className="viewer reader"
      aria-label={t('reader.label')}
      ref={opensAtHit ? revealReader : undefined}
    >
      {(isPaged || offered.search) && (
        <div className="reader-bar">
          <div>
            {(Object.keys(PANELS) as Panel[])
              .filter((name) => offered[name])
              .map((name) => (
                <Tool
                  key={name}
                  icon={name}
                  label={PANELS[name]}
                  aria-expanded={panel === name}
                  onClick={() => toggle(name)}
                >
                  {PANELS[name]}
                </Tool>
              ))}
          </div>
          {isPaged && <Turner turning={turning} />}
          <div>
            {isSearchable && (
              <Tool
                icon="text"
                label={t('reader.text')}
                aria-expanded={showsText}
                onClick={() => setWantsText(!showsText)}
              >
                {t('reader.text')}
              </Tool>
            )}
            {total > 2 && (
              <Tool
                icon="spread"
                label={t('reader.two-pages')}
                aria-pressed={isDouble}
                onClick={() => setDouble(!isDouble)}
              />
            )}
            <CopyPlace object={object} />
            {hasPdf(object) && <PdfLink pid={pid} />}
          </div>
        </div>
      )}
      <Failure error={error} what={t('viewer.failed')} onRetry={retry} />
      <div className="reader-body">
        {panel && (
          <div className="reader-panel">
            {panel === 'search' && (
              <SearchInside
                hits={hits}
                placeOf={(hit) => (isPaged && hit.page ? nameOf(hit.page) : undefined)}
                autoFocus={isChosen}
              />
            )}
            {panel === 'contents' && (
              <Loaded query={contents}>
                {({ items }) => <Contents items={items} page={page} labelOf={labelOf} onGo={go} />}
              </Loaded>
            )}
            {panel === 'thumbnails' && <Thumbnails work={work} shown={shown} labelOf={labelOf} onGo={go} />}
          </div>
        )}
        <Zoom
          leaves={isRightToLeft ? whole.toReversed() : whole}
          coming={coming}
          label={titleOf(object).value}
          nameOf={isPaged ? (leaf) => nameOf(leaf.page) : undefined}
          target={box && hitPage ? { page: hitPage, box } : undefined}
          onTurn={turning.turn}
        >
          {({ leaf, width }, scale) => (
            <>
              <HitMarks hits={hits} page={leaf.page} />
              <TextLayer pid={pid} leaf={leaf} aspect={width} scale={scale} />
            </>
          )}
        </Zoom>
        {/* Screen readers have the text even while it is not shown. */}
        {isSearchable && (
          <section
            key={String(shown)}
            className={showsText ? 'reader-text scrolls' : 'unseen'}
            aria-label={t('reader.page-text')}
            tabIndex={showsText ? 0 : undefined}
          >
            {leaves.map((leaf) => (
              <div key={leaf.page}>
                {isPaged && <h2>{nameOf(leaf.page)}</h2>}
                <PageText pid={pid} leaf={leaf} hits={hits} isShown={showsText} />
              </div>
            ))}
          </section>
        )}
      </div>
      <p className="unseen" aria-live="polite">
        {isPaged && shown.map(nameOf).join(', ')}
      </p>
    </section>
  );
}

/** Until the reader chooses, the search opens by itself for an address whose query has something to show. */
function usePanel({ items, query }: Hits) {
  const [choice, choose] = useState<{ panel: Panel | undefined; isChosen: boolean }>();
  if (!choice && (items.length > 0 || query.error)) choose({ panel: 'search', isChosen: false });
  const { panel, isChosen = false } = choice ?? {};
  const toggle = (name: Panel) => choose({ panel: name === panel ? undefined : name, isChosen: true });
  return { panel, isChosen, toggle };
}

function HitMarks({ hits: { items, current }, page }: { hits: Hits; page: number }) {
  return items
    .filter((hit) => hit.page === page)
    .flatMap((hit) => hit.boxes.map((box) => ({ box, isCurrent: hit === current })))
    .map(({ box, isCurrent }, at) => (
      <div key={at} className={isCurrent ? 'hit current' : 'hit'} style={styleOf(box)} />
    ));
}
