import { infoValue, readBag } from '@scrinium/exchange';
import { type Account, listed, ScriniumError } from '@scrinium/model';
import { demandAdmin } from '../../core/accounts/directory.js';
import type { Intake, StagedFile, Staging } from '../../platform/staging.js';
import type { Advance } from '../../core/operations/jobs.js';
import type { Settings } from '../../platform/settings.js';
import { PACKAGE_FILE } from '../../preserve/exports/archival-files.js';
import type { Receipt } from './receipt.js';
import type { StagedBag, SubmissionOptions, TransferOptions } from './staged-bag.js';
import type { Submissions } from './submissions.js';
import type { Transfers } from './transfers.js';

export type BagOptions = SubmissionOptions & TransferOptions;

const FOR_TRANSFERS = ['pids', 'owner'];

/** Takes in a bag: a producer's submission, or another Scrinium's archival package. */
export class BagImports {
  constructor(
    private readonly submissions: Submissions,
    private readonly transfers: Transfers,
    private readonly staging: Staging,
    private readonly limits: Settings['limits'],
  ) {}

  async take(
    caller: Account,
    { file, intake, idempotencyKey }: { file: string; intake: Intake; idempotencyKey: string | undefined },
    options: BagOptions,
    advance: Advance,
  ): Promise<Receipt> {
    const bag = await readBag<StagedFile>(file, {
      limits: this.limits,
      begin: async (bag, total) => {
        checkOptions(caller, bag.files.has(PACKAGE_FILE), options);
        checkNotDisseminated(bag, options);
        await this.staging.checkRoom(total);
        advance({ step: 'validating', total });
      },
      keep: (bytes) => intake.stage(bytes, () => undefined),
      progress: (done) => advance({ done }),
    });
    if (bag.errors.length > 0)
      throw new ScriniumError('invalid-bag', `The bag is not valid: ${listed(bag.errors, ' ')}`, {
        errors: bag.errors,
      });
    advance({ step: 'depositing' });
    const receipt = await (bag.files.has(PACKAGE_FILE)
      ? this.transfers.take(caller, bag, options)
      : this.submissions.take(caller, bag, options, idempotencyKey));
    return { ...receipt, warnings: [...bag.warnings, ...receipt.warnings] };
  }
}

/** An option that was ignored could leave open what was meant to be closed. */
function checkOptions(caller: Account, isArchival: boolean, options: BagOptions): void {
  if (isArchival)
    demandAdmin(caller, 'import an archival package, as it names its own PIDs, owners and history');
  const wrong = Object.entries<unknown>({ ...options }).filter(
    ([name, value]) => value !== undefined && FOR_TRANSFERS.includes(name) !== isArchival,
  );
  if (wrong.length === 0) return;
  const message = `The bag is ${isArchival ? 'an' : 'no'} archival package, so it takes no ${wrong.map(([name]) => `"${name}"`).join(' or ')}.`;
  throw new ScriniumError('invalid-request', message);
}

/** Its restricted and private datastreams would become plain files, open by default. */
function checkNotDisseminated(bag: StagedBag, { rights, state }: BagOptions): void {
  const isOurs = infoValue(bag, 'Bag-Software-Agent')?.startsWith('Scrinium ');
  if (!isOurs || infoValue(bag, 'Package-Type') !== 'dissemination' || rights || state === 'Inactive') return;
  throw new ScriniumError(
    'invalid-request',
    'The bag is a dissemination package, whose rights would be lost. To move objects, export an archival package. To deposit its files all the same, give "rights", or the state Inactive.',
  );
}
