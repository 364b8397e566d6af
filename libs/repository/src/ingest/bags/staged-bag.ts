import type { Bag } from '@scrinium/exchange';
import type { Rights } from '@scrinium/model';
import type { StagedFile } from '../../platform/staging.js';

export type StagedBag = Bag<StagedFile>;

export interface SubmissionOptions {
  home?: string | undefined;
  agreed?: boolean | undefined;
  model?: string | undefined;
  title?: string | undefined;
  state?: 'Active' | 'Inactive' | undefined;
  rights?: Rights | undefined;
  collection?: string | undefined;
  message?: string | undefined;
}

export interface TransferOptions {
  pids?: 'keep' | 'new' | undefined;
  owner?: string | undefined;
}
