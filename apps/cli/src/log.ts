import type { Log, Settings } from '@scrinium/repository';

/** To standard error: as text, or as a JSON object on each line. */
export function logFor({ logsJson }: Pick<Settings, 'logsJson'>): Log {
  return (message, facts) =>
    console.error(
      logsJson
        ? JSON.stringify({ time: new Date().toISOString(), level: 'error', message, ...facts })
        : message,
    );
}
