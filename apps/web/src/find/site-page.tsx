import { queryOptions, useQuery } from '@tanstack/react-query';
import type { MouseEvent } from 'react';
import { useNavigate, useParams } from 'react-router';
import { api, body, type Schemas } from '../api/client';
import { preloading } from '../api/preload';
import { codeOf } from '../api/problem';
import { queryClient } from '../api/queries';
import { useTitle } from '../parts/layout';
import { NoPage } from '../parts/missing';
import { Loaded } from '../parts/notices';
import { ROOT, site } from '../site';

export const sitePageQuery = (name: string) =>
  queryOptions({
    queryKey: ['page', name],
    queryFn: () =>
      body(api.GET('/api/v1/pages/{name}', { params: { path: { name }, query: { lang: site.language } } })),
    staleTime: 'static',
  });

export const loadSitePage = preloading((_search, { name = '' }) => queryClient.query(sitePageQuery(name)));

/** The server has made this HTML from the institution's Markdown, in which raw HTML stays text. */
export function Markdown({ page: { html, language } }: { page: Schemas['SitePage'] }) {
  const navigate = useNavigate();
  // Its links to our pages open as the others do, so that uploads go on.
  const follow = (event: MouseEvent) => {
    const href = (event.target as Element).closest('a')?.href ?? '';
    const path = href.startsWith(ROOT) ? href.slice(ROOT.length) : '';
    if (!/^\/(pages|detail|search)\b/.test(path) || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    void navigate(path);
  };
  return (
    <div
      className="markdown"
      lang={language}
      dir="auto"
      onClick={follow}
      dangerouslySetInnerHTML={{ __html: html }}
    />
  );
}

export function SitePage() {
  const query = useQuery(sitePageQuery(useParams().name ?? ''));
  useTitle(query.data?.title);
  if (codeOf(query.error) === 'not-found') return <NoPage />;
  return (
    <Loaded query={query}>
      {(page) => (
        <article className="column">
          <h1 lang={page.language} dir="auto">
            {page.title}
          </h1>
          <Markdown page={page} />
        </article>
      )}
    </Loaded>
  );
}
