import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { about, api, body, type DigitalObject, finished, type Schemas } from '../api/client';
import { joined, sizeText, timeText } from '../language/formats';
import { rich, t, tIfKnown } from '../language/messages';
import { Action } from '../parts/buttons';
import { Loaded, TechnicalDetails } from '../parts/notices';
import { detailPath, objectUrl } from '../site';
import { StatementForm, StatementList } from './statements';
import { versionWords } from './version-words';

type Information = Schemas['PreservationInformation'];

const EVENTS = {
  ingestion: t('version.deposited'),
  modification: t('event.changed'),
  transfer: t('event.transferred'),
  'fixity check': t('event.check'),
  recovery: t('event.repaired'),
};
const STATUS = {
  sound: t('fixity.sound'),
  unchecked: t('fixity.unchecked'),
  damaged: t('fixity.damaged'),
};
const PASSED = t('fixity.passed');
const FAILED = t('fixity.failed');
const OUTCOMES = {
  passed: PASSED,
  success: PASSED,
  failed: FAILED,
  failure: FAILED,
  incomplete: t('fixity.incomplete'),
};

/** With `canChange`, an editor's tools too. */
export function Preservation({ object, canChange = false }: { object: DigitalObject; canChange?: boolean }) {
  const { pid } = object;
  const query = useQuery({
    queryKey: ['oais', pid],
    queryFn: () => body(api.GET('/api/v1/objects/{pid}/oais', about(pid))),
  });
  return (
    <Loaded query={query}>
      {(information) => {
        const stated = Object.values(information).flatMap((part) => part.stated);
        return (
          <>
            <Fixity pid={pid} information={information} canChange={canChange} />
            {(canChange || stated.length > 0) && (
              <Section title={t('preserve.statements')}>
                <StatementList pid={pid} statements={stated} canChange={canChange} />
                {canChange && <StatementForm object={object} />}
              </Section>
            )}
            <Packages object={object} />
            <Timeline events={information.provenance.events} />
          </>
        );
      }}
    </Loaded>
  );
}

function Section({ title, children }: { title: string; children: ReactNode }) {
  return (
    <section className="panel">
      <h2>{title}</h2>
      {children}
    </section>
  );
}

function Fixity({
  pid,
  information,
  canChange,
}: {
  pid: string;
  information: Information;
  canChange: boolean;
}) {
  const { fixity, representation } = information;
  const { lastCheck } = fixity;
  return (
    <Section title={t('fixity.title')}>
      <div className="heading">
        <p role="status">
          {lastCheck
            ? t('fixity.last', { outcome: OUTCOMES[lastCheck.outcome], time: timeText(lastCheck.time) })
            : t('fixity.never')}
        </p>
        {canChange && (
          <Action write={() => finished(api.POST('/api/v1/objects/{pid}/fixity', about(pid)))}>
            {t('fixity.check')}
          </Action>
        )}
      </div>
      {lastCheck?.outcome === 'failed' && (
        <div className="notice failure">
          <p>
            {t('fixity.damage')} {canChange && t('fixity.remedy')}
          </p>
          <Faults faults={lastCheck.faults ?? []} />
        </div>
      )}
      <ul className="lines">
        {representation.datastreams.map(({ id, filename, mimeType, pronom, interpretedUsing }) => {
          const stored = fixity.datastreams.find((one) => one.id === id);
          return (
            <li key={id}>
              <div className="grow">
                <bdi>{filename ?? id}</bdi>
                <small>
                  {joined(
                    filename && id,
                    mimeType,
                    pronom && `PRONOM ${pronom}`,
                    stored ? sizeText(stored.size) : t('fixity.elsewhere'),
                  )}
                </small>
                {interpretedUsing.map((link) => (
                  <small key={link.pid + link.as}>
                    {rich('fixity.interpreted', {
                      object: <Link to={detailPath(link.pid)}>{link.label ?? link.pid}</Link>,
                      role: tIfKnown(`explains.${link.as}`) ?? link.as,
                    })}
                  </small>
                ))}
              </div>
              {stored && (
                <span className={stored.status === 'damaged' ? 'badge failure' : 'badge'}>
                  {STATUS[stored.status]}
                </span>
              )}
            </li>
          );
        })}
      </ul>
    </Section>
  );
}

/** Which files are damaged. The validator's own words are folded away. */
export function Faults({ faults }: { faults: Schemas['Fault'][] }) {
  const names = [...new Set(faults.flatMap(({ datastreams = [] }) => datastreams))].join(', ');
  return (
    faults.length > 0 && (
      <>
        <small className="fault">{names ? t('fixity.files', { names }) : t('fixity.records')}</small>
        <TechnicalDetails>
          {faults.map(({ code, message }, at) => (
            <small key={at} className="fault">
              {code} {message}
            </small>
          ))}
        </TechnicalDetails>
      </>
    )
  );
}

function Packages({ object: { pid, datastreams, permissions } }: { object: DigitalObject }) {
  const hasFiles = datastreams.some(({ id, digest }) => id === 'OCTETS' && digest);
  const link = (path: string, name: string, className?: string) => (
    <a className={className} href={objectUrl(pid, path)}>
      {name}
    </a>
  );
  return (
    <Section title={t('packages.title')}>
      <p className="muted">
        {t('packages.intro')} {permissions.inspect && t('packages.archival-intro')}
      </p>
      <p className="actions">
        {link('bag', t('packages.download'), 'button')}
        {permissions.inspect && link('bag?package=archival', t('packages.archival'), 'button')}
        {link('oais/provenance?format=premis', 'PREMIS')}
        {hasFiles && link('oais/pds4', t('packages.pds4'))}
      </p>
    </Section>
  );
}

function Timeline({ events }: { events: Information['provenance']['events'] }) {
  return (
    <Section title={t('preserve.timeline')}>
      <ol className="lines">
        {events
          .toReversed()
          .map(({ id, type, time, agent, version, detail = '', outcome, datastreams = [] }) => {
            const words = version ? versionWords(detail) : '';
            return (
              <li key={id}>
                <div className="grow">
                  <b>{EVENTS[type]}</b>
                  {type === 'fixity check' &&
                    ` ${OUTCOMES[outcome]} ${outcome === 'failure' ? datastreams.join(', ') : ''}`.trimEnd()}
                  {words && words !== EVENTS[type] && <bdi>: {words}</bdi>}
                  <small>
                    {joined(
                      timeText(time),
                      agent,
                      version !== undefined && t('preserve.version', { version }),
                    )}
                  </small>
                  {detail && !version && <TechnicalDetails>{detail}</TechnicalDetails>}
                </div>
              </li>
            );
          })}
      </ol>
    </Section>
  );
}
