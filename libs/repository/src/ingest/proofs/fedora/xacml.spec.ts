import { parseXml } from '@scrinium/metadata';
import { evaluate } from './xacml.js';

const FUNCTION = 'urn:oasis:names:tc:xacml:1.0:function:';
const BAGS = new Map([
  ['role', ['guest']],
  ['login', []],
  ['file', ['OBJ']],
]);

const value = (text: string) => `<AttributeValue>${text}</AttributeValue>`;
const bag = (id: string, more = '') => `<SubjectAttributeDesignator AttributeId="${id}" ${more}/>`;
const apply = (name: string, ...parts: string[]) =>
  `<Apply FunctionId="${FUNCTION}${name}">${parts.join('')}</Apply>`;
const when = (expression: string) => `<Condition>${expression}</Condition>`;
const target = (text: string, id = 'file', name = 'string-equal') =>
  `<Target><Resources><Resource><ResourceMatch MatchId="${FUNCTION}${name}">${value(text)}${bag(id)}</ResourceMatch></Resource></Resources></Target>`;
const deny = (inner = '') => `<Rule Effect="Deny">${inner}</Rule>`;
const permit = (inner = '') => `<Rule Effect="Permit">${inner}</Rule>`;
const policy = (rules: string, algorithm = 'first-applicable') =>
  `<Policy RuleCombiningAlgId="urn:${algorithm}">${rules}</Policy>`;
const hasRole = (role: string) => apply('string-is-in', value(role), bag('role'));
const isAt = apply('string-is-in', value('10.0.0.1'), bag('address'));

test.each([
  ['no rule', policy(''), 'yes'],
  ['the first rule that applies', policy(permit() + deny()), 'yes'],
  ['a denial that overrides', policy(permit() + deny(), 'deny-overrides'), 'no'],
  ['a permission that overrides', policy(deny() + permit(), 'ordered-permit-overrides'), 'yes'],
  ['an unknown algorithm', policy(permit(), 'only-one-applicable'), 'unknown'],
  ['a denial of this file', policy(deny(target('OBJ')) + permit()), 'no'],
  ['a denial of another', policy(deny(target('TN')) + permit()), 'yes'],
  ["the policy's own target", policy(target('TN') + deny()), 'yes'],
  ['a pattern, which matches anywhere', policy(deny(target('B.$', 'file', 'regexp-string-match'))), 'no'],
  [
    'a pattern that could run for ever',
    policy(deny(target('(O+)+X', 'file', 'regexp-string-match'))),
    'unknown',
  ],
  ['a role that the visitor lacks', policy(deny(when(apply('not', hasRole('staff'))))), 'no'],
  ['one that they have', policy(deny(when(apply('not', apply('or', isAt, hasRole('guest')))))), 'yes'],
  ['an attribute that is not known', policy(deny(when(apply('not', isAt)))), 'unknown'],
  ['one that does not matter', policy(deny(when(isAt)) + deny()), 'no'],
  ['a permission that may not apply', policy(permit(when(isAt)) + deny()), 'unknown'],
  [
    'a function that is not known',
    policy(deny(when(apply('integer-equal', value('1'), value('2'))))),
    'unknown',
  ],
  [
    'an attribute that must be there',
    policy(deny(when(apply('string-is-in', value('ada'), bag('login', 'MustBePresent="true"'))))),
    'unknown',
  ],
  ['obligations', policy(`${permit()}<Obligations/>${deny()}`), 'unknown'],
  [
    'a set',
    `<PolicySet PolicyCombiningAlgId="deny-overrides">${policy(permit()) + policy(deny())}</PolicySet>`,
    'no',
  ],
  [
    'a reference',
    '<PolicySet PolicyCombiningAlgId="deny-overrides"><PolicyIdReference/></PolicySet>',
    'unknown',
  ],
  ['no policy', '<html/>', 'unknown'],
])('XACML with %s', (_, xml, answer) => {
  const root = parseXml(Buffer.from(xml), 'POLICY', { metadataBytes: Infinity, metadataDepth: 50 });
  expect(evaluate(root, (id) => BAGS.get(id))).toBe(answer);
});
