import type { Catalog } from '@scrinium/catalog';
import { type Cells, invalidSheet, splitList } from '@scrinium/exchange';
import {
  type Account,
  batchIdSchema,
  codeOf,
  findDatastream,
  messageInBatch,
  plainText,
  quoted,
  type Rights,
  ScriniumError,
  type StoredObject,
  yieldIfBusy,
} from '@scrinium/model';
import pLimit from 'p-limit';
import { z } from 'zod';
import type { Archive } from '../../core/archive/archive.js';
import type { Membership } from '../../core/members/membership.js';
import type { ObjectView } from '../../core/access/object-view.js';
import type { DepositedFile } from '../../core/objects/deposit-drafts.js';
import type { Deposits } from '../../core/objects/deposits.js';
import type { Fields } from '../../core/objects/fields.js';
import { problemOf } from '../../core/operations/jobs.js';
import type { Log } from '../../platform/log.js';
import type { Editor } from '../../core/writes/editor.js';
import type { DatastreamChecks } from '../../core/writes/known-datastreams.js';
import { rightsOf } from '../../core/objects/properties.js';
import type { Batches } from '../batches/batches.js';
import { keyOf, type RowObjects } from './row-objects.js';
import { changesObject, type RowPlan } from './row-plan.js';
import type { RowPlanner } from './row-planner.js';

export const cellsSchema = z
  .record(z.string().regex(/^[a-z][a-z0-9 .:-]{0,99}$/), z.string().optional())
  .describe('By the names of their columns.');

export const rowRequestSchema = z.strictObject({
  batch: plainText(4096)
    .min(1)
    .describe('Rows of one batch with the same file, or else the same title, are the same object.'),
  run: batchIdSchema
    .optional()
    .describe(
      'A random id that all rows of one run share. The run is then a batch of that id, which can be undone.',
    ),
  cells: cellsSchema,
  defaults: cellsSchema.optional().describe('For the empty cells of a new object.'),
  mayOpen: z.boolean().optional().describe('Lets it open an object that is closed.'),
  embedded: z.boolean().optional().describe("Fills a new object's empty fields from what its file says."),
  dryRun: z.boolean().optional(),
});
export type RowRequest = z.infer<typeof rowRequestSchema>;

export const rowResultSchema = z.object({
  outcome: z.enum(['created', 'updated', 'unchanged', 'skipped']).describe('A deleted object is skipped.'),
  pid: z.string().optional(),
  digest: z.string().optional().describe('Of the file that the object has.'),
});
export type RowResult = z.infer<typeof rowResultSchema>;

export const MAX_ROWS_AT_ONCE = 100;

export const rowFailureSchema = z.object({
  outcome: z.literal('failed'),
  code: z.string(),
  detail: z.string(),
});
export type RowFailure = z.infer<typeof rowFailureSchema>;

type RowFile = Omit<DepositedFile, 'id'>;

interface Parts {
  archive: Archive;
  log: Log;
  planner: RowPlanner;
  objects: RowObjects;
  deposits: Deposits;
  editor: Editor;
  membership: Membership;
  checks: DatastreamChecks;
  fields: Fields;
  batches: Batches;
  catalog: Catalog;
}

/** A row that is ready to be written. */
interface RowWrite {
  caller: Account;
  plan: RowPlan;
  holders: string[];
  octets: DepositedFile | undefined;
  run: string | undefined;
  embedded: boolean | undefined;
}

export function resultOf(outcome: RowResult['outcome'], view: ObjectView | undefined): RowResult {
  return {
    outcome,
    pid: view?.object.record.pid,
    digest: view?.datastreams.find(({ id }) => id === 'OCTETS')?.digest,
  };
}

/** Deposits a row of a sheet or a file of a folder, or brings its object up to date. Doing it again changes nothing. */
export class Rows {
  constructor(private readonly parts: Parts) {}

  /** What a row changes, and whether it may, follows from its object. If that changes before it is locked, the row is planned again. */
  async apply(caller: Account, request: RowRequest, file?: RowFile): Promise<RowResult> {
    for (;;) {
      try {
        await yieldIfBusy();
        const result = await this.planAndApply(caller, request, file);
        const isWritten = !request.dryRun && ['created', 'updated'].includes(result.outcome);
        if (isWritten && request.run) await this.parts.batches.noteIngest(caller, request.run, request.batch);
        return result;
      } catch (error) {
        if (codeOf(error) !== 'precondition-failed') throw error;
      }
    }
  }

  /** Side by side, so that they share their commits. Each fails alone. */
  async applyAll(
    caller: Account,
    requests: RowRequest[],
    files: (RowFile | undefined)[],
  ): Promise<(RowResult | RowFailure)[]> {
    const limit = pLimit(this.parts.archive.writesAtOnce);
    const failure = (error: unknown) => ({
      outcome: 'failed' as const,
      ...problemOf(error, 'A row', this.parts.log),
    });
    return Promise.all(
      requests.map((request, at) => limit(() => this.apply(caller, request, files[at])).catch(failure)),
    );
  }

