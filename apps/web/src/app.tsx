import { createBrowserRouter, Navigate, type RouteObject, ScrollRestoration } from 'react-router';
import { SignedIn, SignInPage } from './account/sign-in-page';
import { shouldRevalidate, shouldRevalidateObject } from './api/preload';
import { HomePage, loadHome } from './find/home-page';
import { loadSearch, SearchPage } from './find/search-page';
import { loadSitePage, SitePage } from './find/site-page';
import { DetailPage, loadDetail } from './look/detail-page';
import { EmbedPage } from './look/embed-page';
import { Layout } from './parts/layout';
import { Broken, NoPage, UnlessRefused } from './parts/missing';
import { Loading } from './parts/notices';

const detail = { Component: DetailPage, loader: loadDetail, shouldRevalidate: shouldRevalidateObject };

// Visitors never need these, so each is loaded when it is opened.
const signedIn: RouteObject[] = [
  { path: 'deposit', lazy: () => import('./deposit/deposit-page') },
  { path: 'my', shouldRevalidate, lazy: () => import('./find/my-page') },
  { path: 'shared', shouldRevalidate, lazy: () => import('./find/shared-page') },
  { path: 'statistics', lazy: () => import('./statistics/statistics-page') },
  { path: 'batches', lazy: () => import('./batch/list-page') },
  { path: 'batches/new', lazy: () => import('./batch/new-page') },
  { path: 'batches/:id', lazy: () => import('./batch/batch-page') },
  { path: 'reviews', shouldRevalidate, lazy: () => import('./review/queue-page') },
  { path: 'requests', shouldRevalidate, lazy: () => import('./requests/requests-page') },
  { path: 'manage/:pid/:section', shouldRevalidate, lazy: () => import('./manage/manage-page') },
  { path: 'account', lazy: () => import('./account/account-page') },
  { path: 'admin', element: <Navigate to="users" replace /> },
  { path: 'admin/:section', lazy: () => import('./admin/admin-page') },
];

const pages: RouteObject[] = [
  { index: true, Component: HomePage, loader: loadHome },
  { path: 'search', Component: SearchPage, loader: loadSearch, shouldRevalidate },
  { path: 'detail/:pid', ...detail },
  { path: 'pages/:name', Component: SitePage, loader: loadSitePage },
  { path: 'sign-in', Component: SignInPage },
  { path: 'forgot-password', lazy: () => import('./account/forgot-password-page') },
  { path: 'set-password', lazy: () => import('./account/set-password-page') },
  { Component: SignedIn, children: signedIn },
  // A persistent link that the server did not redirect.
  { path: ':pid', ...detail },
  { path: '*', Component: NoPage },
];

// Not in the layout, which is drawn before the first page has loaded and is then too short to scroll.
const loadedPage = (
  <>
    <UnlessRefused />
    <ScrollRestoration
      getKey={({ key, pathname, search }) => (key === 'default' ? pathname + search : key)}
    />
  </>
);

/** The server lists the same paths, in pages.controller.ts. */
export const router = createBrowserRouter(
  [
    {
      ErrorBoundary: Broken,
      children: [
        { path: 'embed/:pid', Component: EmbedPage },
        { path: 'api/object/:pid/preview', Component: EmbedPage },
        {
          Component: Layout,
          children: [{ element: loadedPage, hydrateFallbackElement: <Loading />, children: pages }],
        },
      ],
    },
  ],
  { basename: new URL(document.baseURI).pathname },
);
