import {
  actionToRead,
  type Datastream,
  findDatastream,
  groupBy,
  hexOf,
  isContentFile,
} from '@scrinium/model';
import { sourceCopyOf } from './compare-bytes.js';
import { type Compared, type Finding, reasonFor } from './difference.js';
import type { Expectation, ExpectedFile, Permission } from './expectation.js';
import type { ServedObject } from './served-object.js';
import type { ServedObjects } from './served-objects.js';

/** A file whose being open to visitors here is not what it was at the source. */
interface Changed {
  name: string;
  was: Permission;
  isOpen: boolean;
}

const before = ({ answer, because }: Permission): string =>
  ({
    yes: 'A visitor could at the source.',
    no: `A visitor could not at the source${because ? `: ${because}` : ''}.`,
    unknown: `Whether a visitor could at the source is unknown${because ? `: ${because}` : ''}.`,
  })[answer];

const differs = (was: Permission, isOpen: boolean): boolean => was.answer !== (isOpen ? 'yes' : 'no');

/** Whether a visitor can see the object and read each file, here and at the source. */
export async function compareAccess(
  expected: Expectation,
  served: ServedObject,
  repository: ServedObjects,
): Promise<Compared> {
  const { see, files } = expected;
  const counts = { permissions: 1 + files.length };
  const changed = await changedFiles(expected, served);
  if (!differs(see, served.isVisible) && changed.length === 0) return { findings: [], counts };

  const declared = await served.declared();
  const findings: Finding[] = [];
  if (differs(see, served.isVisible)) findings.push(await visibility(expected, served, repository));
  // What follows from the object's being visible or not is not said again of each file.
  const own = changed.filter(
    ({ name, was, isOpen }) =>
      !differs(see, served.isVisible) ||
      (isOpen ? actionToRead({ id: name, state: 'Active' }) !== 'see' : was.answer !== see.answer),
  );
  const reasonOf = ({ name, isOpen }: Changed) =>
    isOpen ? undefined : reasonFor({ respect: 'access', subjects: [name] }, declared);
  for (const [first, ...more] of groupBy(own, (one) =>
    JSON.stringify([one.was, one.isOpen, reasonOf(one)]),
  ).values()) {
    if (!first) continue;
    const names = [first, ...more].map(({ name }) => name).join(', ');
    const reason = reasonOf(first);
    findings.push({
      respect: 'access',
      kind: first.isOpen ? 'more-open' : reason === undefined ? 'undeclared' : 'declared',
      subjects: [names],
      message: `A visitor ${first.isOpen ? 'can' : 'cannot'} read ${names} here. ${before(first.was)}`,
      reason,
    });
  }
  return { findings, counts };
}

async function visibility(
  { see, state = 'Active' }: Expectation,
  served: ServedObject,
  repository: ServedObjects,
): Promise<Finding> {
  if (!served.isVisible)
    return { respect: 'access', message: `A visitor cannot see it here. ${before(see)}` };
  const message = `A visitor can see its description here. ${before(see)}`;
  const reason = await untranslatedRuleOver(served, repository);
  // Only what an import knowingly restricted is excused, and never what was hidden when it came.
  const imported = await served.asImported();
  const cameRestricted = imported.state === 'Active' && !imported.private && !served.visitor.may('read');
  return reason !== undefined && state === 'Active' && cameRestricted
    ? { respect: 'access', kind: 'description-public', reason, message }
    : { respect: 'access', kind: 'more-open', message };
}

/** What the import declared of such a rule, on the object or on a Container that closes it. */
async function untranslatedRuleOver(
  served: ServedObject,
  repository: ServedObjects,
): Promise<string | undefined> {
  const declared = [...(await served.declared())];
  for (const { object } of served.visitor.guards) {
    const guard = object && (await repository.at(object.record.pid));
    declared.push(...((await guard?.declared()) ?? []));
  }
  return declared.find(({ untranslated }) => untranslated)?.reason;
}

async function changedFiles({ files }: Expectation, served: ServedObject): Promise<Changed[]> {
  const { record, publicFiles } = served;
  const own = new Map<ExpectedFile, Datastream[]>();
  for (const file of files) {
    const { id, versions } = file;
    const digest = id === undefined ? await versions.at(-1)?.content?.digest() : undefined;
    own.set(
      file,
      id === undefined
        ? record.datastreams.filter((one) => hexOf(one.digest ?? '') === digest)
        : [id, sourceCopyOf(id)].flatMap((one) => findDatastream(record, one) ?? []),
    );
  }
  const isOpen = (one: Datastream) => publicFiles.includes(one);
  const contentOf = ({ digest, url }: Datastream) => digest ?? url;
  const openContents = new Set(
    files.flatMap((file) => (file.read.answer === 'yes' ? (own.get(file) ?? []).map(contentOf) : [])),
  );
  const named = new Set([...own.values()].flat());
  // Such as OCTETS, which has the bytes of another datastream.
  const further = publicFiles.filter((one) => !named.has(one) && !openContents.has(contentOf(one)));

  const changed: Changed[] = [];
  for (const [{ name, id, read: was }, here] of own) {
    // One that is not here at all is named with the bytes.
    if (here.length === 0) continue;
    // Files without an id that have the same bytes cannot be told apart.
    if (id === undefined && was.answer !== 'yes' && here.some((one) => openContents.has(contentOf(one))))
      continue;
    if (differs(was, here.some(isOpen))) changed.push({ name, was, isOpen: here.some(isOpen) });
  }
  const content = [...own].filter(([, here]) => here.some(isContentFile)).map(([file]) => file);
  const whenAllClosed = content.every(({ read }) => read.answer !== 'yes') ? content[0] : undefined;
  for (const datastream of further) {
    const copied = [...own].find(([, here]) =>
      here.some((one) => contentOf(one) === contentOf(datastream)),
    )?.[0];
    const was = (copied ?? (isContentFile(datastream) ? whenAllClosed : undefined))?.read;
    if (was) changed.push({ name: datastream.id, was, isOpen: true });
  }
  return changed;
}
