import { type DeliveryKind, type DeliveryReport, deliveryReportSchema } from '@scrinium/exchange';
import { type Account, because, findDatastream, listed, ScriniumError } from '@scrinium/model';
import { z } from 'zod';
import { type Access, demandWriter } from '../../core/access/access.js';
import type { Loader } from '../../core/archive/loader.js';
import type { Deposit } from '../../core/objects/deposit-drafts.js';
import type { Deposits } from '../../core/objects/deposits.js';
import type { ResumableUploads } from '../../core/objects/resumable-uploads.js';
import type { Advance } from '../../core/operations/jobs.js';
import type { Ocr } from '../../derive/ocr/ocr.js';
import type { Intake } from '../../platform/staging.js';
import { type DeliveryDrafter, REPORT_ID } from './delivery-drafts.js';
import type { Receiver, Sent } from './receiver.js';
import type { Surveyor } from './surveyor.js';

interface Parts {
  receiver: Receiver;
  surveyor: Surveyor;
  drafter: DeliveryDrafter;
  deposits: Deposits;
  uploads: ResumableUploads;
  access: Access;
  loader: Loader;
  ocr: Ocr;
}

export interface DeliveryRequest {
  sent: Sent;
  /** By default, what the files look like. */
  as?: DeliveryKind | undefined;
  dryRun?: boolean | undefined;
  acceptFaults?: boolean | undefined;
  /** The languages in which the pages without text are then read. */
  ocr?: string[] | undefined;
  /** What is said of the Book or the Container, as in any deposit. */
  deposit: Omit<Deposit, 'files' | 'checksums'>;
}

export const deliveryResultSchema = z
  .object({ pid: z.string().optional().describe('A dry run has none.'), report: deliveryReportSchema })
  .meta({ id: 'DeliveryResult' });
export type DeliveryResult = z.infer<typeof deliveryResultSchema>;

/** Makes one Book or Container of a folder as it was delivered, in one commit. */
export class Deliveries {
  constructor(private readonly parts: Parts) {}

  async take(
    caller: Account,
    request: DeliveryRequest,
    intake: Intake,
    advance: Advance,
  ): Promise<DeliveryResult> {
    const { receiver, surveyor, drafter, deposits, uploads } = this.parts;
    const { sent, as, dryRun, acceptFaults } = request;
    demandWriter(caller);
    const startOcr = await this.parts.ocr.forDeposit(caller, request.ocr);
    const state = request.deposit.state ?? (await deposits.usualState(caller, request.deposit));
    const deposit = {
      ...request.deposit,
      state,
      message: request.deposit.message ?? 'Deposited from a delivery',
    };
    const survey = await surveyor.survey(await receiver.receive(caller, sent, intake, advance), as, advance);
    const { report } = survey;
    if (dryRun) {
      await deposits.checkEarly(caller, await drafter.drafts(caller, survey, deposit), deposit);
      return { report };
    }
    if (report.faults > 0 && !acceptFaults) throw refusalOf(report);

    advance({ step: 'depositing' });
    const view = await deposits.createFrom(caller, deposit, () => drafter.drafts(caller, survey, deposit));
    const { pid } = view.object.record;
    await uploads.spend(
      caller,
      sent.uploads.map(({ upload }) => upload),
      pid,
      deposit.idempotencyKey,
    );
    await startOcr(view);
    return { pid, report };
  }

  /** The answer to an earlier request with the same key, which has used up the uploads. */
  async earlier(
    caller: Account,
    { sent, deposit, dryRun, ocr }: DeliveryRequest,
  ): Promise<DeliveryResult | undefined> {
    const { uploads, access, loader } = this.parts;
    const [first] = sent.uploads;
    const key = deposit.idempotencyKey;
    const pid = first && key && !dryRun ? await uploads.depositedAs(caller, first.upload, key) : undefined;
    if (pid === undefined) return undefined;
    const startOcr = await this.parts.ocr.forDeposit(caller, ocr);
    const { object } = await startOcr(await access.inspect(caller, pid));
    const digest = findDatastream(object.record, REPORT_ID)?.digest;
    if (digest === undefined) return undefined;
    const bytes = await loader.datastream(object, REPORT_ID, digest);
    return { pid, report: deliveryReportSchema.parse(JSON.parse(bytes.toString())) };
  }
}

function refusalOf(report: DeliveryReport): ScriniumError {
  const faults = report.findings.filter(({ refuses }) => refuses).map(({ detail }) => detail);
  return new ScriniumError(
    'invalid-delivery',
    `The delivery has faults, so nothing was stored. Mend them, or accept them with "acceptFaults": ${listed(faults, ' ')}`,
    { report, ...because('delivery-faults') },
  );
}
