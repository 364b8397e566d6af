import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { about, api, body, type DigitalObject, finished, type Schemas } from '../api/client';
import { useChange } from '../api/queries';
import { Failure, Loaded } from '../parts/notices';
import { sizeText, timeText } from '../parts/words';
import { detailPath, objectUrl } from '../site';
import { StatementForm, StatementList } from './statements';

type Information = Schemas['PreservationInformation'];

const EVENTS = {
  ingestion: 'Deposited',
  modification: 'Changed',
  transfer: 'Transferred',
  'fixity check': 'Fixity check',
  recovery: 'Repaired',
};
const STATUS = { sound: 'Intact', unchecked: 'Not checked yet', damaged: 'Damaged' };

/** With `canChange`, the owner's tools too. */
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
              <Section title="Added by its owner">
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

const OUTCOMES = {
  passed: 'passed',
  success: 'passed',
  failed: 'failed',
  failure: 'failed',
  incomplete: 'left out files in cold storage',
};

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
  const check = useChange(() => finished(api.POST('/api/v1/objects/{pid}/fixity', about(pid))));
  return (
    <Section title="Fixity and formats">
      <div className="heading">
        <p role="status">
          {check.isPending
            ? 'Checking every stored byte…'
            : lastCheck
              ? `The last check ${OUTCOMES[lastCheck.outcome]}, on ${timeText(lastCheck.time)}.`
              : 'It has not been checked yet.'}
        </p>
        {canChange && <button onClick={() => check.isPending || check.mutate()}>Check now</button>}
      </div>
      <Failure error={check.error} />
      {lastCheck?.outcome === 'failed' && (
        <div className="notice failure">
          <p>
            The stored copy is damaged, and damaged files are not served.
            {canChange &&
              ' Upload the same file again under Files, or ask an administrator to repair it from a backup.'}
          </p>
          <Faults faults={lastCheck.faults ?? []} />
        </div>
      )}
      <ul className="lines">
        {representation.datastreams.map(({ id, filename, mimeType, pronom, interpretedUsing }) => {
          const stored = fixity.datastreams.find((one) => one.id === id);
          const facts = [
            filename && id,
            mimeType,
            pronom && `PRONOM ${pronom}`,
            stored ? sizeText(stored.size) : 'kept elsewhere',
          ];
          return (
            <li key={id}>
              <div className="grow">
                <bdi>{filename ?? id}</bdi>
                <small>{facts.filter(Boolean).join(' · ')}</small>
                {interpretedUsing.map((link) => (
                  <small key={link.pid + link.as}>
                    Interpreted using <Link to={detailPath(link.pid)}>{link.label ?? link.pid}</Link> (
                    {link.as})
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

export function Faults({ faults }: { faults: Schemas['Fault'][] }) {
  // The content path is a long digest, which tells a reader nothing.
  const texts = faults.map(({ message }) =>
    message.replace(/ \(v\d+\/content\/\w+\)/, '').replaceAll('datastreams/', ''),
  );
  return [...new Set(texts)].map((text) => (
    <small key={text} className="fault">
      {text}
    </small>
  ));
}

function Packages({ object: { pid, datastreams, permissions } }: { object: DigitalObject }) {
  const hasFiles = datastreams.some(({ id, digest }) => id === 'OCTETS' && digest);
  const link = (path: string, name: string, className?: string) => (
    <a className={className} href={objectUrl(pid, path)}>
      {name}
    </a>
  );
  return (
    <Section title="Packages">
      <p className="muted">
        A package is a BagIt bag with this object and its members, and lists what was withheld.
        {permissions.manage && ' The archival one has every version, and another Scrinium can import it.'}
      </p>
      <p className="actions">
        {link('bag', 'Download package', 'button')}
        {permissions.manage && link('bag?package=archival', 'Download archival package', 'button')}
        {link('oais/provenance?format=premis', 'PREMIS')}
        {hasFiles && link('oais/pds4', 'PDS4 label')}
      </p>
    </Section>
  );
}

function Timeline({ events }: { events: Information['provenance']['events'] }) {
  return (
    <Section title="Timeline">
      <ol className="lines">
        {events.toReversed().map(({ id, type, time, agent, version, detail, outcome, datastreams = [] }) => (
          <li key={id}>
            <div className="grow">
              <b>{EVENTS[type]}</b>
              {type === 'fixity check' &&
                ` ${OUTCOMES[outcome]} ${outcome === 'failure' ? datastreams.join(', ') : ''}`.trimEnd()}
              {detail && detail !== EVENTS[type] && <bdi>: {detail}</bdi>}
              <small>
                {[timeText(time), agent, version && `version ${version}`].filter(Boolean).join(' · ')}
              </small>
            </div>
          </li>
        ))}
      </ol>
    </Section>
  );
}
