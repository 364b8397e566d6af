import { readFile } from 'node:fs/promises';
import type { Catalog } from '@scrinium/catalog';
import { infoValue, type PayloadFile, PayloadMatch, type Planned } from '@scrinium/exchange';
import { checkMetadataSize, decodeText, type MetadataLimits } from '@scrinium/metadata';
import {
  type Account,
  baseId,
  containerKindOf,
  lastStepOf,
  latestOf,
  listed,
  quoted,
  ScriniumError,
} from '@scrinium/model';
import { objectId } from '../../platform/ids.js';
import type { Loader } from '../../core/archive/loader.js';
import { readLog } from '../../core/archive/object-log.js';
import type { StagedFile } from '../../platform/staging.js';
import type { ContentModels } from '../../core/models/content-models.js';
import type { DepositDrafter, DepositDrafts, DepositedFile } from '../../core/objects/deposit-drafts.js';
import type { Deposits } from '../../core/objects/deposits.js';
import type { Draft } from '../../core/writes/draft.js';
import type { StagedBag, SubmissionOptions } from './staged-bag.js';
import type { Receipt } from './receipt.js';

interface Parts {
  models: ContentModels;
  drafter: DepositDrafter;
  deposits: Deposits;
  catalog: Catalog;
  loader: Loader;
  limits: MetadataLimits;
}

interface BagItem extends PayloadFile {
  staged: StagedFile;
  checksums: string[];
}

/** The tag file in which a producer names the types of files and folders. */
const TYPES_FILE = 'types.txt';

/** Makes objects of a producer's bag, in one commit. */
export class Submissions {
  constructor(private readonly parts: Parts) {}

  async take(
    caller: Account,
    bag: StagedBag,
    options: SubmissionOptions,
    idempotencyKey: string | undefined,
  ): Promise<Receipt> {
    const { models, deposits } = this.parts;
    const items = [...bag.files].flatMap(([path, { kept: staged, checksums }]) =>
      staged ? { path, staged, checksums, mimeType: staged.type.mimeType } : [],
    );
    const payload = items.filter(({ path }) => path.startsWith('data/'));
    const tags = items.filter(({ path }) => !path.startsWith('data/'));
    const match = new PayloadMatch<BagItem>(models, await this.typesIn(bag));
    const plan = match.plan(payload, options.model === undefined ? undefined : models.named(options.model));
    const { breaches } = match;
    if (breaches.length > 0)
      throw new ScriniumError(
        'model-violation',
        `The bag does not fit the model ${plan.model.id}: ${listed(breaches, '; ')}.`,
        { breaches },
      );

    const { collection, home, agreed, message = 'Deposited from a bag' } = options;
    const deposit = {
      collections: collection === undefined ? [] : [collection],
      home,
      agreed,
      message,
      idempotencyKey,
    };
    const state = options.state ?? (await deposits.usualState(caller, deposit));
    const view = await deposits.createFrom(caller, deposit, () =>
      this.drafts(caller, bag, plan, tags, { ...options, state }),
    );
    const { pid, created } = view.object.record;
    return {
      pid,
      package: 'submission',
      received: created,
      objects: await this.objectsUnder(pid, created),
      warnings: [],
    };
  }

  private async drafts(
    caller: Account,
    bag: StagedBag,
    root: Planned<BagItem>,
    tags: BagItem[],
    options: SubmissionOptions,
  ): Promise<DepositDrafts> {
    const name = infoValue(bag, 'External-Identifier') ?? bag.name;
    const described = infoValue(bag, 'Title') ?? infoValue(bag, 'External-Description');
    const holders = new Map<Draft, Draft>();
    const draftOf = async (plan: Planned<BagItem>, holder?: Draft, isEnclosed = false): Promise<Draft> => {
      const only = plan.files.length === 1 ? plan.files[0] : undefined;
      const files = plan.files.map((file) =>
        deposited('OCTETS', file, only ? lastStepOf(file.path) : file.path.slice(plan.path.length + 1)),
      );
      const title = holder
        ? (plan.name ?? plan.model.pais?.id)
        : (options.title ?? described ?? (only ? undefined : name || plan.model.pais?.title || 'Bag'));
      const part = {
        files: holder ? files : [...files, ...tags.map((file) => deposited('BAG-TAGS', file, file.path))],
        title,
        // A Container passes these on, but a Collection does not.
        ...(!isEnclosed && { state: options.state, rights: options.rights }),
      };
      const draft = await this.parts.drafter.draft(caller, part, () => plan.model);
      draft.origin = { kind: 'bag', name, id: only?.path ?? plan.path };
      if (holder) holders.set(draft, holder);
      for (const member of plan.members)
        await draftOf(member, draft, containerKindOf(plan.model) === 'encloses');
      return draft;
    };
    return { main: await draftOf(root), members: [...holders.keys()], holders };
  }

  /** Lines of a type, spaces or a tab, and a path. */
  private async typesIn({ files }: StagedBag): Promise<Map<string, string>> {
    const staged = files.get(TYPES_FILE)?.kept;
    const types = new Map<string, string>();
    if (!staged) return types;
    checkMetadataSize(staged.size, TYPES_FILE, this.parts.limits);
    const lines = decodeText(await readFile(staged.file), TYPES_FILE, 'invalid-bag').split(/\r\n|\r|\n/);
    for (const [at, line] of lines.entries()) {
      const [, type, path] = /^(\S.*?)\s+(data[/\\].*?)[/\\]?$/.exec(line.trim()) ?? [];
      if (type && path) types.set(path.replaceAll('\\', '/').normalize('NFC'), type);
      else if (line.trim() !== '')
        throw new ScriniumError(
          'invalid-bag',
          `${TYPES_FILE}, line ${at + 1}, is not a type and then a path in data/: ${quoted(line)}.`,
        );
    }
    return types;
  }

  /** From what is stored, so that a repeated request gets its receipt too. */
  private async objectsUnder(root: string, since: string): Promise<Receipt['objects']> {
    const { catalog, loader } = this.parts;
    const pids = new Set([root]);
    const objects: Receipt['objects'] = [];
    for (const pid of pids) {
      const record = (await catalog.objects.find(pid))?.record;
      const source = latestOf(await readLog(loader.root, objectId(pid)), 'arrival')?.origin?.id;
      if (!record || source === undefined || record.created < since) continue;
      const files = record.datastreams
        .filter(({ id }) => baseId(id) === 'OCTETS')
        .map(({ id, filename = '', size = 0, digest = '' }, _, all) => ({
          datastream: id,
          path: all.length === 1 ? source : `${source}/${filename}`,
          size,
          digest,
        }));
      objects.push({ pid, label: record.label, model: record.model, source, files });
      for await (const member of catalog.members.pidsIn(pid)) pids.add(member);
    }
    return objects;
  }
}

function deposited(id: string, { staged, checksums }: BagItem, filename: string): DepositedFile {
  return { id, staged, filename, checksums };
}