  private async planAndApply(
    caller: Account,
    { cells, dryRun, embedded, run, ...options }: RowRequest,
    file: RowFile | undefined,
  ): Promise<RowResult> {
    const { planner, catalog } = this.parts;
    const { batch } = options;
    planner.demandKnownColumns({ ...options.defaults, ...cells });
    const plan = await planner.plan(caller, cells, options);
    const { view, changes, faults } = plan;
    if (view?.object.record.state === 'Deleted') return resultOf('skipped', view);
    if (faults.length > 0)
      throw invalidSheet(faults.map(({ column, message }) => `${column}: ${message}`).join(' '));

    const holders: string[] = [];
    for (const pid of await this.holdersOf(caller, batch, plan, dryRun)) {
      if (!view || !(await catalog.members.has(pid, view.object.record.pid))) holders.push(pid);
    }
    const isChanged = holders.length > 0 || changesObject(plan);
    if (dryRun) return resultOf(view ? (isChanged ? 'updated' : 'unchanged') : 'created', view);
    const octets =
      file && changes.file
        ? { ...file, id: 'OCTETS', filename: changes.file.replace(/.*\//, '') }
        : undefined;
    const write = { caller, plan, holders, octets, run, embedded };
    if (!view) return resultOf('created', await this.create(write, keyOf(batch, cells)));
    const isOther =
      octets && findDatastream(view.object.record, 'OCTETS')?.digest !== `sha512:${octets.staged.digest}`;
    if (!isChanged && !isOther) return resultOf('unchanged', view);
    const after = await this.update({ ...write, octets: isOther ? octets : undefined }, view);
    return resultOf(
      holders.length > 0 || after.object.version > view.object.version ? 'updated' : 'unchanged',
      after,
    );
  }

  /** The PIDs of a row's holders. A missing one is not created, as its own row may have meant it to be restricted. */
  private async holdersOf(
    caller: Account,
    batch: string,
    { changes }: RowPlan,
    mayLack = false,
  ): Promise<string[]> {
    const pids: string[] = [];
    for (const column of ['container', 'collection'] as const) {
      for (const name of splitList(changes[column] ?? '')) {
        const holder = await this.parts.objects.holder(caller, batch, name, column);
        if (holder) pids.push(holder.object.record.pid);
        else if (!mayLack) throw new ScriniumError('not-found', `There is no ${column} ${quoted(name)}.`);
      }
    }
    return pids;
  }

  private async create(
    { caller, plan, holders, octets, run, embedded }: RowWrite,
    idempotencyKey: string,
  ): Promise<ObjectView> {
    const { changes: cells, fieldChanges } = plan;
    if (cells.file && !octets)
      throw invalidSheet(`The row names the file ${quoted(cells.file)}, which was not sent.`);
    return this.parts.deposits.create(caller, {
      files: octets ? [octets] : [],
      checksums: [],
      title: cells.title ?? (embedded ? undefined : octets?.filename),
      changes: fieldChanges,
      link: cells.link,
      message: messageInBatch('Deposited', run),
      model: cells.model ?? (cells.link && 'Resource'),
      state: cells.state === 'Inactive' || cells.state === 'Active' ? cells.state : undefined,
      rights: rightsAfter({ access: 'open' }, cells),
      collections: holders,
      embedded,
      idempotencyKey,
    });
  }

  private async update(
    { caller, plan, holders, octets, run }: RowWrite,
    view: ObjectView,
  ): Promise<ObjectView> {
    const { changes: cells, fieldChanges } = plan;
    const { editor, membership, checks, fields } = this.parts;
    const { pid } = view.object.record;
    const checked = octets && (await checks.file('OCTETS', octets.staged, octets.filename));
    const locks = { pids: holders, mayCloseCycle: (await membership.locksFor([pid])).mayCloseCycle };
    const change = {
      caller,
      pid,
      precondition: ({ version }: StoredObject) => version === view.object.version,
    };
    return editor.transact(change, locks, async (unit) => {
      await editor.check(change);
      const draft = await unit.draft(pid);
      await fields.changeIn(draft, fieldChanges, false);
      if (cells.link) draft.put((await checks.bytes('LINK', Buffer.from(cells.link))).datastream);
      if (checked) draft.put(checked.datastream);
      if (cells.state) draft.setState(cells.state === 'Inactive' ? 'Inactive' : 'Active');
      const rights = rightsAfter(rightsOf(view), cells);
      if (rights) draft.setAccess(rights);
      for (const holder of holders)
        await membership.join(unit, await membership.writable(unit, holder), [pid]);
      const columns = [
        ...Object.keys(cells).filter((column) => column !== 'file'),
        ...(octets ? ['file'] : []),
      ];
      return messageInBatch(`Changed from a sheet or a folder: ${columns.join(', ')}`, run);
    });
  }
}

/** The rights after a row; undefined if it says nothing of them. Named readers stay, and only "open" ends an embargo. */
function rightsAfter({ access: before, allow, openFrom: earlier }: Rights, cells: Cells): Rights | undefined {
  const { access, 'embargo date': openFrom = earlier } = cells;
  if (access === undefined && cells['embargo date'] === undefined) return undefined;
  if (access === 'open') return { access };
  if (access === 'hidden' || (access === undefined && before === 'private'))
    return { access: 'private', allow };
  return openFrom || access || before === 'restricted'
    ? { access: 'restricted', allow, openFrom: openFrom || undefined }
    : undefined;
}
