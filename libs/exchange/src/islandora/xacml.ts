// Recognises the policies that Islandora's XACML editor writes. It evaluates no XACML: all else is refused.
import { parseXml, type XmlElement } from '@scrinium/metadata';
import { quoted } from '@scrinium/model';
import { unusable } from '../source/source.js';
import type { Readers } from './readers.js';
import { RULE_LIMITS } from './statements.js';

/** Which datastreams a rule is for: by their id or their type, as a text or as a regular expression. */
export interface Selector {
  by: 'id' | 'mimeType';
  value: string;
  isPattern: boolean;
}

/** Whom a policy lets in. A limit on management is none on reading, and is left out. */
export interface Policy {
  viewers?: Readers;
  datastreams?: { selectors: Selector[]; readers: Readers };
}

export const EDITOR_POLICY_ID = 'islandora-xacml-editor-v1';

const XACML = 'urn:oasis:names:tc:xacml:1.0';
const FEDORA = 'urn:fedora:names:fedora:2.1';
const STRING = { DataType: 'http://www.w3.org/2001/XMLSchema#string' };
const SUBJECTS = new Map<string | undefined, keyof Readers>([
  [`${FEDORA}:subject:loginId`, 'users'],
  ['fedoraRole', 'roles'],
]);

const actionsNamed = (methods: string) =>
  methods.split(/\s+/).map((method) => `${FEDORA}:action:id=${FEDORA}:action:id-${method}`);
const ALL_READING = `${FEDORA}:action:api=${FEDORA}:action:api-a`;

/** By the id of a rule: the actions that it may deny. Earlier editors wrote fewer. */
const ACTIONS = new Map([
  ['deny-dsid-mime', actionsNamed('getDatastreamDissemination')],
  [
    'deny-access-functions',
    [ALL_READING, ...actionsNamed('getDatastreamHistory listObjectInResourceIndexResults')],
  ],
  [
    'deny-management-functions',
    actionsNamed(`addDatastream addDisseminator adminPing compareDatastreamChecksum dsstate export
      getDisseminatorHistory getNextPid ingest modifyDatastreamByReference modifyDatastreamByValue modifyDisseminator
      modifyObject purgeDatastream purgeDisseminator purgeObject reloadPolicies resolveDatastream serverShutdown
      serverStatus setDatastreamState setDatastreamVersionable setDisseminatorState upload`),
  ],
]);

/** It throws, naming the first difference, unless the policy is the editor's in every element and attribute. */
export function parsePolicy(bytes: Buffer): Policy {
  const [target, ...rules] = inside(parseXml(bytes, 'POLICY', RULE_LIMITS), 'Policy', {
    PolicyId: EDITOR_POLICY_ID,
    RuleCombiningAlgId: `${XACML}:rule-combining-algorithm:first-applicable`,
  });
  expectForAll(target);
  expectForAll(inside(rules.pop(), 'Rule', { RuleId: 'allow-everything-else', Effect: 'Permit' }, 1)[0]);

  const policy: Policy = {};
  const unused = new Map(ACTIONS);
  for (const rule of rules) {
    const id = rule.attributes.get('RuleId') ?? '';
    const known = unused.get(id);
    if (!known) throw unusable(`it has a further rule ${quoted(id)}`);
    unused.delete(id);
    const [within, condition] = inside(rule, 'Rule', { RuleId: id, Effect: 'Deny' }, 2);
    const { selectors, actions } = targetOf(within);
    const isForDatastreams = id === 'deny-dsid-mime';
    const isForViewing = id === 'deny-access-functions';
    const fits =
      (isForViewing ? actions.includes(ALL_READING) : actions.length > 0) &&
      actions.every((action) => known.includes(action)) &&
      isForDatastreams === selectors.length > 0;
    if (!fits) throw unusable(`its rule ${id} has another target`);
    const readers = exemptedBy(condition);
    if (isForDatastreams) policy.datastreams = { selectors, readers };
    if (isForViewing) policy.viewers = readers;
  }
  return policy;
}

function expectForAll(target: XmlElement | undefined): void {
  const { selectors, actions } = targetOf(target);
  if (selectors.length + actions.length > 0) throw unusable('it is not for every action and datastream');
}

