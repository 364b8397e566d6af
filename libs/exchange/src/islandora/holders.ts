import type { Interpretation } from '../source/source.js';
import { FEDORA, ISLANDORA, type Statements } from './statements.js';

/** The books, newspapers, serials and compounds that an object is in, with its place in each. */
export function holdersOf(statements: Statements): NonNullable<Interpretation['holders']> {
  const numberIn = (name: string) =>
    statements
      .texts(ISLANDORA + name)
      .filter((text) => /^-?\d+(\.\d+)?$/.test(text))
      .map(Number)[0];
  // A compound has a predicate of its own, as a child can be in several.
  const placeIn = (pid: string) => numberIn(`isSequenceNumberOf${pid.replace(':', '_')}`);

  const parents = [`${ISLANDORA}isPageOf`, `${FEDORA}isMemberOf`, `${ISLANDORA}isComponentOf`].flatMap(
    (predicate) => statements.pids(predicate),
  );
  const [sequence, page, serial] = ['isSequenceNumber', 'isPageNumber', 'sequence_position'].map(numberIn);
  const place = sequence ?? page ?? serial ?? dateOf(statements);
  const places = new Map(parents.map((id) => [id, placeIn(id) ?? place]));
  for (const id of statements.pids(`${FEDORA}isConstituentOf`))
    places.set(id, placeIn(id) ?? (parents.length === 0 ? place : undefined));
  // A site can set another of Fedora's predicates in place of isConstituentOf.
  for (const { predicate, object } of statements.all) {
    const id = object.replace('info:fedora/', '');
    const position = predicate.startsWith(FEDORA) && !places.has(id) ? placeIn(id) : undefined;
    if (position !== undefined && statements.pids(predicate).includes(id)) places.set(id, position);
  }
  return [...places].map(([id, position]) => ({ id, position }));
}

/** An issue's date as a number such as 19140728, which puts it after all that have a sequence number. */
function dateOf(statements: Statements): number | undefined {
  const [date = ''] = statements.texts(`${ISLANDORA}dateIssued`);
  const [, year, month = '00', day = '00'] = /^(\d{4})(?:-(\d\d))?(?:-(\d\d))?/.exec(date) ?? [];
  return year === undefined ? undefined : Number(year + month + day);
}
