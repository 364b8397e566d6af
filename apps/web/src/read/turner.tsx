import { useEffect, useEffectEvent, useState } from 'react';
import { numberText } from '../language/formats';
import { t } from '../language/messages';
import { Tool } from './icon';
import { pageMeant } from './spreads';
import type { Turning } from './turning';

/** So that "12" does not open page 1 on its way. */
const PAUSE_MS = 600;
/** The box grows for labels between these lengths. */
const SHORT_LABEL = 4;
const LONG_LABEL = 14;

/** Previous and next, and a box for a page's label or number. */
export function Turner({ turning }: { turning: Turning }) {
  const { page, total, labels, labelOf, isRightToLeft, previous, next, go } = turning;
  const [typed, setTyped] = useState<{ text: string; isTaken: boolean; isUnknown?: boolean }>();
  const meant = typed && pageMeant(typed.text, total, labels);
  const take = () => {
    if (meant && !typed.isTaken) go(meant);
  };
  const onPause = useEffectEvent(() => {
    take();
    if (meant) setTyped({ ...typed, isTaken: true });
  });
  useEffect(() => {
    if (!typed || typed.isTaken) return;
    const timer = setTimeout(() => onPause(), PAUSE_MS);
    return () => clearTimeout(timer);
  }, [typed]);
  const finish = () => {
    take();
    setTyped(undefined);
  };
  const label = labelOf(page);
  const length = numberText(total);
  return (
    <div className={isRightToLeft ? 'pager reversed' : 'pager'} role="group" aria-label={t('pager.label')}>
      <Tool
        icon={isRightToLeft ? 'right' : 'left'}
        label={t('pager.previous')}
        data-repeats
        aria-disabled={!previous}
        onClick={() => previous && go(previous)}
      />
      <span>
        <input
          aria-label={t('pager.page')}
          aria-invalid={typed?.isUnknown}
          dir="auto"
          style={
            label.length > SHORT_LABEL ? { width: `${Math.min(label.length, LONG_LABEL) + 2}ch` } : undefined
          }
          inputMode={labels.length > 0 ? 'text' : 'numeric'}
          autoCapitalize="none"
          enterKeyHint="go"
          value={typed?.text ?? label}
          onFocus={({ target }) => target.select()}
          onChange={({ target }) => setTyped({ text: target.value, isTaken: false })}
          onBlur={finish}
          onKeyDown={({ key }) => {
            if (key !== 'Enter' || !typed) return;
            if (meant || !typed.text.trim()) finish();
            else setTyped({ ...typed, isUnknown: true });
          }}
        />
        {label === String(page) ? t('pager.of', { length }) : t('reader.position', { page, length })}
        {typed?.isUnknown && (
          <small className="bubble" role="alert">
            {t('reader.no-such-page')}
          </small>
        )}
      </span>
      <Tool
        icon={isRightToLeft ? 'left' : 'right'}
        label={t('pager.next')}
        data-repeats
        aria-disabled={!next}
        onClick={() => next && go(next)}
      />
    </div>
  );
}
