// Objects as Islandora 7 keeps them in Fedora 3.
import { base64, FEDORA, foxml, inline, MODEL } from './fedora.js';
import { writeFiles } from './moving.js';

export const ISLANDORA = 'http://islandora.ca/ontology/relsext#';
export const ISLANDORA_INT = 'http://islandora.ca/ontology/relsint#';
export const EMBARGO = 'info:islandora/islandora-system:def/scholar#embargo-until';

const XACML = 'urn:oasis:names:tc:xacml:1.0';
const NAMES = 'urn:fedora:names:fedora:2.1';
const STRING = 'DataType="http://www.w3.org/2001/XMLSchema#string"';
const VIEWING = ['api-a', 'getDatastreamHistory', 'listObjectInResourceIndexResults'];
const MANAGING = `addDatastream addDisseminator adminPing getDisseminatorHistory getNextPid ingest
  modifyDatastreamByReference modifyDatastreamByValue modifyDisseminator modifyObject purgeObject purgeDatastream
  purgeDisseminator setDatastreamState setDisseminatorState setDatastreamVersionable compareDatastreamChecksum
  serverShutdown serverStatus upload dsstate resolveDatastream reloadPolicies`.split(/\s+/);

const escaped = (text) => String(text).replaceAll('&', '&amp;').replaceAll('<', '&lt;');
const value = (text) => `<AttributeValue ${STRING}>${escaped(text)}</AttributeValue>`;
const match = (kind, attribute, text, test = 'string-equal') =>
  `<${kind}><${kind}Match MatchId="${XACML}:function:${test}">${value(text)}` +
  `<${kind}AttributeDesignator AttributeId="${NAMES}:${attribute}" ${STRING}/></${kind}Match></${kind}>`;
const action = (method) =>
  method.startsWith('api-')
    ? match('Action', 'action:api', `${NAMES}:action:${method}`)
    : match('Action', 'action:id', `${NAMES}:action:id-${method}`);
const target = (methods = [], resources = []) => `<Target>
    <Subjects><AnySubject/></Subjects>
    <Resources>${resources.join('') || '<AnyResource/>'}</Resources>
    <Actions>${methods.map(action).join('\n') || '<AnyAction/>'}</Actions>
  </Target>`;
const oneOf = (attribute, names) => `<Apply FunctionId="${XACML}:function:string-at-least-one-member-of">
    <SubjectAttributeDesignator ${STRING} MustBePresent="false" AttributeId="${attribute}"/>
    <Apply FunctionId="${XACML}:function:string-bag">${names.map(value).join('')}</Apply>
  </Apply>`;
const denial = (id, within, { users, roles }) => `<Rule RuleId="${id}" Effect="Deny">${within}
  <Condition FunctionId="${XACML}:function:not"><Apply FunctionId="${XACML}:function:or">
    ${oneOf(`${NAMES}:subject:loginId`, users)}${oneOf('fedoraRole', roles)}
  </Apply></Condition></Rule>`;

/** The editor adds its administrators to every rule, and to a rule those of the stricter ones. */
const peopleOf = (...rules) => ({
  users: [...new Set([...rules.flatMap((rule) => rule?.users ?? []), 'fedoraAdmin'])],
  roles: [...new Set([...rules.flatMap((rule) => rule?.roles ?? []), 'administrator'])],
});

/** A POLICY as the XACML editor writes it. Each rule has `users` and `roles`; `files` also `ids`, `types`, `idPatterns` and `typePatterns`. */
export function xacml({ view, manage, files } = {}) {
  const resources = [
    [files?.types, 'mimeType'],
    [files?.ids, 'id'],
    [files?.idPatterns, 'id', 'regexp-string-match'],
    [files?.typePatterns, 'mimeType', 'regexp-string-match'],
  ].flatMap(([names = [], attribute, test]) =>
    names.map((name) => match('Resource', `resource:datastream:${attribute}`, name, test)),
  );
  const rules = [
    files &&
      denial('deny-dsid-mime', target(['getDatastreamDissemination'], resources), peopleOf(files, manage)),
    manage && denial('deny-management-functions', target(MANAGING), peopleOf(manage)),
    view && denial('deny-access-functions', target(VIEWING), peopleOf(view, manage, files)),
    `<Rule RuleId="allow-everything-else" Effect="Permit">${target()}</Rule>`,
  ];
  return `<Policy xmlns="${XACML}:policy" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" PolicyId="islandora-xacml-editor-v1" RuleCombiningAlgId="${XACML}:rule-combining-algorithm:first-applicable">
  ${target()}${rules.filter(Boolean).join('\n')}</Policy>`;
}

