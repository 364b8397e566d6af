import { irisOf, isWritableIri } from '../iris.js';
import { hasType, texts, textsUnder, under } from '../record-values.js';

export interface Award {
  number?: string | undefined;
  title?: string | undefined;
  url?: string | undefined;
}

export interface Funder {
  name: string;
  iri: string | undefined;
}

/** An award has no funder if the record does not tell whose it is. */
export interface Funding extends Award {
  funder: Funder | undefined;
}

const fundersOf = (node: unknown): Funder[] =>
  under(node, 'frapo:hasFundingAgency').flatMap((agency) =>
    texts([agency])
      .slice(0, 1)
      .map(({ value }) => ({ name: value, iri: irisOf(agency)[0] })),
  );

function awardsOf(project: unknown): Award[] {
  const title = texts([project])[0]?.value;
  const pages = textsUnder(project, 'foaf:homepage', 'frapo:homepage').map(({ value }) => value);
  const url = irisOf(project)[0] ?? pages.find(isWritableIri);
  const numbers = textsUnder(project, 'frapo:hasProjectIdentifier');
  if (numbers.length > 0) return numbers.map(({ value }) => ({ number: value, title, url }));
  // A programme of study stands under the same key, and is no award.
  return title && !hasType(project, 'aiiso:Programme') ? [{ title, url }] : [];
}

/** A form that is given the number before the title keeps the two in separate nodes. */
function joined(awards: Award[]): Award[] {
  const [first, second] = awards;
  const belongTogether = awards.length === 2 && !first?.title && !second?.number;
  return belongTogether ? [{ ...second, number: first?.number }] : awards;
}

/** One funder has all the awards. As many funders as awards are paired in their order. */
function paired(funders: Funder[], awards: Award[]): Funding[] {
  if (awards.length > 0 && (funders.length === 1 || funders.length === awards.length))
    return awards.map((award, at) => ({ ...award, funder: funders[at] ?? funders[0] }));
  return [
    ...funders.map((funder) => ({ funder })),
    ...awards.map((award) => ({ ...award, funder: undefined })),
  ];
}

/** A funder stands in its project, or in the record beside the projects that name none. */
export function fundingOf(record: unknown): Funding[] {
  const projects = under(record, 'frapo:isOutputOf').map((project) => ({
    funders: fundersOf(project),
    awards: awardsOf(project),
  }));
  const inProjects = projects
    .filter(({ funders }) => funders.length > 0)
    .flatMap(({ funders, awards }) =>
      // A project with one award and several funders is funded by them jointly.
      awards.length === 1 ? funders.flatMap((funder) => paired([funder], awards)) : paired(funders, awards),
    );
  const loose = joined(projects.flatMap(({ funders, awards }) => (funders.length > 0 ? [] : awards)));
  const named = new Set(inProjects.map(({ funder }) => funder?.name));
  const beside = paired(fundersOf(record), loose).filter(
    ({ funder, number, title }) => (number ?? title) !== undefined || !named.has(funder?.name),
  );
  return [...beside, ...inProjects];
}
