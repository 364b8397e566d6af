/** What someone has entered for a deposit so far. The server keeps it, and never acts on it. */
export interface DepositForm {
  owner: string;
  /** Chosen by the client. Its uploads carry it in their metadata, as `deposit`. */
  id: string;
  title: string;
  files: number;
  /** A finished one is kept only so that its batch can be chosen again. */
  finished: boolean;
  /** Counts the saves. */
  revision: number;
  modified: string;
  /** JSON, in a shape that is the client's own. */
  values: string;
}

export type DepositFormSummary = Omit<DepositForm, 'values'>;
