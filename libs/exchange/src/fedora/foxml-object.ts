import { parseCollectionOrder, parseRelsExt, parseXml } from '@scrinium/metadata';
import { messageOf, type Relation } from '@scrinium/model';
import { interpreted } from '../islandora/interpret.js';
import { type SourceObject, type SourceVersion, stateOf, timeOf, unusable } from '../source/source.js';
import { untranslatedRulesIn } from '../source/untranslatable.js';
import { type Foxml, type FoxmlVersion, parseFoxml } from './foxml-parser.js';
import { type FoxmlContext, HELD_IDS, type Version, versionOf } from './foxml-version.js';

export const MODEL = 'info:fedora/fedora-system:def/model#';
export const LAST_MODIFIED = 'info:fedora/fedora-system:def/view#lastModifiedDate';

const RULE_IDS = ['RELS-EXT', 'RELS-INT', 'POLICY', 'RIGHTS', 'rightsMetadata'];
export const SOURCE_LIMITS = { metadataBytes: 256 * 1024 * 1024, metadataDepth: 1000 };

/** An object from its FOXML. It gets a version for each moment at which a datastream got one. */
export async function readFoxml<Kept>(
  bytes: AsyncIterable<Buffer>,
  context: FoxmlContext<Kept>,
): Promise<SourceObject<Kept>> {
  const foxml = await parseFoxml(bytes, {
    keep: context.keep,
    held: HELD_IDS,
    maxBytes: context.maxBytes ?? SOURCE_LIMITS.metadataBytes,
  });
  const id = foxml.pid ?? '';
  const warnings: string[] = [];
  const missing: string[] = [];
  const histories: Version<Kept>[][] = [];
  for (const datastream of foxml.datastreams) {
    const versions: Version<Kept>[] = [];
    for (const version of datastream.versions) {
      if (isLeftOut(id, datastream.attributes, version, context)) missing.push(version.attributes.ID ?? '');
      else versions.push(await versionOf(id, datastream.attributes, version, context, warnings));
    }
    histories.push(inOrder(versions));
  }
  const ids = foxml.datastreams.map(({ attributes }) => attributes.ID);
  if (new Set(ids).size < ids.length) throw unusable('It has two datastreams with the same ID.');

  const latest = (name: string) => histories.find(([first]) => first?.id === name)?.at(-1);
  const created = timeOf(foxml.properties.get(`${MODEL}createdDate`));
  const lastModified = timeOf(foxml.properties.get(LAST_MODIFIED));
  const times = [...new Set(histories.flat().map((one) => one.lastModified ?? ''))].sort();
  const closedBy = untranslatedRulesIn(latest('RELS-INT')?.bytes);
  const audit = auditRecords(latest('AUDIT')?.bytes);
  const versions = (times.length > 0 ? times : ['']).map((time, at): SourceVersion<Kept> => {
    const current = (lists: Version<Kept>[][]) =>
      lists.flatMap((history) => history.findLast((one) => (one.lastModified ?? '') <= time) ?? []);
    const relsExt = current(histories).find((one) => one.id === 'RELS-EXT');
    const datastreams = current(
      histories.map((history) => history.filter(({ isGenerated }) => !isGenerated)),
    );
    const isLast = at >= times.length - 1;
    const record =
      audit.find((one) => one.date === time) ??
      (at === 0 ? audit.find(({ action }) => action === 'ingest') : undefined);
    return {
      ...propertiesOf(foxml),
      time: time || created,
      author: record?.responsibility,
      message: record && [record.action, record.componentID, record.justification].filter(Boolean).join(' '),
      relations: [...relationsIn(relsExt, id, isLast ? closedBy : []), ...furtherProperties(foxml)],
      datastreams,
    };
  });
  const order = orderIn(latest('COLLECTIONORDER')?.bytes, warnings);
  const object = {
    id,
    created,
    lastModified,
    versions,
    latest: versions.at(-1) as SourceVersion<Kept>,
    order,
    closedBy,
    warnings,
    missing,
  };
  const rules = { policy: latest('POLICY')?.bytes, relsInt: latest('RELS-INT')?.bytes };
  return context.interprets ? interpreted(object, rules) : object;
}

/** Never a datastream that may hold access rules, as the object would be open without it. */
function isLeftOut<Kept>(
  pid: string,
  { ID: id = '', CONTROL_GROUP: group = 'M' }: Record<string, string | undefined>,
  { attributes, location }: FoxmlVersion<Kept>,
  context: FoxmlContext<Kept>,
): boolean {
  if (group !== 'M' || location?.REF === undefined || RULE_IDS.includes(id)) return false;
  return context.isMissing?.(location.REF, `${pid}+${id}+${attributes.ID ?? `${id}.0`}`) ?? false;
}

function propertiesOf({
  properties,
}: Foxml<unknown>): Pick<SourceVersion<unknown>, 'label' | 'state' | 'owner'> {
  const label = properties.get(`${MODEL}label`) ?? '';
  const owner = properties.get(`${MODEL}ownerId`) ?? '';
  return { label, owner, state: stateOf(properties.get(`${MODEL}state`)) };
}

function furtherProperties({ properties }: Foxml<unknown>): Relation[] {
  return [...properties]
    .filter(([name]) => !name.startsWith(MODEL) && name !== LAST_MODIFIED)
    .map(([name, object]) => ({
      predicate: name.includes(':') ? name : `${MODEL}${encodeURIComponent(name)}`,
      object,
      literal: true,
    }));
}

/** Sorts a datastream's versions by time. Equal times are moved a millisecond apart, so that each gets an object version. */
function inOrder<Kept>(versions: Version<Kept>[]): Version<Kept>[] {
  const sorted = versions.toSorted(
    (a, b) => Date.parse(a.lastModified ?? '') - Date.parse(b.lastModified ?? '') || 0,
  );
  for (const [at, version] of sorted.entries()) {
    const before = sorted[at - 1];
    if (before && (version.lastModified ?? '') <= (before.lastModified ?? ''))
      version.lastModified = new Date(
        Date.parse(before.lastModified ?? new Date().toISOString()) + 1,
      ).toISOString();
    version.created = sorted[0]?.lastModified;
  }
  return sorted;
}

/** Parses RELS-EXT. An unreadable one may have named a policy, so it closes the object. */
export function relationsIn(
  relsExt: { bytes: Buffer | undefined } | undefined,
  pid: string,
  closedBy: string[],
): Relation[] {
  try {
    return relsExt ? parseRelsExt(relsExt.bytes ?? Buffer.alloc(0), pid, SOURCE_LIMITS) : [];
  } catch (error) {
    closedBy.push(`its RELS-EXT cannot be read (${messageOf(error)})`);
    return [];
  }
}

export function orderIn(bytes: Buffer | undefined, warnings: string[]): string[] {
  try {
    return bytes ? parseCollectionOrder(bytes, SOURCE_LIMITS) : [];
  } catch (error) {
    warnings.push(`Its members are not in their order: ${messageOf(error)}`);
    return [];
  }
}

/** Reads the audit trail only for the versions' authors. The trail itself is stored whatever it holds. */
function auditRecords(bytes: Buffer | undefined): Record<string, string | undefined>[] {
  try {
    const records = bytes ? parseXml(bytes, 'AUDIT', SOURCE_LIMITS).children : [];
    return records
      .map(({ children }) =>
        Object.fromEntries(children.map(({ name, text }) => [name, text.trim() || undefined])),
      )
      .map((record) => ({ ...record, date: timeOf(record.date) }));
  } catch {
    return [];
  }
}
