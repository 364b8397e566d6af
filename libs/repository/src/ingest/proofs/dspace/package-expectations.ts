import type { ListedFile } from '@scrinium/exchange';
import { groupBy, nthId } from '@scrinium/model';
import { digestOfStream } from '@scrinium/ocfl';
import type {
  Expectation,
  ExpectedAddress,
  ExpectedFile,
  ExpectedItem,
  ExpectedMember,
} from '../expectation.js';
import { no } from '../permissions.js';
import { contentOfFile, type SourceContent } from '../source-content.js';
import { textsOf, valueOf } from './field-values.js';
import type { RawFile, RawPackage } from './raw-package.js';

// The objects that one package must have become, under the ids that docs/dspace.md states.

/** A file, the datastream that it must be, and its number in an address. */
interface Placed extends RawFile {
  id: string;
  number: number;
}

export const idOf = ({ handle }: RawPackage, name: string): string =>
  handle ? `hdl:${handle}` : `file:${encodeURI(name.toWellFormed())}`;

const inUrl = (name: string): string => encodeURIComponent(name.toWellFormed());

async function contentOf(file: ListedFile): Promise<SourceContent> {
  if (file.path) return contentOfFile(file.path);
  const digest = await digestOfStream(file.chunks());
  return { stamp: digest, digest: () => Promise.resolve(digest), bytes: () => Promise.resolve(undefined) };
}

function placesOf({ type, files }: RawPackage): { shown: Placed[]; others: Placed[] } {
  const [shownBundle, shownId] = type === 'ITEM' ? ['ORIGINAL', 'OCTETS'] : ['LOGO', 'THUMBNAIL'];
  const isShown = ({ bundle }: RawFile) => bundle === shownBundle;
  const place = (file: RawFile, id: string, at: number) => ({ ...file, id, number: file.sequence ?? at + 1 });
  const bundles = groupBy(
    files.filter((file) => !isShown(file)),
    ({ bundle }) => `BUNDLE-${bundle}`.replace(/[^\w.-]/g, '_').slice(0, 56),
  );
  return {
    shown: files.filter(isShown).map((file, at) => place(file, shownId, at)),
    others: [...bundles].flatMap(([base, all]) =>
      all.map((file, at) => place(file, nthId(base, at + 1), at)),
    ),
  };
}

async function filesOf(placed: Placed[]): Promise<Pick<Expectation, 'files' | 'missing'>> {
  const files: ExpectedFile[] = [];
  for (const { id, name, file, read } of placed)
    if (file) files.push({ name: id, id, versions: [{ name, content: await contentOf(file) }], read });
  return { files, missing: placed.flatMap(({ id, file }) => (file ? [] : id)) };
}

function addressesOf({ type, handle }: RawPackage, placed: Placed[]): ExpectedAddress[] {
  if (type !== 'ITEM' || !handle) return [];
  return placed
    .filter(({ file }) => file)
    .flatMap(({ id, name, number }) => [
      { path: `/bitstream/handle/${handle}/${inUrl(name)}?sequence=${number}`, file: id },
      { path: `/bitstream/${handle}/${number}/${inUrl(name)}`, file: id },
    ]);
}

/** The package's own object, and a member for each file of an item that has several. */
export function expectedIn(
  raw: RawPackage,
  id: string,
  name: string,
  listed: () => ExpectedMember[],
): ExpectedItem[] {
  const { handle, values, see } = raw;
  const { shown, others } = placesOf(raw);
  const members = raw.type === 'ITEM' && shown.length > 1 ? shown : [];
  const memberId = (file: Placed) => `${id}/${file.number}/${inUrl(file.name)}`;
  const state = raw.isWithdrawn ? 'Inactive' : 'Active';

  const own = async (): Promise<Expectation> => {
    const main = members.length > 0 ? [] : shown;
    const { files, missing } = await filesOf([...main, ...others]);
    for (const [record, file] of raw.records)
      files.push({
        name: record,
        versions: [{ content: await contentOf(file) }],
        read: no('it is part of the export'),
      });
    // Outside ORIGINAL, an address finds a file by its name alone.
    const byName = groupBy(raw.files, (file) => file.name);
    const unique = others.filter(
      (file) => byName.get(file.name)?.length === 1 && !raw.records.has(file.name),
    );
    return {
      id,
      label: textsOf(values, 'dc.title')[0] ?? '',
      state,
      files,
      missing,
      description: values,
      members: [...members.map((file, position) => ({ id: memberId(file), position })), ...listed()],
      identifiers: handle ? [`hdl:${handle}`] : [],
      addresses: [
        ...(handle ? [{ path: `/handle/${handle}` }] : []),
        ...addressesOf(raw, [...main, ...unique]),
      ],
      see,
    };
  };
  const member = async (file: Placed): Promise<Expectation> => ({
    id: memberId(file),
    label: file.name,
    state,
    ...(await filesOf([file])),
    description: [
      valueOf('dc.title', file.name),
      ...(file.description ? [valueOf('dc.description', file.description)] : []),
    ],
    members: [],
    identifiers: [],
    addresses: addressesOf(raw, [file]),
    see,
  });
  return [
    { name, read: own },
    ...members.map((file, at) => ({ name: `${name} (file ${at + 1})`, read: () => member(file) })),
  ];
}
