import type { ReactNode } from 'react';
import { codeOf } from '../api/problem';
import { t } from '../language/messages';
import { Failure, Loading } from '../parts/notices';

/** The dark ground on which a picture or a video is shown. It has that size while it waits, and when it fails. */
export function Stage({
  isBusy,
  isOpening,
  waiting,
  children,
}: {
  isBusy: boolean;
  /** Whether it waits for its first picture. */
  isOpening?: boolean;
  waiting?: string;
  children?: ReactNode;
}) {
  return (
    <div className={isOpening ? 'stage opening' : 'stage'} aria-busy={isBusy}>
      {children}
      {isBusy && <Loading>{waiting ?? t('viewer.preparing')}</Loading>}
    </div>
  );
}

export const isUnreadable = (error: unknown): boolean =>
  codeOf(error) === 'undecodable' || codeOf(error) === 'damaged';

/** Stands in for a file that cannot be shown. */
function Placeholder() {
  return (
    <Stage isBusy={false}>
      <p className="placeholder" role="status">
        {t('problem.undecodable')}
      </p>
    </Stage>
  );
}

export function StageFailure({ error, onRetry }: { error: Error; onRetry: () => unknown }) {
  if (isUnreadable(error)) return <Placeholder />;
  return (
    <Stage isBusy={false}>
      <Failure error={error} what={t('viewer.failed')} onRetry={onRetry} />
    </Stage>
  );
}
