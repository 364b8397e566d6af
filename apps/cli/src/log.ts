import { format } from 'node:util';
import { traceOf } from '@scrinium/model';
import type { Log, Settings } from '@scrinium/repository';

// The original `console.error`, saved before `gatherStrayOutput` replaces it.
const print = console.error;

/** A log that writes to standard error: as text, or as a JSON object on each line. */
export function logFor({ logsJson }: Pick<Settings, 'logsJson'>): Log {
  return (message, facts) =>
    print(
      logsJson
        ? JSON.stringify({ time: new Date().toISOString(), level: 'error', message, ...facts })
        : message,
    );
}

/** Node and libraries write to standard error too, and one line of plain text breaks a reader of a JSON log. */
export function gatherStrayOutput(log: Log): void {
  console.error = (...parts: unknown[]) => log(format(...parts));
  console.warn = (...parts: unknown[]) => log(format(...parts), { level: 'warn' });
  process.removeAllListeners('warning').on('warning', (warning) => console.warn(String(warning)));
  process.on('uncaughtException', (error) => {
    log(traceOf(error));
    process.exit(1);
  });
}