/** An empty list means any. */
function targetOf(target: XmlElement | undefined): { selectors: Selector[]; actions: string[] } {
  const [subjects, resources, actions] = inside(target, 'Target', {}, 3);
  if (matchesIn(subjects, 'Subject').length > 0) throw unusable('it has a target for some subjects only');
  return {
    selectors: matchesIn(resources, 'Resource').map(({ attribute, ...match }) => {
      const by = (['id', 'mimeType'] as const).find(
        (one) => attribute === `${FEDORA}:resource:datastream:${one}`,
      );
      if (!by) throw unusable(`it has a target by ${quoted(attribute)}`);
      return { by, ...match };
    }),
    actions: matchesIn(actions, 'Action').map(({ attribute, value, isPattern }) => {
      if (isPattern) throw unusable('it names actions by a pattern');
      return `${attribute}=${value}`;
    }),
  };
}

function matchesIn(list: XmlElement | undefined, kind: 'Subject' | 'Resource' | 'Action') {
  const [first, ...more] = inside(list, `${kind}s`);
  if (!first || (first.name === `Any${kind}` && more.length === 0)) {
    inside(first, `Any${kind}`, {}, 0);
    return [];
  }
  return [first, ...more].map((one) => {
    const [match] = inside(one, kind, {}, 1);
    const isPattern = match?.attributes.get('MatchId') === `${XACML}:function:regexp-string-match`;
    const MatchId = `${XACML}:function:${isPattern ? 'regexp-string-match' : 'string-equal'}`;
    const [value, designator] = inside(match, `${kind}Match`, { MatchId }, 2);
    const attribute = designator?.attributes.get('AttributeId') ?? '';
    inside(designator, `${kind}AttributeDesignator`, { ...STRING, AttributeId: attribute }, 0);
    return { attribute, value: textOf(value), isPattern };
  });
}

/** A rule denies unless the caller is one of some users, or has one of some roles. */
function exemptedBy(condition: XmlElement | undefined): Readers {
  const calling = (name: string) => ({ FunctionId: `${XACML}:function:${name}` });
  const [test] = inside(condition, 'Condition', calling('not'), 1);
  const isEither = test?.attributes.get('FunctionId') === calling('or').FunctionId;
  const readers: Readers = { users: [], roles: [] };
  for (const one of isEither ? inside(test, 'Apply', calling('or'), 2) : [test]) {
    const [designator, bag] = inside(one, 'Apply', calling('string-at-least-one-member-of'), 2);
    const AttributeId = designator?.attributes.get('AttributeId') ?? '';
    inside(designator, 'SubjectAttributeDesignator', { ...STRING, MustBePresent: 'false', AttributeId }, 0);
    const kind = SUBJECTS.get(AttributeId);
    if (!kind) throw unusable(`it has a condition on ${quoted(AttributeId)}`);
    readers[kind] = readers[kind].concat(inside(bag, 'Apply', calling('string-bag')).map(textOf));
  }
  return readers;
}

function textOf(value: XmlElement | undefined): string {
  inside(value, 'AttributeValue', STRING, 0);
  return value?.text ?? '';
}

/** The children of an element that has this name, exactly these attributes, and `count` children if that is given. */
function inside(
  element: XmlElement | undefined,
  name: string,
  attributes: Record<string, string> = {},
  count?: number,
): XmlElement[] {
  if (!element) throw unusable(`it lacks a <${name}>`);
  if (element.name !== name) throw unusable(`it has ${quoted(element.name)} in place of <${name}>`);
  if (element.namespace !== `${XACML}:policy`) throw unusable(`its <${name}> is not of XACML 1.0`);
  const odd = [...Object.keys(attributes), ...element.attributes.keys()].find(
    (key) => element.attributes.get(key) !== attributes[key],
  );
  if (odd !== undefined)
    throw unusable(`its <${name}> has ${odd}=${quoted(element.attributes.get(odd) ?? '')}`);
  if (element.children.length !== (count ?? element.children.length))
    throw unusable(`its <${name}> has other parts`);
  return element.children;
}
