import { type ErrorCode, ScriniumError } from './errors.js';

/** Finer than the codes, and as public: the pages choose their own words by them. */
export const CAUSES = [
  'account-disabled',
  'account-exists',
  'account-reads',
  'account-submits',
  'account-unknown',
  'agreement-changed',
  'agreement-needed',
  'authority-field',
  'authority-unreachable',
  'batch-running',
  'batch-stopped',
  'batch-too-large',
  'cold-storage',
  'contents-page',
  'date-ambiguous',
  'date-century',
  'date-day-number',
  'date-no-such-day',
  'date-reversed',
  'date-unreadable',
  'delivery-empty',
  'delivery-faults',
  'delivery-no-pages',
  'delivery-several-books',
  'edition-members',
  'edition-not-newest',
  'edition-of-draft',
  'edition-of-member',
  'edition-would-open',
  'facet-unknown',
  'field-required',
  'field-unknown',
  'files-fixed',
  'group-exists',
  'group-unknown',
  'handover-running',
  'home-unfit',
  'home-reviews',
  'identifier-off',
  'invalid-value',
  'mail-off',
  'member-cycle',
  'member-model',
  'ocr-language',
  'ocr-no-scans',
  'ocr-running',
  'ocr-stopped',
  'own-account',
  'owner-quota',
  'password-link-stale',
  'request-decided',
  'requests-closed',
  'review-needs-home',
  'review-not-draft',
  'review-not-submitted',
  'review-outsider',
  'review-submitted',
  'sheet-ambiguous-name',
  'sheet-cell-without-header',
  'sheet-column-twice',
  'sheet-column-unknown',
  'sheet-control-character',
  'sheet-coordinates',
  'sheet-date-order',
  'sheet-day',
  'sheet-embargo-past',
  'sheet-embargo-without-day',
  'sheet-file-needed',
  'sheet-file-unwanted',
  'sheet-formula',
  'sheet-hidden-embargo',
  'sheet-holder-deleted',
  'sheet-identifier-taken',
  'sheet-language',
  'sheet-link-unwanted',
  'sheet-mapping',
  'sheet-merged-cells',
  'sheet-model-fixed',
  'sheet-namesake',
  'sheet-no-header',
  'sheet-no-holder',
  'sheet-open-quote',
  'sheet-pid',
  'sheet-same-object',
  'sheet-title-needed',
  'sheet-title-too-long',
  'sheet-word',
  'sheet-workbook',
  'sheet-would-open',
  'sign-on-refused',
  'sign-on-stale',
  'sign-on-unreachable',
  'tombstone-none',
  'too-many-batches',
  'too-many-citations',
  'too-many-deposits',
  'too-many-links',
  'too-many-requests',
  'too-many-visitors',
  'too-many-waiting',
  'undo-would-open',
  'upload-expired',
  'value-changed',
  'vocabulary-columns',
  'vocabulary-empty',
  'vocabulary-format',
  'vocabulary-long-label',
  'vocabulary-relative-iri',
  'vocabulary-row-iri',
  'vocabulary-row-label',
  'vocabulary-row-stray',
  'vocabulary-row-title',
  'vocabulary-shipped',
  'vocabulary-syntax',
  'vocabulary-too-large',
  'years-order',
] as const;
export type Cause = (typeof CAUSES)[number];

export type CauseParameters = Record<string, string | number>;

/** The facts of an error from which a client can word it in another language. */
export type Explanation = { cause?: Cause | undefined; parameters?: CauseParameters | undefined };

const MAX_PARAMETER_LENGTH = 200;

export function because(cause: Cause, given: CauseParameters = {}): Explanation {
  const shortened = (value: string | number) =>
    typeof value === 'string' && value.length > MAX_PARAMETER_LENGTH
      ? `${value.slice(0, MAX_PARAMETER_LENGTH).toWellFormed()}…`
      : value;
  const parameters = Object.fromEntries(
    Object.entries(given).map(([name, value]) => [name, shortened(value)]),
  );
  return { cause, parameters };
}

const PASSING: ErrorCode[] = [
  'busy',
  'unavailable',
  'interrupted',
  'index-behind',
  'storage-full',
  'internal',
];

/** Whether an error is about the one object in hand. After any other, background work is tried again. */
export const isRefusal = (error: unknown): error is ScriniumError =>
  error instanceof ScriniumError && !PASSING.includes(error.code);

/** An error as plain data, for a list of many. */
export type Refusal = { code: ErrorCode; message: string } & Explanation;

export function refusalOf({ code, message, facts }: ScriniumError): Refusal {
  const { cause, parameters } = facts as Explanation;
  return { code, message, cause, parameters };
}
