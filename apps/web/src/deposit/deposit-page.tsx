import { useQuery } from '@tanstack/react-query';
import { useEffect, useState } from 'react';
import { Link, Navigate, useLocation, useSearchParams } from 'react-router';
import { levelOf, useUser } from '../api/queries';
import { t } from '../language/messages';
import { useTitle } from '../parts/layout';
import { Empty, Loaded } from '../parts/notices';
import { useStore } from '../parts/store';
import { detailPath } from '../site';
import { Deposit, forgetFinished } from './deposit';
import { DepositForm } from './deposit-form';
import { SheetResult } from './sheet-report';

export function Component() {
  useTitle(t('menu.deposit'));
  const mayDeposit = levelOf(useUser()) !== 'read';
  return (
    <div className="deposit">
      <h1>{t('menu.deposit')}</h1>
      {mayDeposit ? <DepositInAddress /> : <Empty title={t('problem.account-reads')} />}
    </div>
  );
}

function DepositInAddress() {
  const [search] = useSearchParams();
  const id = search.get('id');
  const home = search.get('home') ?? '';
  const { key } = useLocation();
  // Each visit without an id begins a deposit of its own. It stays the same one when the address gets its id.
  const [fresh, setFresh] = useState(() => ({ key, deposit: Deposit.into(home) }));
  if (id === null && fresh.key !== key) setFresh({ key, deposit: Deposit.into(home) });
  const isFresh = id === null || id === fresh.deposit.id;
  const saved = useQuery({
    queryKey: ['deposit', id],
    queryFn: () => Deposit.open(id ?? ''),
    enabled: !isFresh,
    gcTime: 0,
    staleTime: 'static',
    structuralSharing: false,
  });
  return (
    <Loaded query={{ ...saved, data: isFresh ? fresh.deposit : saved.data }}>
      {(deposit) => (deposit ? <OpenDeposit key={deposit.id} deposit={deposit} /> : <NoDeposit />)}
    </Loaded>
  );
}

function NoDeposit() {
  return (
    <Empty title={t('deposit.gone')}>
      <div className="actions">
        <Link className="button primary" to="/deposit">
          {t('my.new')}
        </Link>
        <Link to="/my">{t('menu.my')}</Link>
      </div>
    </Empty>
  );
}

function OpenDeposit({ deposit }: { deposit: Deposit }) {
  const [search, setSearch] = useSearchParams();
  const needsId = useStore(deposit.isBegun) && !search.has('id');
  useEffect(() => {
    if (needsId) setSearch({ id: deposit.id }, { replace: true, preventScrollReset: true });
  }, [needsId, deposit, setSearch]);
  const { step } = useStore(deposit.progress);
  const report = useStore(deposit.sheet);
  const [only, second] = Object.keys(useStore(deposit.stored));
  const isTold = step === 'finished' && second === undefined;
  // My objects tells of several objects. Of one, its own page does, and this page of a sheet.
  useEffect(() => (isTold ? forgetFinished : undefined), [isTold]);
  if (step !== 'finished') return <DepositForm deposit={deposit} />;
  if (report?.isFinished) return <SheetResult deposit={deposit} report={report} />;
  return <Navigate replace to={only && !second ? detailPath(only) : '/my'} state={{ isDeposited: true }} />;
}
