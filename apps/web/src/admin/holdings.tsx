import { useQuery } from '@tanstack/react-query';
import { Link } from 'react-router';
import { api, body, everyItem, type Schemas } from '../api/client';
import { numberText, sizeText, timeText } from '../language/formats';
import { rich, t } from '../language/messages';
import { Action } from '../parts/buttons';
import { Facts } from '../parts/facts';
import { Loaded } from '../parts/notices';
import { Faults } from '../preserve/preservation';
import { managePath } from '../site';

const SHOWN = 100;
const REPAIR_COMMAND = 'scrinium verify --repair-from';

export function Holdings() {
  const audit = useQuery({
    queryKey: ['audit'],
    queryFn: () => body(api.GET('/api/v1/audit')),
    refetchInterval: ({ state }) => state.data?.state === 'running' && 1000,
  });
  return (
    <>
      <section className="panel">
        <h2>{t('audit.title')}</h2>
        <Loaded query={audit}>{(status) => <Coverage status={status} />}</Loaded>
      </section>
      {audit.data && <Failures failed={audit.data.failed} />}
      <Formats />
    </>
  );
}

function Coverage({ status }: { status: Schemas['Audit'] }) {
  const { state, objects, due, neverChecked, incomplete, oldest, intervalDays, bytesPerSecond } = status;
  const rate = sizeText(bytesPerSecond);
  return (
    <>
      <div className="heading">
        <p role="status">{state === 'running' ? t('audit.running') : t('audit.idle')}</p>
        <Action write={() => api.POST('/api/v1/audit')}>{t('audit.start')}</Action>
      </div>
      {state === 'running' && (
        <progress aria-label={t('audit.progress')} max={objects} value={objects - due} />
      )}
      <Facts
        rows={[
          [t('audit.checked'), [t('audit.coverage', { checked: objects - neverChecked, count: objects })]],
          [t('audit.due'), [due > 0 && numberText(due)]],
          [t('audit.cold'), [incomplete > 0 && t('audit.incomplete', { count: incomplete })]],
          [t('audit.oldest'), [oldest && t('audit.since', { time: timeText(oldest) })]],
          [t('audit.schedule'), [t('audit.interval', { days: intervalDays, rate })]],
        ]}
      />
    </>
  );
}

function Failures({ failed }: { failed: number }) {
  const query = useQuery({
    queryKey: ['failures', failed],
    queryFn: () => body(api.GET('/api/v1/audit/failures', { params: { query: { limit: SHOWN } } })),
  });
  return (
    <section className="panel">
      <h2>{t('audit.failures')}</h2>
      {failed === 0 ? (
        <p className="muted">{t('audit.no-damage')}</p>
      ) : (
        <p className="notice failure">
          {t('audit.failed', { count: failed })} {failed > SHOWN && t('list.first', { count: SHOWN })}{' '}
          {rich('audit.remedy', { command: <code>{REPAIR_COMMAND}</code> })}
        </p>
      )}
      <Loaded query={query}>
        {({ items }) => (
          <ul className="lines">
            {items.map(({ name, pid, checked, faults }) => (
              <li key={name}>
                <div className="grow">
                  {pid ? <Link to={managePath(pid, 'preservation')}>{pid}</Link> : name}
                  <Faults faults={faults} />
                </div>
                <small>{timeText(checked)}</small>
              </li>
            ))}
          </ul>
        )}
      </Loaded>
    </section>
  );
}

function Formats() {
  const query = useQuery({
    queryKey: ['formats'],
    queryFn: () => everyItem((page) => api.GET('/api/v1/formats', { params: { query: page } })),
  });
  return (
    <section className="panel">
      <h2>{t('formats.title')}</h2>
      <Loaded query={query}>
        {(formats) =>
          formats.length === 0 ? (
            <p className="muted">{t('formats.none')}</p>
          ) : (
            <>
              <table>
                <thead>
                  <tr>
                    <th>{t('formats.format')}</th>
                    <th>{t('manage.files')}</th>
                    <th>{t('formats.size')}</th>
                    <th>{t('formats.unexplained')}</th>
                  </tr>
                </thead>
                <tbody>
                  {formats.map(({ mimeType, pronom, count: files, bytes, unexplained }) => (
                    <tr key={`${mimeType} ${pronom ?? ''}`}>
                      <td>
                        <code>
                          {mimeType.replace(/\/.*/, '/')}
                          <wbr />
                          {mimeType.replace(/.*?\//, '')}
                        </code>{' '}
                        <small>{pronom}</small>
                      </td>
                      <td>{numberText(files)}</td>
                      <td>{sizeText(bytes)}</td>
                      <td>{numberText(unexplained)}</td>
                    </tr>
                  ))}
                </tbody>
              </table>
              <p className="muted">{t('formats.note')}</p>
            </>
          )
        }
      </Loaded>
    </section>
  );
}
