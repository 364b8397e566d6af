import { useMutation, useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { Link } from 'react-router';
import { codeOf } from '../api/client';
import { Check, Input, Select, useValues } from '../parts/fields';
import { Failure, Loaded } from '../parts/notices';
import { count } from '../parts/words';
import { ROOT } from '../site';
import { DropZone } from './drop-zone';
import { checkSheet, isSheet, sendRow, type SheetOptions, type SheetPlan } from './sheet';
import type { Picked } from './upload-queue';

const SHOWN_FAULTS = 100;

export function SheetDeposit() {
  const [picked, setPicked] = useState<Picked[]>([]);
  const [chosen, choose] = useState('');
  const [options, change] = useValues<SheetOptions>({ batch: '', dateOrder: '', ignore: '', mayOpen: false });
  const sheets = picked.filter(isSheet);
  const sheet = sheets.find(({ path }) => path === chosen) ?? sheets[0];
  const key = [picked.map(({ path, file }) => [path, file.lastModified]), sheet?.path, options];
  const plan = useQuery({
    queryKey: ['sheet', ...key],
    queryFn: () => checkSheet(sheet as Picked, picked, options),
    enabled: sheet !== undefined,
    gcTime: 0,
  });
  const add = (more: Picked[]) =>
    setPicked((old) => [...new Map([...old, ...more].map((one) => [one.path, one])).values()]);
  return (
    <>
      <section className="panel">
        <h2>The sheet and its files</h2>
        <p className="muted">
          CSV, TSV or xlsx, with a row for each object and any of these columns: file, title, creator, date,
          description, subjects, language, licence, collection, container, access, embargo date, identifier.
          To edit many objects at once, <a href={`${ROOT}/api/v1/sheets`}>download yours as a sheet</a>.
        </p>
        <DropZone onPick={add} />
        <p role="status">
          {picked.length > 0 &&
            `${sheet ? sheet.path : 'No sheet yet'}, with ${count(picked.length - (sheet ? 1 : 0), 'file')}.`}
        </p>
        {sheets.length > 1 && (
          <Select
            label="Which file is the sheet"
            value={sheet?.path ?? ''}
            onChange={choose}
            options={sheets.map(({ path }) => [path, path])}
          />
        )}
        {sheet && (
          <>
            <Select
              label="A date such as 03/04/2020 is"
              value={options.dateOrder}
              onChange={(dateOrder) => change({ dateOrder: dateOrder as SheetOptions['dateOrder'] })}
              options={[
                ['', 'Not settled'],
                ['dmy', '3 April 2020'],
                ['mdy', 'March 4, 2020'],
              ]}
            />
            <Input
              label="Columns to ignore"
              hint="Their headers, with commas."
              value={options.ignore}
              onChange={(ignore) => change({ ignore })}
            />
            <Input
              label="Batch"
              hint="A row with the same file as an earlier row of this batch updates that object."
              placeholder={sheet.file.name}
              value={options.batch}
              onChange={(batch) => change({ batch })}
            />
            <Check
              label="Its rows may open objects that are closed now"
              checked={options.mayOpen}
              onChange={(mayOpen) => change({ mayOpen })}
            />
          </>
        )}
      </section>
      {sheet && (
        <Loaded query={plan}>{(checked) => <Rows plan={checked} key={JSON.stringify(key)} />}</Loaded>
      )}
    </>
  );
}

function Rows({ plan }: { plan: SheetPlan }) {
  const [replacesFiles, setReplacesFiles] = useState(false);
  const [done, setDone] = useState(0);
  const deposit = useMutation({
    mutationFn: async () => {
      const outcomes: string[] = [];
      const faults: SheetPlan['faults'] = [];
      for (const [at, row] of plan.rows.entries()) {
        setDone(at);
        try {
          outcomes.push(await sendRow(plan, row, replacesFiles));
        } catch (error) {
          // No other row would do better.
          if (
            [undefined, 'unauthenticated', 'storage-full', 'quota-exceeded', 'unavailable'].includes(
              codeOf(error),
            )
          )
            throw error;
          outcomes.push('failed');
          faults.push({ row: row.row, column: '', message: (error as Error).message });
        }
      }
      return { outcomes, faults };
    },
  });
  if (plan.faults.length > 0)
    return <Faults title="The sheet has faults. Mend it, and choose it again." faults={plan.faults} />;
  if (deposit.data) {
    const { outcomes, faults } = deposit.data;
    return (
      <>
        <p className="notice success" role="status">
          Done: {tally(outcomes)}. See <Link to="/my">your objects</Link>.
        </p>
        {faults.length > 0 && <Faults title="These rows were refused." faults={faults} />}
      </>
    );
  }
  return (
    <section className="panel" aria-busy={deposit.isPending}>
      <h2>What it will do</h2>
      <p>The sheet has no faults. Objects: {tally(plan.rows.map(({ outcome }) => outcome)) || 'none'}.</p>
      {plan.rows.some(({ hasFile, file }) => hasFile && file) && (
        <Check
          label="Also send the files that objects already have by that name"
          checked={replacesFiles}
          onChange={setReplacesFiles}
        />
      )}
      <Failure error={deposit.error} />
      {deposit.isPending && <progress aria-label="Rows deposited" value={done} max={plan.rows.length} />}
      <div className="actions">
        <button
          type="button"
          className="primary"
          disabled={deposit.isPending}
          onClick={() => deposit.mutate()}
        >
          Deposit the rows
        </button>
        <small>
          {deposit.isPending
            ? `Row ${done + 1} of ${plan.rows.length}. Keep this page open.`
            : 'If it is cut off, do it again: nothing is deposited twice.'}
        </small>
      </div>
    </section>
  );
}

const tally = (outcomes: string[]): string =>
  [...Map.groupBy(outcomes, String)].map(([outcome, all]) => `${all.length} ${outcome}`).join(', ');

function Faults({ title, faults }: { title: string; faults: SheetPlan['faults'] }) {
  return (
    <div className="notice failure" role="alert">
      <p>{title}</p>
      <ul>
        {faults.slice(0, SHOWN_FAULTS).map(({ row, column, message }, at) => (
          <li key={at}>
            <b>
              Row {row}
              {column && `, column ${column}`}:
            </b>{' '}
            {message}
          </li>
        ))}
      </ul>
      {faults.length > SHOWN_FAULTS && <p>And {count(faults.length - SHOWN_FAULTS, 'more fault')}.</p>}
    </div>
  );
}
