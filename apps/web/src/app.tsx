import { lazy } from 'react';
import { createBrowserRouter, createRoutesFromElements, Route } from 'react-router';
import { SignInPage, SignedIn } from './account/sign-in-page';
import { HomePage } from './find/home-page';
import { MyPage } from './find/my-page';
import { SearchPage } from './find/search-page';
import { DetailPage } from './look/detail-page';
import { EmbedPage } from './look/embed-page';
import { Layout } from './parts/layout';
import { Broken, NoPage } from './parts/missing';

// Visitors never need these.
const DepositPage = lazy(() => import('./deposit/deposit-page'));
const ManagePage = lazy(() => import('./manage/manage-page'));
const AccountPage = lazy(() => import('./account/account-page'));
const AdminPage = lazy(() => import('./admin/admin-page'));

/** The server lists the same paths, in pages.controller.ts. */
export const router = createBrowserRouter(
  createRoutesFromElements(
    <Route errorElement={<Broken />}>
      <Route path="embed/:pid" element={<EmbedPage />} />
      <Route path="api/object/:pid/preview" element={<EmbedPage />} />
      <Route element={<Layout />}>
        <Route index element={<HomePage />} />
        <Route path="search" element={<SearchPage />} />
        <Route path="detail/:pid" element={<DetailPage />} />
        <Route path="sign-in" element={<SignInPage />} />
        <Route element={<SignedIn />}>
          <Route path="deposit" element={<DepositPage />} />
          <Route path="my" element={<MyPage />} />
          <Route path="manage/:pid/:section" element={<ManagePage />} />
          <Route path="account" element={<AccountPage />} />
          <Route path="admin/:section" element={<AdminPage />} />
        </Route>
        {/* A persistent link that the server did not redirect. */}
        <Route path=":pid" element={<DetailPage />} />
        <Route path="*" element={<NoPage />} />
      </Route>
    </Route>,
  ),
  { basename: new URL(document.baseURI).pathname },
);
