import { isRecord } from '@scrinium/model';
import {
  agentsIn,
  issuedOf,
  publishersOf,
  type Text,
  texts,
  textsUnder,
  titlesOf,
  under,
} from '../record-values.js';
import type { DescriptiveRecord } from '../record.js';
import type { DublinCore } from './dublin-core.js';

const OPEN_EDUCATIONAL_RESOURCE = 'https://pid.phaidra.org/vocabulary/YA8R-1M0D';

/** The descriptive fields of PHAIDRA's search documents. Its Dublin Core is under `dc_title` and so on. */
export function phaidraFieldsOf(record: DescriptiveRecord, dc: DublinCore): Record<string, Text[]> {
  const matches = (key: string) => textsUnder(under(record, key), 'skos:exactMatch');
  const names = (agents: { name: string }[]) => texts(agents.map(({ name }) => name));
  const roles = Object.keys(record).flatMap((key) =>
    /^role:\w+$/.test(key) ? key.slice('role:'.length) : [],
  );
  const agents = roles.flatMap((role) => agentsIn(under(record, `role:${role}`), role));
  const series = under(record, 'rdau:P60193');
  const projects = under(record, 'frapo:isOutputOf').filter(isRecord);
  const types = matches('edm:hasType');
  const fields: [string, Text[]][] = [
    ...Object.entries<Text[]>(dc).map(([name, values]): [string, Text[]] => [`dc_${name}`, values]),
    ...roles.flatMap((role): [string, Text[]][] => {
      const bearers = agents.filter((agent) => agent.role === role);
      return [
        [`bib_roles_pers_${role}`, names(bearers)],
        [`bib_roles_corp_${role}`, names(bearers.filter(({ isOrganization }) => isOrganization))],
      ];
    }),
  ];
  return {
    ...Object.fromEntries(fields),
    bib_published: issuedOf(record),
    bib_publisher: names(publishersOf(record)),
    bib_journal: titlesOf(series).map(({ main }) => main),
    bib_volume: textsUnder(series, 'bibo:volume'),
    bib_issue: textsUnder(series, 'bibo:issue'),
    edm_hastype: textsUnder(record, 'edm:hasType'),
    edm_hastype_id: types,
    object_type_id: types,
    oer: types.some(({ value }) => value === OPEN_EDUCATIONAL_RESOURCE) ? texts(['true']) : [],
    dcterms_subject_id: matches('dcterms:subject'),
    dcterms_accessrights_id: matches('dcterms:accessRights'),
    systemtag: textsUnder(record, 'phaidra:systemTag'),
    bf_shelfmark: textsUnder(record, 'bf:shelfMark'),
    affiliation: texts(agents.map(({ affiliation }) => affiliation)),
    association_id: matches('rdax:P00009'),
    project: texts(projects),
    funder: textsUnder([record, ...projects], 'frapo:hasFundingAgency'),
  };
}
