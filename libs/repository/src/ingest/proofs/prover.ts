import { stat } from 'node:fs/promises';
import { type Source, TemporarySet } from '@scrinium/exchange';
import { forEachLimited, isSystemPid, messageOf, ScriniumError } from '@scrinium/model';
import { ContentModels } from '../../core/models/content-models.js';
import { VERSION } from '../../platform/package-root.js';
import type { Settings } from '../../platform/settings.js';
import { withData } from '../../platform/wire.js';
import { Checkpoint } from './checkpoint.js';
import { expectationsOf } from './choose-expectations.js';
import type { Difference } from './difference.js';
import type { ExpectedItem } from './expectation.js';
import { ObjectProof, type Proved } from './object-proof.js';
import { Proof, type ProofFacts, type Totals } from './proof.js';
import { type ReportFiles, reportFilesOf, writeReports } from './report-files.js';
import { ServedObjects } from './served-objects.js';

export interface ProofOptions {
  /** Where the source is. */
  path: string;
  /** The name that its import had; by default its folder. */
  source?: string | undefined;
  /** The HTML file. The JSON and the checkpoint are beside it. */
  report: string;
}

/** `surveyed` and `item` throw to stop the proof. */
export interface ProofObserver {
  surveyed(count: number): void;
  begin(total: number): void;
  /** An object of the source is done. */
  item(): void;
  difference(difference: Difference): void;
}

export interface ProofResult {
  hasPassed: boolean;
  totals: Totals;
  facts: ProofFacts;
  files: ReportFiles;
}

const OBJECTS_AT_ONCE = 4;

/** Compares a source with what the repository serves, and writes the report. It only reads the repository. */
export async function prove(
  settings: Settings,
  source: Source,
  options: ProofOptions,
  observer: ProofObserver,
): Promise<ProofResult> {
  const started = new Date().toISOString();
  const name = options.source ?? source.place;
  const files = await reportFilesOf(options.report, options.path, settings.data);
  const models = await ContentModels.load(settings.models);
  const result = await withData(settings, async (data) => {
    await data.mustExist();
    return data.withCatalog(async (catalog) => {
      if (!(await catalog.isComplete())) return undefined;
      const checkpoint = await Checkpoint.open(files.checkpoint);
      try {
        const repository = new ServedObjects({ catalog, root: data.root, models }, name);
        const run = new ProofRun(repository, new ObjectProof(repository, checkpoint), observer);
        // Other files of a file's folder come in under the same name.
        const isWhole = options.source !== undefined || (await stat(options.path)).isDirectory();
        const notes = await run.compare(source, isWhole);
        const facts = {
          source: { name, kind: source.kind, path: files.source },
          repository: { name: settings.name, place: placeOf(settings), version: VERSION },
          started,
          ended: new Date().toISOString(),
          resumed: checkpoint.resumed,
          notes,
        };
        await writeReports(files, run.proof, facts);
        checkpoint.remove();
        return { hasPassed: run.proof.hasPassed, totals: run.proof.totals, facts, files };
      } finally {
        checkpoint.close();
      }
    });
  });
  if (result) return result;
  throw new ScriniumError('invalid-setup', 'The index must be built first: run "scrinium reindex".');
}

const placeOf = ({ publicUrl, databaseUrl, data }: Settings): string =>
  publicUrl ?? (databaseUrl === undefined ? data : 'PostgreSQL and S3');

class ProofRun {
  readonly proof = new Proof();
  private readonly seen = new TemporarySet();
  private isAnyHere = false;

  constructor(
    private readonly repository: ServedObjects,
    private readonly objects: ObjectProof,
    private readonly observer: ProofObserver,
  ) {}

  /** Gives remarks on the proof as a whole. */
  async compare(source: Source, isWhole: boolean): Promise<string[]> {
    const { observer } = this;
    const expectations = expectationsOf(source);
    observer.begin(await expectations.survey((count) => observer.surveyed(count)));
    await forEachLimited(expectations.items(), OBJECTS_AT_ONCE, async (item) => {
      this.add(await this.prove(item));
      observer.item();
    });
    if (this.proof.totals.objects.total === 0)
      throw new ScriniumError('invalid-source', 'The source has no objects, so there is nothing to prove.');
    for await (const id of isWhole ? this.repository.ids() : []) {
      const differences = this.seen.has(id) || isSystemPid(id) ? [] : await this.objects.ofLeftOver(id);
      if (differences.length > 0) this.add({ differences, counts: {}, isHere: true });
    }
    return [
      ...(this.isAnyHere
        ? []
        : [
            'Nothing here came from a source of this name. If it has moved, give the name that its import reported with --source.',
          ]),
      ...(isWhole
        ? []
        : ['The source is a single file, so objects that came from the rest of its folder are left out.']),
      ...(expectations.notes?.() ?? []),
      ...source.notes(),
    ];
  }

  private async prove(item: ExpectedItem): Promise<Proved> {
    const expected = await item.read().catch((error: unknown) => messageOf(error));
    if (typeof expected !== 'string') {
      this.seen.add(expected.id);
      return this.objects.of(expected);
    }
    const message = `It cannot be read at the source: ${expected}`;
    return {
      differences: [{ kind: 'undeclared', respect: 'object', object: item.name, message }],
      counts: {},
      isHere: false,
    };
  }

  private add(proved: Proved): void {
    this.isAnyHere ||= proved.isHere;
    this.proof.add(proved);
    for (const difference of proved.differences) this.observer.difference(difference);
  }
}
