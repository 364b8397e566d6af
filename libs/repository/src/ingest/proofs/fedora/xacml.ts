import type { XmlElement } from '@scrinium/metadata';
import type { Answer } from '../expectation.js';

// Evaluates XACML 1.0, as Fedora 3 takes it, for one request. Whatever it does not know gives `unknown`.

/** The bags of a request by the ids of their attributes. Undefined for one whose values are not known. */
export type Request = (id: string, category: string) => string[] | undefined;

/** A bag, one text, a truth value, or undefined where that cannot be told. */
type Value = string[] | string | boolean | undefined;
type Truth = boolean | undefined;
type Decision = 'Permit' | 'Deny' | 'NotApplicable';

const MAX_PATTERN_LENGTH = 200;
const MAX_REPETITIONS = 4;

const lastPart = (urn = ''): string => urn.replace(/.*:/, '');
const truthOf = (value: Value): Truth => (typeof value === 'boolean' ? value : undefined);
const all = (truths: Truth[]): Truth =>
  truths.includes(false) ? false : truths.includes(undefined) ? undefined : true;
const not = (truth: Truth): Truth => (truth === undefined ? undefined : !truth);
const any = (truths: Truth[]): Truth => not(all(truths.map(not)));

/** A policy that does not apply leaves the request to the repository's own policies, which are taken to permit it. */
export function evaluate(policy: XmlElement, request: Request): Answer {
  const possible = ['Policy', 'PolicySet'].includes(policy.name) ? decisionsOf(policy, request) : ANY;
  if (!possible.includes('Deny')) return 'yes';
  return possible.every((decision) => decision === 'Deny') ? 'no' : 'unknown';
}

const ANY: Decision[] = ['Permit', 'Deny', 'NotApplicable'];
const DECIDING = /^(Rule|Policy|PolicySet|PolicyIdReference|PolicySetIdReference)$/;
const KNOWN = new RegExp(`${DECIDING.source}|^(Target|Condition|Description|\\w+Defaults)$`);

/** All the decisions that a rule, a policy or a set of them may come to. */
function decisionsOf(element: XmlElement, request: Request): Decision[] {
  const { name, children, attributes } = element;
  if (name.endsWith('Reference') || !children.every((child) => KNOWN.test(child.name))) return ANY;
  const applies = all(
    children.map((child) => {
      if (child.name === 'Target') return all(child.children.map((section) => matches(section, request)));
      return child.name !== 'Condition' || truthOf(valueOf(child, request));
    }),
  );
  if (applies === false) return ['NotApplicable'];
  const effect = ANY.filter((one) => one === attributes.get('Effect'));
  const own = name !== 'Rule' ? combined(element, request) : effect.length > 0 ? effect : ANY;
  return applies ? own : [...own, 'NotApplicable'];
}

const COMBINERS = new Map<string, (first: Decision, second: Decision) => Decision>([
  ['first-applicable', (first, second) => (first === 'NotApplicable' ? second : first)],
  ['deny-overrides', (first, second) => (first === 'NotApplicable' || second === 'Deny' ? second : first)],
  [
    'permit-overrides',
    (first, second) => (first === 'NotApplicable' || second === 'Permit' ? second : first),
  ],
]);

function combined({ attributes, children }: XmlElement, request: Request): Decision[] {
  const algorithm = attributes.get('RuleCombiningAlgId') ?? attributes.get('PolicyCombiningAlgId');
  const combine = COMBINERS.get(lastPart(algorithm).replace(/^ordered-/, ''));
  if (!combine) return ANY;
  let possible: Decision[] = ['NotApplicable'];
  for (const child of children.filter(({ name }) => DECIDING.test(name))) {
    const next = decisionsOf(child, request);
    possible = [...new Set(possible.flatMap((first) => next.map((second) => combine(first, second))))];
  }
  return possible;
}

/** A section of a target, such as `Actions`, matches if all the matches of one of its children hold. */
function matches({ children }: XmlElement, request: Request): Truth {
  if (children.length === 0) return undefined;
  return any(
    children.map(
      ({ name, children: tests }) => name.startsWith('Any') || all(tests.map((test) => holds(test, request))),
    ),
  );
}

function holds({ attributes, children }: XmlElement, request: Request): Truth {
  const [value, bag] = children.map((child) => valueOf(child, request));
  if (!Array.isArray(bag)) return undefined;
  return any(bag.map((one) => truthOf(apply(lastPart(attributes.get('MatchId')), [value, one]))));
}

function valueOf({ name, attributes, children, text }: XmlElement, request: Request): Value {
  if (name === 'AttributeValue') return text;
  if (name.endsWith('AttributeDesignator')) {
    const bag = request(attributes.get('AttributeId') ?? '', name.replace('AttributeDesignator', ''));
    return bag?.length === 0 && attributes.get('MustBePresent') === 'true' ? undefined : bag;
  }
  if (name !== 'Apply' && name !== 'Condition') return undefined;
  const values = children.map((child) => valueOf(child, request));
  // In XACML 2.0 a condition names no function, and holds one expression.
  const id = attributes.get('FunctionId');
  return id === undefined && name === 'Condition' ? values[0] : apply(lastPart(id), values);
}

function apply(name: string, values: Value[]): Value {
  const [first, second] = values;
  if (name === 'and') return all(values.map(truthOf));
  if (name === 'or') return any(values.map(truthOf));
  if (name === 'not') return not(truthOf(first));
  if (name === 'string-bag') return values.every((one) => typeof one === 'string') ? values : undefined;
  if (Array.isArray(first)) {
    if (name === 'string-one-and-only') return first.length === 1 ? first[0] : undefined;
    if (!Array.isArray(second)) return undefined;
    if (name === 'string-at-least-one-member-of') return first.some((one) => second.includes(one));
    return name === 'string-subset' ? first.every((one) => second.includes(one)) : undefined;
  }
  if (typeof first !== 'string') return undefined;
  if (Array.isArray(second)) return name === 'string-is-in' ? second.includes(first) : undefined;
  if (typeof second !== 'string') return undefined;
  if (name === 'string-equal') return first === second;
  return ['regexp-string-match', 'string-regexp-match'].includes(name) ? found(first, second) : undefined;
}

/** A pattern that repeats a group, or repeats much, could run for hours, and is not tried. */
function found(pattern: string, text: string): Truth {
  const repetitions = pattern.match(/[*+{?]/g)?.length ?? 0;
  if (pattern.length > MAX_PATTERN_LENGTH || repetitions > MAX_REPETITIONS || /\)[*+{]/.test(pattern))
    return undefined;
  try {
    return new RegExp(pattern, 'u').test(text);
  } catch {
    return undefined;
  }
}
