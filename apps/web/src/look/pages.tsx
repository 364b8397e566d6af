import { lazy, Suspense } from 'react';
import { useSearchParams } from 'react-router';
import { Pager } from '../parts/pager';
import type { Scene } from './manifest';
import { Placeholder, Stage } from './stage';

const Zoom = lazy(() => import('./zoom'));

/** One picture, or pages to turn. The page is in the URL. */
export function Pages({ scenes, title }: { scenes: Scene[]; title: string }) {
  const [parameters, setParameters] = useSearchParams();
  const number = Math.min(Math.max(Math.trunc(Number(parameters.get('page'))) || 1, 1), scenes.length);
  const turnTo = (page: number) =>
    setParameters(
      { ...Object.fromEntries(parameters), page: String(page) },
      { replace: true, preventScrollReset: true },
    );
  const { image, label } = scenes[number - 1] ?? {};
  return (
    <>
      <Suspense fallback={<Stage isBusy />}>
        {image ? <Zoom key={image.service} image={image} label={title} /> : <Placeholder label={label} />}
      </Suspense>
      {scenes.length > 1 && <Pager number={number} length={scenes.length} onTurn={turnTo} />}
    </>
  );
}
