import type { Catalog } from '@scrinium/catalog';
import { type Caller, isRightsRelation, isSystemPid, targetOf, viewerOf, yieldIfBusy } from '@scrinium/model';
import type { Access } from '../../core/access/access.js';
import type { ObjectView } from '../../core/access/object-view.js';
import type { Statements } from '../statements.js';

export type PackageKind = 'dissemination' | 'archival';

/** A PID as the name of a folder on any system. A namespace has no `_`, and a PID no `+`. */
export const folderOf = (pid: string): string =>
  `data/${pid.replace(':', '_').replaceAll('%', '+').replace(/\.$/, '+2E')}`;

/** Finds what belongs in a package: an object, its members at any depth, and what is needed to understand them. */
export class PackageContents {
  constructor(
    private readonly catalog: Catalog,
    private readonly access: Access,
    private readonly statements: Statements,
  ) {}

  /** Each object of the package once, including those that the caller may see but not read. */
  async *walk(root: ObjectView, kind: PackageKind): AsyncGenerator<ObjectView> {
    const pids = new Set([root.object.record.pid]);
    for (const pid of pids) {
      const view = await this.viewOf(root.caller, pid);
      if (!view || (view.object.record.purged && pid !== root.object.record.pid)) continue;
      yield view;
      if (kind === 'archival' && !view.may('inspect')) continue;
      for await (const next of this.neededBy(view, kind)) if (!isSystemPid(next)) pids.add(next);
    }
  }

  /** An object as it is now. An owner's deleted objects count, as they can be restored. */
  async viewOf(caller: Caller, pid: string): Promise<ObjectView | undefined> {
    // Every pass over a package's objects comes through here.
    await yieldIfBusy();
    const object = await this.catalog.objects.findUncached(pid);
    const view = object && (await this.access.viewOf(caller, object));
    return view?.may('see') ? view : undefined;
  }

  async *membersOf({ caller, object }: ObjectView): AsyncGenerator<string> {
    for await (const { record } of this.catalog.members.each(object.record.pid, viewerOf(caller)))
      yield record.pid;
  }

  private async *neededBy(view: ObjectView, kind: PackageKind): AsyncGenerator<string> {
    const { pid, relations } = view.object.record;
    yield* kind === 'archival' ? this.catalog.members.pidsIn(pid) : this.membersOf(view);
    for (const { interpretedUsing } of await this.statements.of(view, 'representation')) {
      if (interpretedUsing && (await this.access.viewIfVisible(view.caller, interpretedUsing)))
        yield interpretedUsing;
    }
    if (kind === 'archival')
      yield* relations.filter(isRightsRelation).flatMap((relation) => targetOf(relation) ?? []);
  }
}
