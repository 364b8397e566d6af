import { hasRightToLeftLetter, type WordBox } from '@scrinium/model';
import { useQuery } from '@tanstack/react-query';
import { memo } from 'react';
import { api, body } from '../api/client';
import { t } from '../language/messages';
import { Loaded } from '../parts/notices';
import type { Hits } from './hits';
import { piecesOf, stretchesOf } from './pieces';
import { revealInList } from './reveal';
import type { Leaf } from './work';

interface Props {
  pid: string;
  leaf: Leaf;
}

const usePageText = ({ pid, leaf }: Props) =>
  useQuery({
    queryKey: ['page-text', pid, leaf.page],
    queryFn: ({ signal }) =>
      body(
        api.GET('/api/v1/objects/{pid}/pages/{page}/text', {
          params: { path: { pid, page: leaf.page } },
          signal,
        }),
      ),
    enabled: leaf.hasText === true,
  });

/** The layer of words is laid out once at this height, and then only scaled. */
const LAYER_HEIGHT = 2000;
const RULER_SIZE = 100;

/** Unseen words on their ink, to be selected and copied. `scale` is the page's height on the screen. */
export function TextLayer({ aspect, scale, ...props }: Props & { aspect: number; scale: number }) {
  const { data } = usePageText(props);
  return (
    data && (
      <div className="words" aria-hidden="true" lang="" style={{ scale: String(scale / LAYER_HEIGHT) }}>
        <Words text={data.text} words={data.words} width={aspect * LAYER_HEIGHT} />
      </div>
    )
  );
}

const Words = memo(function Words({ text, words, width }: { text: string; words: WordBox[]; width: number }) {
  const ruler = document.createElement('canvas').getContext('2d');
  if (ruler) ruler.font = `${RULER_SIZE}px sans-serif`;
  return piecesOf(text, words).map(({ x, y, w, h, word, gap }, at) => {
    const size = h * LAYER_HEIGHT;
    const natural = ((ruler?.measureText(word).width ?? 0) * size) / RULER_SIZE;
    const style = { left: x * width, top: y * LAYER_HEIGHT, height: size, fontSize: size };
    return (
      <span key={at} style={{ ...style, scale: `${natural ? (w * width) / natural : 1} 1` }}>
        {hasRightToLeftLetter(word) ? <bdi>{word}</bdi> : word}
        {gap}
      </span>
    );
  });
});

/** A page's text with its hits marked. */
export function PageText({ hits, isShown, ...props }: Props & { hits: Hits; isShown: boolean }) {
  const { leaf } = props;
  const query = usePageText(props);
  const none = (
    <p className="muted">{t(leaf.state === 'restricted' ? 'reader.restricted' : 'reader.no-text')}</p>
  );
  if (!leaf.hasText) return none;
  // A button to try again would take the focus without being seen.
  if (!isShown && !query.data) return query.error && <p>{t('reader.text-failed')}</p>;
  return (
    <Loaded query={query} what={t('reader.text-failed')}>
      {({ text }) => {
        // A hit can be in another text of the same page, where its offsets mean nothing here.
        const here = hits.items.filter(
          ({ page, from, to, match }) =>
            page === leaf.page && lettersOf(text.slice(from, to)) === lettersOf(match),
        );
        return text.trim() ? (
          <p className="page-text" lang="" dir="auto">
            {stretchesOf(text, here).map(({ text: stretch, mark }, at) =>
              mark ? (
                <mark
                  key={at}
                  aria-current={mark === hits.current}
                  ref={mark === hits.current ? revealInList : undefined}
                >
                  {stretch}
                </mark>
              ) : (
                stretch
              ),
            )}
          </p>
        ) : (
          none
        );
      }}
    </Loaded>
  );
}

const lettersOf = (text: string): string => text.replace(/[^\p{L}\p{N}]/gu, '');
