import {
  bounds,
  breachesOfMembers,
  type ContentModel,
  datastreamBreaches,
  containerKindOf,
  type MemberRule,
  nthId,
  quoted,
  tokensOf,
} from '@scrinium/model';

export interface PayloadFile {
  /** The file's path in the bag, which starts with `data/`. */
  path: string;
  mimeType: string;
}

/** An object to be made of a folder or a file. */
export interface Planned<File> {
  path: string;
  /** The name of the folder or file; undefined for a group that has no folder of its own. */
  name: string | undefined;
  model: ContentModel;
  files: File[];
  members: Planned<File>[];
}

export interface ModelLookup {
  named(id: string): ContentModel;
  choose(files: { id: string; mimeType: string }[]): ContentModel;
}

interface Item<File> {
  path: string;
  name: string;
  file?: File;
  children: Item<File>[];
}

const MAX_DEPTH = 32;
const byName = new Intl.Collator('en', { numeric: true }).compare;
const filesUnder = <File>({ file, children }: Item<File>): File[] =>
  file ? [file] : children.flatMap(filesUnder);
const asOctets = (files: PayloadFile[]) =>
  files.map(({ mimeType }, at) => ({ id: nthId('OCTETS', at + 1), mimeType }));
const mayLackFolder = ({ pais }: ContentModel): boolean =>
  pais?.kind === 'group' && pais.structure !== 'directory';
const typeId = (model: ContentModel): string => model.pais?.id ?? model.id;

/** Matches a payload against a model: folders become holders, and files their members. It lists every breach. */
export class PayloadMatch<File extends PayloadFile> {
  readonly breaches: string[] = [];

  /** `types` gives the type or model of a path, where the producer has named it. */
  constructor(
    private readonly models: ModelLookup,
    private readonly types: Map<string, string>,
  ) {}

  /** Without a model, one file is one object, and more are a Container. */
  plan(files: File[], model: ContentModel | undefined): Planned<File> {
    const paths = new Set(
      files.flatMap(({ path }) =>
        path
          .normalize('NFC')
          .split('/')
          .map((_, at, all) => all.slice(0, at + 1).join('/')),
      ),
    );
    for (const path of this.types.keys())
      if (!paths.has(path)) this.breaches.push(`${quoted(path)} is given a type, but is not in the payload`);
    const root = { path: 'data', name: '', children: this.itemsOf(files, 1) };
    return this.object(
      root,
      model ??
        (files.length === 1 ? this.freeModel({ ...root, file: files[0] }) : this.models.named('Container')),
    );
  }

  private itemsOf(files: File[], depth: number): Item<File>[] {
    const byStep = new Map<string, File[]>();
    for (const file of files) {
      const steps = file.path.split('/');
      const key =
        steps.slice(0, depth < MAX_DEPTH ? depth + 1 : undefined).join('/') +
        (steps.length > depth + 1 && depth < MAX_DEPTH ? '/' : '');
      if (!byStep.get(key)?.push(file)) byStep.set(key, [file]);
    }
    return [...byStep]
      .map(([key, inside]) => {
        const path = key.replace(/\/$/, '');
        const name = path.slice(path.lastIndexOf('/') + 1);
        return path === key
          ? { path, name, file: inside[0], children: [] }
          : { path, name, children: this.itemsOf(inside, depth + 1) };
      })
      .sort((a, b) => byName(a.name, b.name));
  }

  private object(item: Item<File>, model: ContentModel, name: string | undefined = item.name): Planned<File> {
    const { path } = item;
    const isPacked = item.file !== undefined && containerKindOf(model) !== undefined;
    const files = containerKindOf(model) ? [] : filesUnder(item);
    const members = isPacked
      ? [this.object(item, this.freeModel(item))]
      : containerKindOf(model)
        ? this.members(item, model)
        : [];
    const counted = members.map((member) => ({ lineage: member.model.lineage, count: 1 }));
    for (const { message } of [
      ...datastreamBreaches(asOctets(files), model, true),
      ...breachesOfMembers(model, counted, true),
    ])
      this.breaches.push(`${quoted(path)}, as ${model.id}: ${message}`);
    return { path, name, model, files, members };
  }

  private members(folder: Item<File>, holder: ContentModel): Planned<File>[] {
    const members: Planned<File>[] = [];
    const loose = new Map<ContentModel, Item<File>[]>();
    for (const item of folder.children) {
      const found = this.placeOf(item, holder);
      if (!found) continue;
      if (!found.isInside) members.push(this.object(item, found.model));
      else if (!loose.get(found.model)?.push(item)) loose.set(found.model, [item]);
    }
    for (const [model, children] of loose)
      members.push({ ...this.object({ path: folder.path, name: '', children }, model), name: undefined });
    return members;
  }

