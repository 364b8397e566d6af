import type { ClientBase } from 'pg';

const KEEP_ALIVE_SECONDS = 10;

export interface SessionOptions {
  keepAlive: boolean;
  keepAliveInitialDelayMillis: number;
  onConnect: (client: ClientBase) => Promise<unknown>;
}

/**
 * What every pool's connections have in common. The database ends the session of a machine that has not answered
 * for 25 seconds, which frees its locks; by its defaults that takes over two hours.
 */
export function sessionOptions(lockSeconds: number): SessionOptions {
  const settings = [
    `tcp_keepalives_idle = ${KEEP_ALIVE_SECONDS}`,
    'tcp_keepalives_interval = 5',
    'tcp_keepalives_count = 3',
    // No keep-alive is sent while an answer is unacknowledged.
    "tcp_user_timeout = '25s'",
    `lock_timeout = '${lockSeconds}s'`,
  ];
  return {
    keepAlive: true,
    keepAliveInitialDelayMillis: KEEP_ALIVE_SECONDS * 1000,
    // Not start-up parameters, which poolers refuse.
    onConnect: (client) => client.query(settings.map((one) => `SET ${one};`).join('')),
  };
}
