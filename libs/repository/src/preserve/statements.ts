import {
  actionToRead,
  DamagedCopy,
  findDatastream,
  hexOf,
  type NewStatement,
  type OaisPart,
  quoted,
  ScriniumError,
  type Statement,
  type StoredObject,
} from '@scrinium/model';
import { digestOf, digestsOf } from '@scrinium/ocfl';
import { checksumText, parseChecksum } from '../core/archive/checksum.js';
import { type Access, noDatastream } from '../core/access/access.js';
import type { ObjectView } from '../core/access/object-view.js';
import type { DatastreamReads } from '../derive/datastream-reads.js';
import type { Change, Editor } from '../core/writes/editor.js';

const MAX_STATEMENTS = 5000;

type Checked = Omit<Statement, 'created' | 'createdBy'>;

/** What owners add to what the repository records. */
export class Statements {
  constructor(
    private readonly editor: Editor,
    private readonly access: Access,
    private readonly reads: DatastreamReads,
  ) {}

  /** One that is there already is not added again. */
  async add(change: Change, given: NewStatement[]): Promise<ObjectView> {
    const view = await this.editor.check(change);
    const checked: Checked[] = [];
    for (const statement of given) checked.push(await this.checked(view, statement));
    return this.editor.edit(change, (draft) => {
      if (checked.length === 0) return '';
      const statements = [...(draft.record.statements ?? [])];
      for (const statement of checked) {
        const at = statements.findIndex(({ id }) => id === statement.id);
        const stamps = { created: draft.stamp.time, createdBy: change.caller.username };
        if (at === -1) statements.push({ ...statement, ...stamps });
        // Saying it again is how it is made private, or public.
        else if (statements[at]?.private !== statement.private) statements[at] = { ...statement, ...stamps };
      }
      if (statements.length > MAX_STATEMENTS)
        throw new ScriniumError('too-large', `An object has at most ${MAX_STATEMENTS} statements.`);
      draft.setStatements(statements);
      return `Added ${[...new Set(given.map(({ part }) => part))].join(', ')} information`;
    });
  }

  /** Earlier versions keep it. */
  async withdraw(change: Change, part: OaisPart, id: string): Promise<ObjectView> {
    return this.editor.edit(change, (draft) => {
      const { record } = draft;
      const rest = (record.statements ?? []).filter((one) => one.id !== id || one.part !== part);
      if (rest.length === (record.statements?.length ?? 0)) {
        const message = `${record.pid} has no ${part} statement ${quoted(id)}. What the repository recorded cannot be withdrawn.`;
        throw new ScriniumError('not-found', message);
      }
      draft.setStatements(rest);
      return `Withdrew ${part} information`;
    });
  }

  /** Those that the caller may see. One about a datastream or another object is as closed as they are. */
  async of(view: ObjectView, part?: OaisPart): Promise<Statement[]> {
    const { record } = view.object;
    const all = (record.statements ?? []).filter((statement) => statement.part === (part ?? statement.part));
    if (view.may('inspect')) return all;
    const visible: Statement[] = [];
    for (const statement of all.filter((one) => !one.private)) {
      const { datastream: id, digest, interpretedUsing } = statement;
      const datastream = id === undefined ? undefined : findDatastream(record, id);
      if (id !== undefined && !(datastream && view.may(actionToRead(datastream)))) continue;
      if (digest !== undefined && digest !== datastream?.digest) continue;
      if (interpretedUsing && !(await this.access.viewIfVisible(view.caller, interpretedUsing))) continue;
      visible.push(statement);
    }
    return visible;
  }

  private async checked(
    { caller, object }: ObjectView,
    { private: isPrivate, ...given }: NewStatement,
  ): Promise<Checked> {
    const { datastream, checksum, interpretedUsing } = given;
    if (datastream !== undefined && !findDatastream(object.record, datastream))
      throw noDatastream(object.record.pid, datastream);
    if (interpretedUsing !== undefined && !(await this.access.viewIfVisible(caller, interpretedUsing)))
      throw new ScriniumError(
        'invalid-relation',
        `There is no object ${interpretedUsing} to interpret it with.`,
      );
    const facts = {
      ...given,
      ...(checksum !== undefined && (await this.verified(object, datastream ?? '', checksum))),
    };
    const id = digestOf(JSON.stringify(Object.entries(facts).sort()), 'sha256').slice(0, 12);
    return { id, ...facts, private: isPrivate === true ? true : undefined };
  }

  /** A producer's checksum is worth keeping only if it is of the bytes that are here. */
  private async verified(
    object: StoredObject,
    id: string,
    given: string,
  ): Promise<Pick<Statement, 'checksum' | 'digest'>> {
    const { algorithm, hex } = parseChecksum(given);
    const datastream = findDatastream(object.record, id);
    if (!datastream?.digest)
      throw new ScriniumError(
        'invalid-datastream',
        `${id} is kept elsewhere, so no checksum can be compared.`,
      );
    const found = await digestsOf(await this.reads.open(object, datastream), [algorithm, 'sha512']);
    if (found.get('sha512') !== hexOf(datastream.digest))
      throw new DamagedCopy(object.record.pid, `${id} does not match its digest`);
    if (found.get(algorithm) === hex)
      return { checksum: checksumText({ algorithm, hex }), digest: datastream.digest };
    throw new ScriniumError(
      'checksum-mismatch',
      `The ${algorithm} checksum of ${id} is ${found.get(algorithm) ?? ''}, not ${hex}.`,
    );
  }
}
