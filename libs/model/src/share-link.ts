/** Lets whoever has its token view one object. Only hashes of its tokens are kept. */
export interface ShareLink {
  id: string;
  pid: string;
  label: string;
  created: string;
  /** The link ends with this account's right to share the object. */
  createdBy: string;
  expires: string | null;
  /** As for a request that was granted: it opens what is restricted, and shows nothing that is private or a draft. */
  onlyReads: boolean;
  hash: string;
  /** Of a second token, which is made when the link is mailed, so that no token waits in the outbox. */
  mailedHash: string | null;
}

export const REQUEST_STATES = ['waiting', 'granted', 'declined'] as const;

/** Somebody's wish to read a restricted object. */
export interface AccessRequest {
  id: string;
  pid: string;
  name: string;
  email: string;
  reason: string;
  language: string;
  created: string;
  state: (typeof REQUEST_STATES)[number];
  decided: string | null;
  decidedBy: string | null;
}
