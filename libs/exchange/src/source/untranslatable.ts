import { predicateName } from '@scrinium/model';
import type { SourceRules } from './source.js';

/** Those of Islandora, Samvera, WebAC and the like. They point to rules that cannot be read here. */
const CLOSING = /^(isViewableBy\w+|isGovernedBy|accessControl|hasEmbargo|hasLease|embargo[\w-]*|\w*Policy)$/;

/** The rules on an object that close it unless an interpretation has taken them in, in words. */
export function untranslatable({
  relations,
  datastreams,
}: {
  relations: Readonly<SourceRules['relations']>;
  datastreams: Readonly<SourceRules['datastreams']>;
}): string[] {
  const policies = datastreams.filter(
    ({ id, fedora }) => fedora && ['POLICY', 'rightsMetadata'].includes(id),
  );
  return [
    ...policies.map(({ id }) =>
      id === 'rightsMetadata' ? 'it has rightsMetadata' : 'it has an XACML policy',
    ),
    ...relations.flatMap(({ predicate, object }) =>
      CLOSING.test(predicateName(predicate)) ? `it has ${predicateName(predicate)} ${object}` : [],
    ),
  ];
}

const DATASTREAM_RULE = /[<:#/](isViewableBy\w+|embargo[\w-]*|\w*Policy|hasLicense|hasRights)[\s>]/;

/** The first rule that RDF about datastreams names, in whatever syntax, in words. */
export function untranslatedRulesIn(rdf: Buffer | string | undefined): string[] {
  const name = DATASTREAM_RULE.exec(rdf?.toString() ?? '')?.[1];
  return name ? [`one of its datastreams is under ${name}`] : [];
}
