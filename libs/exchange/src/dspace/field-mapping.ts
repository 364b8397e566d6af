// Which field here takes each of DSpace's values.
import { normalizeIdentifier } from '@scrinium/metadata';
import {
  languageCodeOf,
  licenceUrlOf,
  orcidIn,
  recordLanguageOf,
  roleCodeOf,
  type ValueParts,
} from '@scrinium/model';
import type { Value } from './dspace-object.js';

export interface Mapped {
  /** The id of a field here. */
  id: string;
  parts: ValueParts;
  /** The type of its node, where that is not the field's own. */
  type?: string | undefined;
}

/**
 * DSpace's names, in small letters and without `dc.`, by what they become. A qualifier that is not listed never counts
 * as its bare element, because sites hide fields of their own, such as `dc.description.internal`.
 */
const NAMES = {
  title: 'title dcterms.title',
  'title bf:VariantTitle': 'title.alternative title.subtitle dcterms.alternative',
  'title bf:ParallelTitle': 'title.translated',
  description: 'description.abstract dcterms.abstract',
  'description bf:Note':
    'description description.statementofresponsibility description.version dcterms.description',
  keyword: 'subject subject.other subject.keyword subject.keywords dcterms.subject',
  subject: 'subject.*',
  date: 'date dcterms.date',
  created: 'date.created dcterms.created',
  modified: 'date.modified date.updated dcterms.modified',
  issued: 'date.issued dcterms.issued',
  accepted: 'date.accepted dcterms.dateaccepted',
  copyrighted: 'date.copyright dcterms.datecopyrighted',
  submitted: 'date.submitted dcterms.datesubmitted',
  valid: 'date.valid dcterms.valid',
  available: 'date.available dcterms.available',
  language: 'language language.iso language.rfc3066 dcterms.language',
  licence: 'rights rights.uri rights.license dcterms.rights dcterms.license',
  'access-note': 'rights.accessrights dcterms.accessrights datacite.rights',
  type: 'type type.* dcterms.type',
  'publication-version': 'type.version oaire.version',
  period: 'coverage.temporal dcterms.temporal',
  place: 'coverage.spatial dcterms.spatial',
  coverage: 'coverage dcterms.coverage',
  identifier: 'identifier identifier.uri identifier.url identifier.other dcterms.identifier',
  publisher: 'publisher dcterms.publisher',
  'publication-place': 'publisher.place',
  series: 'relation.ispartof relation.ispartofseries relation.journal dcterms.ispartof oaire.citation.title',
  volume: 'description.volume citation.volume oaire.citation.volume',
  issue: 'description.issue citation.issue oaire.citation.issue',
  issn: 'identifier.issn identifier.eissn relation.issn',
  'first-page': 'description.startpage citation.spage oaire.citation.startpage',
  'last-page': 'description.endpage citation.epage oaire.citation.endpage',
  funder: 'description.sponsorship contributor.funder contributor.sponsor',
  project: 'relation.project oaire.awardtitle',
  'award-number': 'oaire.awardnumber',
  degree: 'description.degree degree.name thesis.degree.name',
  'granting-institution': 'degree.grantor thesis.degree.grantor',
  department: 'contributor.department degree.department thesis.degree.department',
  source: 'source source.uri identifier.citation dcterms.source dcterms.bibliographiccitation',
  contents: 'description.tableofcontents dcterms.tableofcontents',
  extent: 'format.extent dcterms.extent',
  carrier: 'format.medium dcterms.medium',
  format: 'format format.mimetype dcterms.format',
  cites: 'relation.references dcterms.references',
  'see-also': 'relation.uri relation.url description.uri',
  related: ['relation', 'dcterms.relation']
    .concat(
      'haspart isformatof isversionof hasversion isbasedon isreferencedby requires replaces isreplacedby'
        .split(' ')
        .flatMap((name) => [`relation.${name}`, `dcterms.${name}`]),
    )
    .join(' '),
};
const TARGETS = new Map(
  Object.entries(NAMES).flatMap(([target, names]) =>
    names.split(' ').map((name) => [name, target.split(' ')] as const),
  ),
);

