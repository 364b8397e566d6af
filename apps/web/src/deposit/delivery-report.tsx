import { useQuery } from '@tanstack/react-query';
import { useController, useFormContext, useWatch } from 'react-hook-form';
import { joined, sizeText } from '../language/formats';
import { t } from '../language/messages';
import { Loaded } from '../parts/notices';
import { faultsKeyOf, type Report, reportQuery } from './delivery';
import { type DeliveryKind, deliveryKindOf } from './models';
import type { Item } from './upload-queue';
import type { DepositValues } from './values';

type Finding = Report['findings'][number];

/** What the server makes of the files, once they have all arrived. */
export function DeliveryReport({ items }: { items: Item[] }) {
  const { control } = useFormContext<DepositValues>();
  const [kind, grouping] = useWatch({ control, name: ['kind', 'grouping'] });
  const as = deliveryKindOf({ kind, grouping });
  if (!as || items.length === 0) return null;
  return (
    <section className="delivery-report" aria-label={t('delivery.report')}>
      <h3>{t('delivery.report')}</h3>
      {items.every(({ state }) => state === 'done') ? (
        <Asked as={as} items={items} />
      ) : (
        <p className="muted">{t('delivery.waiting')}</p>
      )}
    </section>
  );
}

function Asked({ as, items }: { as: DeliveryKind; items: Item[] }) {
  return (
    <Loaded query={useQuery(reportQuery(as, items))} waiting={t('delivery.checking')}>
      {(report) => (
        <>
          <Summary report={report} />
          {[...Map.groupBy(report.findings, ({ kind }) => kind)].map(([kind, findings]) => (
            <Findings key={kind} kind={kind} findings={findings} count={report.counts[kind] ?? 0} />
          ))}
          {report.faults > 0 ? <Acceptance report={report} /> : <p role="status">{t('delivery.sound')}</p>}
        </>
      )}
    </Loaded>
  );
}

function Summary({
  report: { title, files, bytes, checksums, pages, pagesWithText, contents },
}: {
  report: Report;
}) {
  return (
    <p>
      <b dir="auto">{title}</b>
      <br />
      {joined(
        pages !== undefined && t('delivery.pages', { count: pages, texts: pagesWithText ?? 0 }),
        Boolean(contents) && t('delivery.contents', { count: contents ?? 0 }),
        t('tree.files', { count: files }),
        sizeText(bytes),
        checksums > 0 && t('delivery.checksums', { count: checksums }),
      )}
    </p>
  );
}

function Findings({ kind, findings, count }: { kind: Finding['kind']; findings: Finding[]; count: number }) {
  const refuses = findings.some((finding) => finding.refuses);
  return (
    <details className={refuses ? 'notice failure' : 'notice'} open={refuses || count <= 3}>
      <summary>{t(`finding.${kind}`, { count })}</summary>
      <ul tabIndex={0} aria-label={t(`finding.${kind}`, { count })}>
        {findings.map(({ page, path, between: [before, after] = [] }, at) => (
          <li key={at}>
            {joined(
              page !== undefined && t('delivery.page', { page }),
              after === undefined ? path : t('delivery.between', { before, after }),
            )}
          </li>
        ))}
        {count > findings.length && <li>{t('list.more', { count: count - findings.length })}</li>}
      </ul>
    </details>
  );
}

function Acceptance({ report }: { report: Report }) {
  const { value, onChange } = useController<DepositValues, 'acceptedFaults'>({
    name: 'acceptedFaults',
  }).field;
  const key = faultsKeyOf(report);
  return (
    <label className="check">
      <input
        type="checkbox"
        checked={value === key}
        onChange={({ target }) => onChange(target.checked ? key : '')}
      />{' '}
      {t('delivery.accept', { count: report.faults })}
    </label>
  );
}