  /** Chooses an item's model, or that of the folderless group around it. An ambiguous item is never guessed at. */
  private placeOf(item: Item<File>, holder: ContentModel): Place | undefined {
    if (holder.members.length === 0) return { model: this.freeModel(item, holder), isInside: false };
    const named = this.types.get(item.path.normalize('NFC'));
    const isCalled = ({ model }: Leaf) => [model.id, typeId(model)].includes(named ?? '');
    const possible = holder.members.flatMap((rule) => this.placesIn(rule, item, [holder]));
    const places = narrow(
      named === undefined ? possible : possible.filter(({ leaf }) => isCalled(leaf)),
      ({ leaf }) => leaf.fits,
      ({ leaf }) => mentions(item.name, typeId(leaf.model)),
      ({ leaf }) => Boolean(item.file) !== Boolean(containerKindOf(leaf.model)),
      ({ leaf }) => !mayLackFolder(leaf.model),
      ({ isInside }) => !isInside,
    );
    const [first] = places;
    // Models that one rule offers are alternatives, of which the first will do.
    if (
      first &&
      places.every(({ rule, model }) => rule === first.rule && (!first.isInside || model === first.model))
    )
      return first;
    const what = `${quoted(item.path)} ${first ? 'could be' : named === undefined ? `has no place in ${holder.id}, as` : 'cannot be'}`;
    const options = [...new Set(places.map(({ leaf }) => typeId(leaf.model)))].join(' or ');
    this.breaches.push(
      first
        ? `${what} ${options}; put the type in its name, or in types.txt`
        : `${what} ${named === undefined ? `that takes no ${item.file ? 'files' : 'folders'}` : `${quoted(named)} in ${holder.id}`}`,
    );
    return undefined;
  }

  private placesIn(
    rule: MemberRule,
    item: Item<File>,
    above: ContentModel[],
  ): (Place & { rule: MemberRule; leaf: Leaf })[] {
    const models = rule.models?.map((id) => this.models.named(id)) ?? [this.freeModel(item)];
    return models.flatMap((model) => {
      const leaf = leafOf(item, model);
      const hasNoFolder = mayLackFolder(model) && !above.includes(model);
      const inner = !hasNoFolder
        ? []
        : model.members.length === 0
          ? [{ model: this.freeModel(item), fits: true }]
          : model.members
              .flatMap((one) => this.placesIn(one, item, [...above, model]))
              .map((place) => place.leaf);
      return [
        ...(leaf ? [{ rule, model, leaf, isInside: false }] : []),
        ...inner.map((one) => ({ rule, model, leaf: one, isInside: true })),
      ];
    });
  }

  private freeModel(item: Item<File>, holder?: ContentModel): ContentModel {
    const named = this.types.get((item.file ?? item).path.normalize('NFC'));
    if (named !== undefined) return this.models.named(named);
    if (item.file) return this.models.choose(asOctets([item.file]));
    return this.models.named(holder && containerKindOf(holder) === 'lists' ? 'Collection' : 'Container');
  }
}

interface Place {
  model: ContentModel;
  isInside: boolean;
}

/** A model that an item could have, and whether its formats are right for that. */
interface Leaf {
  model: ContentModel;
  fits: boolean;
}

function leafOf(item: Item<PayloadFile>, model: ContentModel): Leaf | undefined {
  if (containerKindOf(model)) {
    // An encoded group arrives as one file, which is kept as it is.
    const isPacked = Boolean(model.pais?.encodings);
    return Boolean(item.file) === isPacked ? { model, fits: true } : undefined;
  }
  if (!item.file && bounds(model.datastreams.OCTETS?.occurs ?? '1..*').max < 2) return undefined;
  return { model, fits: datastreamBreaches(asOctets(filesUnder(item)), model, false).length === 0 };
}

/** Filters the candidates by each test in turn, and skips a test that none would pass. */
function narrow<T>(all: T[], ...tests: ((one: T) => boolean)[]): T[] {
  return tests.reduce((left, test) => (left.some(test) ? left.filter(test) : left), all);
}

function mentions(name: string, id: string): boolean {
  const words = (text: string) =>
    ` ${tokensOf(text)
      .map(({ folded }) => folded)
      .join(' ')} `;
  return words(name).includes(words(id));
}