/** Any other qualifier of `dc.contributor` counts if it names a MARC relator, as `editor` does. */
const ROLES = new Map(
  Object.entries({
    creator: 'aut',
    'dcterms.creator': 'aut',
    contributor: 'ctb',
    'dcterms.contributor': 'ctb',
    'contributor.other': 'ctb',
    'contributor.advisor': 'advisor',
    'contributor.committeemember': 'dgc',
    'rights.holder': 'cph',
    'dcterms.rightsholder': 'cph',
  }),
);
const SCHEMES =
  'doi hdl handle isbn ismn urn ark govdoc sici pmid pmcid arxiv scopus isi adsbibcode openalex'.split(' ');

const isAddress = (text: string): boolean => /^https?:\/\/\S+$/i.test(text) && URL.canParse(text);

/** DSpace writes `en_US`, and `*` for any language. */
function languageOf(tag: string | undefined): string | undefined {
  const code = tag?.trim().replaceAll('_', '-') ?? '';
  return /^[a-z]{2,3}(-[a-z\d]{1,8}){0,6}$/i.test(code) ? recordLanguageOf(code) : undefined;
}

/** DSpace's forms store a person as "Family, Given". Any other name can be a body's. */
function agent(role: string, { text, authority }: Value): Mapped {
  const [, family, given] = /^([^,]*[^,\s]), ([^,\s][^,]*)$/.exec(text) ?? [];
  const name = family && given && role !== 'cph' ? { family, given } : { name: text, type: null };
  const orcid = orcidIn(authority ?? '');
  return { id: 'agent', parts: { ...name, role, ...(orcid && { orcid }) } };
}

function identifier(text: string, stated: string | undefined): Mapped {
  const { scheme = isAddress(text) ? 'uri' : undefined } = normalizeIdentifier({
    scheme: stated,
    value: text,
  });
  return { id: 'identifier', parts: { text, ...(scheme && { scheme }) } };
}

/** The address of the Creative Commons licence that a text names, with its version. */
export function creativeCommonsIn(text: string): string | undefined {
  const url = /\d/.test(text) ? licenceUrlOf(text) : undefined;
  return url?.startsWith('https://creativecommons.org/') ? url : undefined;
}

function fieldFor(id: string, text: string): string {
  if (id === 'see-also') return isAddress(text) ? id : 'related';
  if (id !== 'licence') return id;
  if (/^info:eu-repo\/semantics\/|purl\.org\/coar\/access_right\//.test(text)) return 'access-note';
  return isAddress(text) ? id : 'rights-note';
}

/** Undefined for a value that has no field here. */
export function mapValue(value: Value): Mapped | undefined {
  const { text } = value;
  if (!/^(dc|dcterms|oaire|datacite|thesis)\.[\w.-]+$/i.test(value.field)) return undefined;
  const name = value.field.toLowerCase().replace(/^dc\./, '');
  const [element, qualifier = ''] = name.split('.');
  const [target, type] = TARGETS.get(name) ?? TARGETS.get(`${element ?? ''}.*`) ?? [];
  if (!target) {
    const role = ROLES.get(name) ?? (element === 'contributor' ? roleCodeOf(qualifier) : undefined);
    if (role) return agent(role, value);
    return element === 'identifier' && SCHEMES.includes(qualifier) ? identifier(text, qualifier) : undefined;
  }
  const id = fieldFor(target, text);
  if (id === 'identifier') return identifier(text, undefined);
  if (id === 'see-also') return { id, parts: { url: text } };
  if (id === 'publisher' || id === 'granting-institution') return { id, parts: { name: text } };
  if (id === 'language')
    return { id, parts: { text: languageOf(text)?.split('-')[0] ?? languageCodeOf(text) ?? text } };
  const language = languageOf(value.language);
  return { id, type, parts: { text, ...(language && { language }) } };
}
