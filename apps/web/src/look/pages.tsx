import { lazy, Suspense, useState } from 'react';
import { useSearchParams } from 'react-router';
import type { Scene } from './manifest';

const Zoom = lazy(() => import('./zoom'));

/** One picture, or pages to turn. The page is in the URL. */
export function Pages({ scenes, title }: { scenes: Scene[]; title: string }) {
  const [parameters, setParameters] = useSearchParams();
  const within = (wanted: number) => Math.min(Math.max(Math.trunc(wanted) || 1, 1), scenes.length);
  const number = within(Number(parameters.get('page')));
  const turnTo = (wanted: number) => setParameters({ page: String(within(wanted)) }, { replace: true });
  const image = scenes[number - 1]?.image;
  return (
    <>
      <Suspense fallback={<div className="stage" aria-busy="true" />}>
        {image && <Zoom key={image.service} image={image} label={title} />}
      </Suspense>
      {scenes.length > 1 && <Pager number={number} length={scenes.length} onTurn={turnTo} />}
    </>
  );
}

export function Pager({
  number,
  length,
  onTurn,
}: {
  number: number;
  length: number;
  onTurn: (number: number) => void;
}) {
  const [typed, setTyped] = useState<string>();
  const turnTo = (wanted: number) => {
    if (Number.isInteger(wanted) && wanted >= 1 && wanted <= length) onTurn(wanted);
  };
  return (
    <div className="pager" role="group" aria-label="Pages">
      <button type="button" aria-disabled={number === 1} onClick={() => turnTo(number - 1)}>
        Previous
      </button>
      <span>
        <input
          aria-label="Page"
          inputMode="numeric"
          value={typed ?? number}
          onBlur={() => setTyped(undefined)}
          onChange={({ target }) => {
            setTyped(target.value);
            turnTo(Number(target.value));
          }}
        />{' '}
        of {length}
      </span>
      <button type="button" aria-disabled={number === length} onClick={() => turnTo(number + 1)}>
        Next
      </button>
    </div>
  );
}
