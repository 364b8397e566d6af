import { baseId } from '@scrinium/model';
import type { Permission } from '../expectation.js';
import { no, unknown, YES } from '../permissions.js';
import { type RawDatastream, type RawObject, triplesIn } from './raw-object.js';

const ACL = 'http://www.w3.org/ns/auth/acl#';
const EVERYONE = 'http://xmlns.com/foaf/0.1/Agent';

/** What a resource's WebAC ACL lets a visitor read. */
export interface Acl {
  own: Permission;
  /** Of what is below it and has no ACL. */
  below: Permission;
}

/** The parser gives ACLs as datastreams without Fedora's facts: the resource's own first, then those of its binaries. */
const aclsOf = ({ latest }: RawObject): RawDatastream[] =>
  latest.datastreams.filter(({ id, fedora }) => baseId(id) === 'POLICY' && !fedora);

export const hasBinaryWithAcl = (object: RawObject): boolean =>
  aclsOf(object).length > Number(object.hasAcl ?? false);

export async function aclOf(object: RawObject): Promise<Acl | undefined> {
  if (!object.hasAcl) return undefined;
  const triples = triplesIn(await aclsOf(object)[0]?.kept?.bytes());
  const name = `the WebAC ACL of ${object.id}`;
  if (!triples) return { own: unknown(`${name} cannot be read`), below: unknown(`${name} cannot be read`) };
  const valuesOf = (subject: string, property: string) =>
    triples
      .filter((one) => one.subject.value === subject && one.predicate.value === ACL + property)
      .map((one) => one.object.value.replace(/\/$/, ''));
  const open = [...new Set(triples.map(({ subject }) => subject.value))].filter(
    (subject) =>
      [...valuesOf(subject, 'agentClass'), ...valuesOf(subject, 'agent')].includes(EVERYONE) &&
      valuesOf(subject, 'mode').includes(`${ACL}Read`),
  );
  const through = (property: string): Permission => {
    const isFor = (target: string) => [object.id, `info:fedora/${object.id}`].includes(target);
    if (open.some((subject) => valuesOf(subject, property).some(isFor))) return YES;
    // It may name the resource by the server's address, or by a class.
    const isUnclear = open.some(
      (subject) => valuesOf(subject, property).length + valuesOf(subject, 'accessToClass').length > 0,
    );
    return isUnclear ? unknown(`${name} cannot be evaluated`) : no(`${name} lets no visitor read it`);
  };
  return { own: through('accessTo'), below: through('default') };
}
