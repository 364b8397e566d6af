import type { Source } from '@scrinium/exchange';
import { type ImportOptions, type ImportParts, ImportRun } from './import-run.js';
import { Names } from './names.js';
import { Plan } from './plan.js';
import type { RunObserver } from './run-report.js';
import { Survey } from './survey.js';

/** Brings in the objects of another repository. */
export class Importer {
  constructor(private readonly parts: ImportParts) {}

  async run(source: Source, options: ImportOptions, observer: RunObserver): Promise<void> {
    const { catalog, models, writer } = this.parts;
    const name = options.source ?? source.place;
    const names = new Names(catalog, { ...options, source: name });
    const found = new Survey();
    await found.read(source, models, () => observer.surveyed(found.size));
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
}
