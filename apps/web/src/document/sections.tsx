import { useQuery } from '@tanstack/react-query';
import { useLayoutEffect, useRef } from 'react';
import { api, body, type DigitalObject } from '../api/client';
import { t } from '../language/messages';
import { Loaded } from '../parts/notices';
import { Pager } from '../parts/pager';
import { type Hit, type Hits, useHits } from '../read/hits';
import { ordinalIn, usePlace } from '../read/place';
import { revealInList } from '../read/reveal';
import { SearchInside } from '../read/search-inside';
import { Marked } from './marked';

const SECTIONS_IN_PAGE = 10;

interface Section {
  section: number;
  label?: string | undefined;
  text: string;
}

const isInText = ({ section, datastream }: Hit): boolean =>
  section !== undefined && datastream !== 'ANNOTATIONS';

/** A document's text with search inside it. With `isFolded`, it is a list of sections that open, as for a web archive. */
export function Sections({
  object: { pid, version },
  isFolded,
}: {
  object: DigitalObject;
  isFolded: boolean;
}) {
  const [parameters, move] = usePlace();
  const hits = useHits(pid);
  const hit = hits.current && isInText(hits.current) ? hits.current : undefined;
  const own = ordinalIn(parameters, 'section');
  const wanted = own ?? hit?.section ?? 1;
  const page = Math.ceil(wanted / SECTIONS_IN_PAGE);
  // A hit can be in a further file of the object.
  const datastream = hit?.datastream;
  const query = useQuery({
    queryKey: ['sections', pid, version, datastream, page],
    queryFn: async ({ signal }) => {
      const readPage = (number: number) => {
        const asked = { from: (number - 1) * SECTIONS_IN_PAGE + 1, limit: SECTIONS_IN_PAGE, datastream };
        return body(
          api.GET('/api/v1/objects/{pid}/sections', { params: { path: { pid }, query: asked }, signal }),
        );
      };
      const found = await readPage(page);
      const pages = Math.ceil(found.total / SECTIONS_IN_PAGE);
      return { ...(pages > 0 && page > pages ? await readPage(pages) : found), pages };
    },
  });
  const frame = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const list = frame.current;
    const section = list?.querySelector<HTMLElement>(`[data-section="${wanted}"]`);
    const mark = own === undefined && section?.querySelector<HTMLElement>('mark[aria-current]');
    if (section instanceof HTMLDetailsElement && (mark || own !== undefined)) section.open = true;
    if (mark) revealInList(mark);
    else if (list) list.scrollTop = section?.previousElementSibling ? section.offsetTop : 0;
  }, [query.data, wanted, own, hit]);
  return (
    <div className="viewer document">
      <div className="beside">
        <SearchInside
          hits={hits}
          placeOf={(one) => (isInText(one) ? t('document.section', { number: one.section }) : undefined)}
        />
      </div>
      <div className="body">
        <Loaded query={query} what={t('viewer.failed')}>
          {({ items, total, pages }) => (
            <>
              <div
                className="text scrolls"
                ref={frame}
                tabIndex={0}
                role="region"
                aria-label={t('field.text')}
              >
                {total === 0 && <p>{isFolded ? t('document.no-pages') : t('text.none')}</p>}
                {items.map((item) =>
                  isFolded ? (
                    <details key={item.section} data-section={item.section} open={total === 1}>
                      <summary dir="auto" lang="">
                        {item.label ?? t('document.continued')}
                      </summary>
                      <SectionText item={item} hits={hits} />
                    </details>
                  ) : (
                    <section key={item.section} data-section={item.section}>
                      {item.label && !item.text.trimStart().startsWith(item.label) && (
                        <h2 dir="auto" lang="">
                          {item.label}
                        </h2>
                      )}
                      <SectionText item={item} hits={hits} />
                    </section>
                  ),
                )}
              </div>
              {pages > 1 && (
                <Pager
                  number={Math.min(page, pages)}
                  length={pages}
                  onTurn={(number) => move({ section: (number - 1) * SECTIONS_IN_PAGE + 1 })}
                />
              )}
            </>
          )}
        </Loaded>
      </div>
    </div>
  );
}

function SectionText({ item: { section, text }, hits: { items, current } }: { item: Section; hits: Hits }) {
  const marks = items
    .filter((hit) => hit.section === section && hit.datastream === current?.datastream && isInText(hit))
    .map((hit) => ({ from: hit.from, to: hit.to, isCurrent: hit === current }));
  return (
    <pre dir="auto" lang="">
      <Marked text={text} marks={marks} />
    </pre>
  );
}
