import type { ErrorFormat } from '../http/error.filter.js';

export const OK = { alerts: [], status: 200 };

export const saved = (id: string, pid: string) => ({
  alerts: [{ type: 'success', msg: `${id} for ${pid} saved successfully` }],
});

export const asEnvelope: ErrorFormat = ({ code, message, facts }, usual) => {
  const status = code === 'checksum-mismatch' ? 409 : usual === 422 ? 400 : usual;
  const tombstone = code === 'gone' && {
    tombstone: message,
    info: { pid: facts.pid, tombstone: message, relationships: {} },
  };
  return {
    status,
    type: 'application/json',
    body: JSON.stringify({ alerts: [{ type: 'error', msg: message }], status, ...tombstone }),
  };
};

export const secondsOf = (time: string): number => Math.floor(Date.parse(time) / 1000);
