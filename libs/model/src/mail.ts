import type { ReviewAction } from './review.js';

/** A message in the outbox. It is worded, and gets any token, only when it is sent. */
export interface Mail {
  id: string;
  to: string;
  language: string;
  kind:
    | ReviewAction
    | 'role'
    | 'hold'
    | 'request'
    | 'request-granted'
    | 'request-declined'
    | 'invitation'
    | 'password'
    | 'fixity';
  /** For the placeholders of its messages. */
  values: Record<string, string | number>;
  /** Where its link leads: a path of the site, or what a token is to be made for. */
  target: { path: string } | { shareLink: string } | { passwordOf: string };
}
