// Which of COAR's resource types and versions a record states.
import { coarIri, coarTypeConcepts, coarVersionConcepts, type Concept, lazy } from '@scrinium/model';
import { impliedTypeOf } from '../citations/citation.js';
import { under } from '../record-values.js';
import { labelsOrIri, type Named, namedAs, namedIn } from './concepts.js';
import type { Work } from './described.js';

export interface CoarType {
  iri: string;
  label: string;
}

const TYPES_OF_MODELS = new Map(
  Object.entries({
    Picture: 'image',
    Audio: 'sound',
    Video: 'video',
    PDFDocument: 'text',
    Book: 'book',
    Website: 'website',
  }),
);
const IMPLIED_TYPES = { thesis: 'thesis', chapter: 'book part', 'article-journal': 'journal article' };
/** Many records have one of these beside a type that says more. */
const BROAD_TYPES = ['text', 'image', 'other'];

const keyOf = (name: string): string =>
  name.toLowerCase().replace(/^(https?:\/\/|info:eu-repo\/semantics\/)/, '');

function lookUpIn(concepts: () => Concept[]): (value: Named) => Concept[] {
  const byName = lazy(
    () =>
      new Map(
        concepts().flatMap((concept) =>
          [{ text: concept.iri ?? '' }, ...concept.labels, ...(concept.altLabels ?? [])].map(
            ({ text }) => [keyOf(text), concept] as const,
          ),
        ),
      ),
  );
  return (value) =>
    [value.iri ?? '', ...labelsOrIri(value).map((label) => label.value)].flatMap(
      (name) => byName().get(keyOf(name)) ?? [],
    );
}
const typesNamed = lookUpIn(coarTypeConcepts);
const versionsNamed = lookUpIn(coarVersionConcepts);

const typeOf = ({ iri = '', labels }: Concept): CoarType => ({ iri, label: labels[0]?.text ?? '' });

/** The one that was chosen, or else one that the record's other types name, or else its model's. */
export function coarTypeOf(work: Work): CoarType {
  const { record, lineage } = work;
  const known = (values: Named[]) => values.flatMap(typesNamed).map(typeOf);
  const others = known([...namedAs(work, 'type'), ...namedIn(under(record, 'schema:genre'))]);
  const implied = impliedTypeOf(record);
  const types = [
    ...known(namedIn(under(record, 'oaire:resourceType'))),
    ...others.filter(({ label }) => !BROAD_TYPES.includes(label)),
    ...known(
      namedIn([
        implied && IMPLIED_TYPES[implied],
        ...lineage.flatMap((model) => TYPES_OF_MODELS.get(model) ?? []),
      ]),
    ),
    ...others,
  ];
  return types[0] ?? { iri: coarIri('resource_type', 'c_1843'), label: 'other' };
}

/** A version that is none of COAR's, such as that of a dataset, has no IRI. */
export function coarVersionOf(work: Work): { iri: string | undefined; label: string } {
  const stated = namedIn(under(work.record, 'oaire:version'));
  // Dublin Core from other repositories has the version among its types.
  const inTypes = namedAs(work, 'type').filter(({ labels }) => labels[0]?.value.startsWith('info:eu-repo/'));
  const [known] = [...stated, ...inTypes].flatMap(versionsNamed);
  const other = stated[0]?.labels[0]?.value;
  if (!known && other) return { iri: undefined, label: other };
  const { iri, altLabels } = known ?? namedIn(['NA']).flatMap(versionsNamed)[0] ?? {};
  return { iri, label: altLabels?.[0]?.text ?? '' };
}

const MEDIA = {
  image: ['image', 'still image', 'map', 'cartographic material'],
  sound: ['sound', 'musical composition'],
  video: ['video', 'moving image'],
  dataset: ['dataset'],
  software: ['software'],
  other: ['other', 'website', 'interactive resource', 'workflow'],
};
export type Medium = keyof typeof MEDIA | 'text';

function mediumOfType(label: string): Medium {
  return (Object.keys(MEDIA) as (keyof typeof MEDIA)[]).find((one) => MEDIA[one].includes(label)) ?? 'text';
}

/** What kind of work its type makes it. */
export const mediumOf = ({ label }: CoarType): Medium => mediumOfType(label);

/** What its files are: by its model, or else by its type. A photograph of a letter is an image. */
export function mediumOfFiles(work: Work): Medium {
  const ofModel = work.lineage.map((model) => TYPES_OF_MODELS.get(model)).find(Boolean);
  return mediumOfType(ofModel ?? coarTypeOf(work).label);
}
