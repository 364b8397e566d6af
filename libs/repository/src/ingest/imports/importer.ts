import type { Source, SourceGroup } from '@scrinium/exchange';
import { ScriniumError } from '@scrinium/model';
import { type GroupParts, ImportGroups } from './import-groups.js';
import { type ImportOptions, type ImportParts, ImportRun } from './import-run.js';
import { Names } from './names.js';
import { Plan } from './plan.js';
import type { RunObserver } from './run-report.js';
import { Survey } from './survey.js';

/** Brings in the objects of another repository. */
export class Importer {
  constructor(private readonly parts: ImportParts & GroupParts) {}

  /** For groups without objects. Unless the options name their source, it is the only one that was imported. */
  async runGroups(groups: SourceGroup[], options: ImportOptions, observer: RunObserver): Promise<void> {
    const { catalog } = this.parts;
    const source = options.source ?? (await catalog.archived.onlySource());
    if (source === undefined)
      throw new ScriniumError(
        'invalid-request',
        'Say which source the groups belong to: give its path too, or its name with --source.',
      );
    await new ImportGroups(this.parts, new Names(catalog, { ...options, source }), observer).bringAll(groups);
  }

  async run(source: Source, options: ImportOptions, observer: RunObserver): Promise<void> {
    const { catalog, models, writer } = this.parts;
    const name = options.source ?? source.place;
    const names = new Names(catalog, { ...options, source: name });
    if (options.groups) await new ImportGroups(this.parts, names, observer).bringAll(options.groups);
    const found = new Survey();
    await found.read(source, models, () => observer.surveyed(found.size));
    await this.bringOwnGroups(source, names, options, observer);
    const plan = new Plan(found, names, catalog, models, options.update === true);
    await plan.make(() => observer.surveyed(found.size));
    if (writer) await writer.mint(plan, names);
    else plan.standInForUnminted();

    await new ImportRun(this.parts, source, plan, options, observer).bringAll();
    observer.note(
      `The source is a ${source.kind}. If it moves, a later run needs --source ${JSON.stringify(name)}.`,
    );
    observer.note(
      'Of a restricted object, only the content is closed: its label, relations and description are public.',
    );
    for (const note of source.notes()) observer.note(note);
  }

  /** A file of groups comes before what the source says, and a group from elsewhere is left alone. */
  private async bringOwnGroups(
    source: Source,
    names: Names,
    { update = false, mayOpen = false }: ImportOptions,
    observer: RunObserver,
  ): Promise<void> {
    const groups: SourceGroup[] = [];
    for (const group of source.groups?.() ?? []) {
      const name = names.groupOf(group.id);
      if (!names.groupsBrought.has(name) && !(await names.isGroupNamesake(name))) groups.push(group);
    }
    const may = { gain: update && mayOpen, lose: update };
    if (groups.length > 0) await new ImportGroups(this.parts, names, observer, may).bringAll(groups);
  }
}
