import { useQuery } from '@tanstack/react-query';
import { useId, useState } from 'react';
import { useFormContext, useWatch } from 'react-hook-form';
import { api, body } from '../api/client';
import { Check, Choice, Input, Select } from '../forms/fields';
import { dayText, sizeText } from '../language/formats';
import { rich, t } from '../language/messages';
import { Button } from '../parts/buttons';
import { Failure } from '../parts/notices';
import { Pager } from '../parts/pager';
import { useStore } from '../parts/store';
import { ROOT } from '../site';
import type { Deposit } from './deposit';
import { DropZone } from './drop-zone';
import { confirmRemovingAll, FILES_IN_PAGE } from './files';
import { isSheet, withChosen } from './sheet';
import { SheetCheck } from './sheet-check';
import { tallyOf } from './sheet-report';
import type { Picked } from './upload-queue';
import type { DepositValues } from './values';

const COLUMNS =
  'file, title, creator, date, description, subjects, language, licence, collection, container, access, embargo date, identifier';

export function SheetDeposit({ deposit }: { deposit: Deposit }) {
  const { control, setValue } = useFormContext<DepositValues>();
  const options = useWatch({ control, name: 'sheet' });
  const chosen = useStore(deposit.chosen);
  const report = useStore(deposit.sheet);
  const { step } = useStore(deposit.progress);
  const sheets = chosen.filter(isSheet);
  const sheet = sheets.find(({ path }) => path === options.path) ?? sheets[0];
  const add = (more: Picked[]) => {
    const all = withChosen(chosen, more);
    // The sheet that came last is the one meant.
    const latest = all.find((one) => isSheet(one) && more.some(({ file }) => file === one.file));
    deposit.chosen.set(all);
    if (latest) setValue('sheet.path', latest.path);
    deposit.touch();
  };
  const download = (text: unknown) => <a href={`${ROOT}/api/v1/sheets`}>{String(text)}</a>;
  return (
    <div className="stack">
      <section className="panel">
        <h2>{t('sheet.title')}</h2>
        <p className="muted">{rich('sheet.intro', { columns: <code>{COLUMNS}</code>, link: download })}</p>
        {report && step === 'editing' && (
          <p className="notice" role="status">
            {t('sheet.begun', { total: report.total, tally: tallyOf(report.outcomes) })} {t('sheet.again')}
          </p>
        )}
        <DropZone onPick={add} />
        {chosen.length > 0 && <ChosenFiles deposit={deposit} chosen={chosen} sheet={sheet} />}
        {sheets.length > 1 && (
          <Select
            name="sheet.path"
            label={t('sheet.which')}
            options={sheets.map(({ path }) => [path, path])}
          />
        )}
        {sheet && <SheetOptions isEarlier={options.target === 'earlier'} />}
      </section>
      {sheet && step === 'editing' && (
        <SheetCheck key={sheet.path} deposit={deposit} sheet={sheet} chosen={chosen} options={options} />
      )}
    </div>
  );
}

function ChosenFiles({
  deposit,
  chosen,
  sheet,
}: {
  deposit: Deposit;
  chosen: Picked[];
  sheet: Picked | undefined;
}) {
  const { setValue } = useFormContext<DepositValues>();
  const [page, setPage] = useState(1);
  const length = Math.ceil(chosen.length / FILES_IN_PAGE);
  const number = Math.min(page, length);
  const keep = (rest: Picked[]) => {
    deposit.chosen.set(rest);
    if (!rest.some((one) => one === sheet)) setValue('sheet.path', rest.find(isSheet)?.path ?? '');
    deposit.touch();
  };
  return (
    <details className="fold">
      <summary>
        {t('sheet.chosen', {
          sheet: sheet?.path ?? t('sheet.none'),
          count: chosen.length - (sheet ? 1 : 0),
        })}
      </summary>
      <Button
        className="small"
        onClick={() => void confirmRemovingAll(chosen.length).then((isYes) => isYes && keep([]))}
      >
        {t('deposit.remove-all')}
      </Button>
      {length > 1 && <Pager number={number} length={length} onTurn={setPage} />}
      <ul className="lines">
        {chosen.slice((number - 1) * FILES_IN_PAGE, number * FILES_IN_PAGE).map((one) => (
          <li key={one.path}>
            <span className="grow">
              {one.path} <small>{sizeText(one.file.size)}</small>
            </span>
            <Button
              className="icon"
              aria-label={t('action.remove-named', { name: one.path })}
              onClick={() => keep(chosen.filter((other) => other !== one))}
            >
              ×
            </Button>
          </li>
        ))}
      </ul>
    </details>
  );
}

function SheetOptions({ isEarlier }: { isEarlier: boolean }) {
  const listId = useId();
  const earlier = useQuery({
    queryKey: ['deposits', 'finished'],
    queryFn: async () =>
      (await body(api.GET('/api/v1/deposits', { params: { query: { finished: 'true' } } }))).items,
    enabled: isEarlier,
  });
  return (
    <>
      <Choice
        name="sheet.target"
        label={t('sheet.batch')}
        options={[
          ['new', t('sheet.new-batch'), t('sheet.new-batch-hint')],
          ['earlier', t('sheet.earlier-batch'), t('sheet.earlier-batch-hint')],
        ]}
      />
      {isEarlier && (
        <>
          <Input name="sheet.earlierBatch" label={t('sheet.batch-name')} list={listId} autoComplete="off" />
          <datalist id={listId}>
            {[...new Set(earlier.data?.map(({ title }) => title))].map((title) => (
              <option key={title} value={title} />
            ))}
          </datalist>
          <Failure error={earlier.error} onRetry={earlier.refetch} />
        </>
      )}
      <Select
        name="sheet.dateOrder"
        label={t('sheet.date-order')}
        options={[
          ['', t('sheet.date-order-open')],
          ['dmy', dayText('2020-04-03')],
          ['mdy', dayText('2020-03-04')],
        ]}
      />
      <Input name="sheet.ignore" label={t('sheet.ignore')} hint={t('sheet.ignore-hint')} />
      <Check name="sheet.mayOpen" label={t('sheet.may-open')} />
    </>
  );
}
