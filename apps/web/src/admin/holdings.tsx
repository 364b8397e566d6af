import { useQuery } from '@tanstack/react-query';
import { Link } from 'react-router';
import { api, body, everyItem, type Schemas } from '../api/client';
import { useChange } from '../api/queries';
import { Facts } from '../parts/facts';
import { Failure, Loaded } from '../parts/notices';
import { count, sizeText, timeText } from '../parts/words';
import { Faults } from '../preserve/preservation';
import { managePath } from '../site';

const SHOWN = 100;

export function Holdings() {
  const audit = useQuery({
    queryKey: ['audit'],
    queryFn: () => body(api.GET('/api/v1/audit')),
    refetchInterval: ({ state }) => state.data?.state === 'running' && 1000,
  });
  return (
    <>
      <section className="panel">
        <h2>Audit</h2>
        <Loaded query={audit}>{(status) => <Coverage status={status} />}</Loaded>
      </section>
      {audit.data && <Failures failed={audit.data.failed} />}
      <Formats />
    </>
  );
}

function Coverage({ status }: { status: Schemas['Audit'] }) {
  const { state, objects, due, neverChecked, incomplete, oldest, intervalDays, bytesPerSecond } = status;
  const start = useChange(() => api.POST('/api/v1/audit'));
  return (
    <>
      <div className="heading">
        <p role="status">{state === 'running' ? 'The audit is running.' : 'No check is due.'}</p>
        <button onClick={() => start.mutate()}>Check everything now</button>
      </div>
      <Failure error={start.error} />
      {state === 'running' && (
        <progress aria-label="Checked in this round" max={objects} value={objects - due} />
      )}
      <Facts
        rows={{
          Checked: [
            `${(objects - neverChecked).toLocaleString('en')} of ${count(objects, 'stored object')}, counting accounts, models and lists`,
          ],
          'Due now': [due > 0 && due.toLocaleString('en')],
          'With files in cold storage': [
            incomplete > 0 && `${incomplete.toLocaleString('en')}, not checked in full`,
          ],
          'Longest unchecked': [oldest && `Since ${timeText(oldest)}`],
          Schedule: [
            `${intervalDays > 0 ? `Every ${count(intervalDays, 'day')}` : 'Off'}, at up to ${sizeText(bytesPerSecond)} a second`,
          ],
        }}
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
      <h2>Failures</h2>
      {failed === 0 ? (
        <p className="muted">No check has found damage.</p>
      ) : (
        <p className="notice failure">
          {count(failed, 'object')} failed the last check{failed > SHOWN && `; these are the first ${SHOWN}`}.
          To mend them, stop the server and run <code>scrinium verify --repair-from</code> with the folder of
          a backup.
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
      <h2>Holdings by format</h2>
      <Loaded query={query}>
        {(formats) =>
          formats.length === 0 ? (
            <p className="muted">No files have been deposited yet.</p>
          ) : (
            <>
              <table>
                <thead>
                  <tr>
                    <th>Format</th>
                    <th>Files</th>
                    <th>Size</th>
                    <th>Unexplained</th>
                  </tr>
                </thead>
                <tbody>
                  {formats.map(({ mimeType, pronom, count: files, bytes, unexplained }) => (
                    <tr key={`${mimeType} ${pronom ?? ''}`}>
                      <td>
                        {mimeType.replace(/\/.*/, '/')}
                        <wbr />
                        {mimeType.replace(/.*?\//, '')} <small>{pronom}</small>
                      </td>
                      <td>{files.toLocaleString('en')}</td>
                      <td>{sizeText(bytes)}</td>
                      <td>{unexplained.toLocaleString('en')}</td>
                    </tr>
                  ))}
                </tbody>
              </table>
              <p className="muted">
                An unexplained file is linked to no object that says how to interpret it.
              </p>
            </>
          )
        }
      </Loaded>
    </section>
  );
}
