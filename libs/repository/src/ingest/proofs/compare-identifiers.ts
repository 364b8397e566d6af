import { sameIdentifier } from '@scrinium/metadata';
import { findDatastream, hexOf, isPid, listed } from '@scrinium/model';
import type { Compared, Finding } from './difference.js';
import type { Expectation, ExpectedAddress } from './expectation.js';
import type { ServedObject } from './served-object.js';
import type { ServedObjects } from './served-objects.js';

export async function compareIdentifiers(
  { id, identifiers }: Expectation,
  served: ServedObject,
): Promise<Compared> {
  const { pid } = served.record;
  const others = identifiers.filter((value) => value !== pid);
  const here = others.length > 0 ? await served.identifiers() : [];
  const findings = others
    .filter((value) => !here.some((one) => sameIdentifier(one, { scheme: undefined, value })))
    .map((value): Finding => ({
      respect: 'identifiers',
      subjects: [value],
      message: `${value} is none of its identifiers here.`,
      // That a PID was mapped is declared, and must not excuse the loss of an identifier.
      kind: id !== pid && (isPid(id) || value === id) ? 'undeclared' : undefined,
    }));
  if (isPid(id) && others.includes(id))
    findings.push({ respect: 'identifiers', subjects: [id], message: 'It has another PID here.' });
  return { findings, counts: { identifiers: identifiers.length } };
}

/** Each old address must lead to the object, or to the same file. */
export async function compareAddresses(
  expected: Expectation,
  served: ServedObject,
  repository: ServedObjects,
): Promise<Compared> {
  const leadsThere = async ({ path, file: name }: ExpectedAddress): Promise<boolean> => {
    const target = await repository.follow(path);
    if (target?.pid !== served.record.pid) return false;
    if (name === undefined) return true;
    const file = expected.files.find((one) => one.name === name);
    if (file?.id !== undefined) return target.datastream === file.id;
    const { digest = '' } = findDatastream(served.record, target.datastream ?? '') ?? {};
    return hexOf(digest) === (await file?.versions.at(-1)?.content?.digest());
  };
  const broken: ExpectedAddress[] = [];
  for (const address of expected.addresses) if (!(await leadsThere(address))) broken.push(address);
  const paths = broken.flatMap(({ path, file }) => (file === undefined ? path : []));
  const findings: Finding[] =
    paths.length > 0
      ? [
          {
            respect: 'identifiers',
            // Only the addresses of a PID are lost with it.
            subjects: [...(isPid(expected.id) ? [expected.id] : []), ...paths],
            message: `${paths.length > 1 ? 'The old addresses' : 'The old address'} ${listed(paths)} ${paths.length > 1 ? 'do' : 'does'} not lead to it.`,
          },
        ]
      : [];
  for (const { path, file } of broken)
    if (file !== undefined)
      findings.push({
        respect: 'identifiers',
        subjects: [file, path],
        message: `The old address ${path} does not lead to ${file}.`,
      });
  return { findings, counts: { addresses: expected.addresses.length } };
}
