export const TASK_KINDS = [
  'text',
  'derivatives',
  'recordings',
  'erase',
  'uploads',
  'audit',
  'webhook',
  'notify',
  'mail',
  'batch',
  'handover',
  'fields',
  'ocr',
  'doi',
  'handle',
] as const;
export type TaskKind = (typeof TASK_KINDS)[number];

/** After so many failed attempts a task is shown as failed. It is still tried again. */
export const ATTEMPTS_UNTIL_FAILED = 5;

const FIRST_RETRY_MS = 1000;
export const LAST_RETRY_MS = 60 * 60 * 1000;

export const retryMsAfter = (attempts: number): number =>
  Math.min(FIRST_RETRY_MS * 2 ** (attempts - 1), LAST_RETRY_MS);