/** From lists of statements by subject. A statement is a predicate with a text, or with `{ pid }`. */
export function rdf(subjects) {
  const statement = ([predicate, object]) => {
    const [, namespace, name] = /^(.*[#/])([^#/]+)$/.exec(predicate);
    return object.pid
      ? `<${name} xmlns="${namespace}" rdf:resource="info:fedora/${object.pid}"/>`
      : `<${name} xmlns="${namespace}">${escaped(object)}</${name}>`;
  };
  const descriptions = Object.entries(subjects).map(
    ([subject, all]) =>
      `<rdf:Description rdf:about="info:fedora/${subject}">${all.map(statement).join('')}</rdf:Description>`,
  );
  return `<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">${descriptions.join('')}</rdf:RDF>`;
}

const naming = (predicate, { users, roles }) => [
  ...users.map((user) => [`${predicate}User`, user]),
  ...roles.map((role) => [`${predicate}Role`, role]),
];

export const inCollection = (pid) => [[`${FEDORA}isMemberOfCollection`, { pid }]];
export const pageOf = (pid, number) => [
  [`${ISLANDORA}isPageOf`, { pid }],
  [`${FEDORA}isMemberOf`, { pid }],
  [`${ISLANDORA}isSequenceNumber`, number],
  [`${ISLANDORA}isPageNumber`, number],
  [`${ISLANDORA}isSection`, 1],
];
export const partOf = (pid, number) => [
  [`${FEDORA}isConstituentOf`, { pid }],
  [`${ISLANDORA}isSequenceNumberOf${pid.replace(':', '_')}`, number],
];
export const issueOf = (pid, number, date) => [
  [`${FEDORA}isMemberOf`, { pid }],
  ...(number === undefined ? [] : [[`${ISLANDORA}isSequenceNumber`, number]]),
  ...(date === undefined ? [] : [[`${ISLANDORA}dateIssued`, date]]),
];

/**
 * The datastreams of one object, by id, each as its bytes and its type.
 * - `model` is a PID, or a name in the namespace `islandora`.
 * - `files` has bytes, or bytes with a type, by id.
 * - `policy` is what `xacml` takes, and is mirrored in RELS-EXT and RELS-INT as the editor does it; or else it is XML.
 * - `relations` are further statements about the object, and `fileRelations` those about its datastreams, by id.
 */
export function islandoraFiles(pid, { model, relations = [], fileRelations = {}, files = {}, policy }) {
  const { view, manage, files: limited } = typeof policy === 'object' ? policy : {};
  const external = [
    ...[model ?? []]
      .flat()
      .map((one) => [`${MODEL}hasModel`, { pid: one.includes(':') ? one : `islandora:${one}` }]),
    ...relations,
    ...(view ? naming(`${ISLANDORA}isViewableBy`, peopleOf(view, manage, limited)) : []),
    ...(manage ? naming(`${ISLANDORA}isManageableBy`, peopleOf(manage)) : []),
  ];
  const mirrored = limited?.ids?.filter((id) => id in files) ?? [];
  const internal = [...new Set([...mirrored, ...Object.keys(fileRelations)])].map((id) => [
    `${pid}/${id}`,
    [
      ...(mirrored.includes(id) ? naming(`${ISLANDORA_INT}isViewableBy`, peopleOf(limited, manage)) : []),
      ...(fileRelations[id] ?? []),
    ],
  ]);
  return {
    'RELS-EXT': [rdf({ [pid]: external })],
    ...(internal.length > 0 && { 'RELS-INT': [rdf(Object.fromEntries(internal))] }),
    ...(policy && { POLICY: [typeof policy === 'object' ? xacml(policy) : policy, 'application/xml'] }),
    ...Object.fromEntries(Object.entries(files).map(([id, one]) => [id, Array.isArray(one) ? one : [one]])),
  };
}

/** FOXML from what `islandoraFiles` takes, with `label`, `state` and `ownerId`, and further `datastreams` as FOXML. */
export function islandoraFoxml(pid, object) {
  const { label = `Label of ${pid}`, state = 'Active', ownerId = 'curator', datastreams = [] } = object;
  const own = Object.entries(islandoraFiles(pid, object)).map(([id, [bytes, type]]) =>
    id.startsWith('RELS-') ? inline(id, bytes) : base64(id, bytes, type),
  );
  return foxml(pid, { label, state, ownerId, datastreams: [...own, ...datastreams] });
}

/** A folder of FOXML files, from their PIDs and what `islandoraFoxml` takes. */
export const islandoraFolder = (objects, folder = undefined) =>
  writeFiles(
    Object.fromEntries(
      Object.entries(objects).map(([pid, one]) => [`${pid.replace(':', '_')}.xml`, islandoraFoxml(pid, one)]),
    ),
    folder,
  );

/** One line of words, as Tesseract writes it, on a page of 1000 by 1000. The first word is at 100, 100. */
export function hocr(line) {
  const words = line
    .split(' ')
    .map(
      (word, at) =>
        `<span class='ocrx_word' title='bbox ${100 * (at + 1)} 100 ${100 * (at + 1) + 80} 140'>${word}</span>`,
    );
  return `<?xml version="1.0" encoding="UTF-8"?>
<html xmlns="http://www.w3.org/1999/xhtml"><head><meta name='ocr-system' content='tesseract 3.03'/></head><body>
<div class='ocr_page' title='bbox 0 0 1000 1000; ppageno 0'><span class='ocr_line' title='bbox 100 100 900 140'>${words.join(' ')}</span></div>
</body></html>`;
}
