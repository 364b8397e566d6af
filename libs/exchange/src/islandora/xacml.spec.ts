import { xacml } from '../../../../test/harness/islandora.js';
import { parsePolicy } from './xacml.js';

const parsed = (xml) => parsePolicy(Buffer.from(xml));
const FULL = xacml({
  view: { users: ['ada'], roles: ['R&D staff'] },
  manage: { roles: ['editor'] },
  files: { ids: ['OBJ'], types: ['image/tiff'], idPatterns: ['^JP'], users: ['bob'] },
});

test.each([
  ['permits everything', {}],
  ['only limits management', { manage: { users: ['ada'] } }],
])('a policy that %s limits no reading', (_, rules) => {
  expect(parsed(xacml(rules))).toEqual({});
});

test('a policy gives its viewers, and the readers of its datastreams', () => {
  expect(parsed(FULL)).toEqual({
    viewers: { users: ['ada', 'bob', 'fedoraAdmin'], roles: ['R&D staff', 'editor', 'administrator'] },
    datastreams: {
      selectors: [
        { by: 'mimeType', value: 'image/tiff', isPattern: false },
        { by: 'id', value: 'OBJ', isPattern: false },
        { by: 'id', value: '^JP', isPattern: true },
      ],
      readers: { users: ['bob', 'fedoraAdmin'], roles: ['editor', 'administrator'] },
    },
  });
});

test.each([
  ['a declaration and a byte order mark', `\uFEFF<?xml version="1.0" encoding="UTF-8"?>\n${FULL}`],
  ['CRLF between all elements', FULL.replaceAll('><', '>\r\n  <')],
  ['a prefix', FULL.replace(/<(\/?)(?=\w)/g, '<$1x:').replace('xmlns=', 'xmlns:x=')],
  ['comments', FULL.replaceAll('<Rule ', '<!-- a rule --><Rule ')],
])('it is the same with %s', (_, xml) => {
  expect(parsed(xml)).toEqual(parsed(FULL));
});

const PERMIT = /<Rule RuleId="allow.*<\/Rule>/s;
const MANAGEMENT = /<Rule RuleId="deny-management.*?<\/Rule>/s;

test.each([
  ['another algorithm', 'first-applicable', 'permit-overrides', /RuleCombiningAlgId=".*permit-overrides"/],
  ['another id', 'editor-v1', 'by-hand', /PolicyId/],
  ['another namespace', '1.0:policy"', '2.0:policy"', /<Policy> is not of XACML 1.0/],
  ['a narrower target', '<AnyAction/>', /<Action>.*?<\/Action>/s.exec(FULL)[0], /not for every action/],
  ['an empty target', '<AnySubject/>', '', /lacks a <AnySubject>/],
  ['no rule that permits', PERMIT, '', /RuleId/],
  ['a rule after the one that permits', '</Policy>', `${MANAGEMENT.exec(FULL)[0]}</Policy>`, /RuleId/],
  ['a condition on permitting', '</Rule></Policy>', '<Condition/></Rule></Policy>', /<Rule> has other parts/],
  ['a rule twice', MANAGEMENT, '$&$&', /further rule/],
  ['a rule of its own', 'deny-dsid-mime', 'deny-at-night', /further rule "deny-at-night"/],
  ['a rule that permits in place of denying', 'Effect="Deny"', 'Effect="Permit"', /Effect/],
  [
    'reading among management',
    'id-purgeObject',
    'id-getDatastreamDissemination',
    /management.*another target/,
  ],
  ['viewing that is not all reading', 'action:api-a', 'action:api-m', /access.*another target/],
  ['a target by something else', 'datastream:mimeType', 'object:state', /target by/],
  ['another comparison', 'string-equal', 'string-less-than', /MatchId/],
  ['a condition that is turned round', 'function:not', 'function:and', /FunctionId/],
  ['both a user and a role required', 'function:or', 'function:and', /FunctionId/],
  ['a condition on the network', 'fedoraRole', 'clientIpAddress', /condition on "clientIpAddress"/],
  ['an issuer', 'MustBePresent="false"', 'MustBePresent="false" Issuer="x"', /Issuer/],
  ['no condition', /<Condition.*?<\/Condition>/s, '', /<Rule> has other parts/],
  ['obligations', '</Policy>', '<Obligations/></Policy>', /"Obligations" in place of/],
  ['an end that is cut off', '</Policy>', '', /cannot be read as XML/],
  ['more than 4 MiB', '</Policy>', `${' '.repeat(4 * 1024 * 1024)}</Policy>`, /limit/],
])('a policy with %s is refused', (_, find, put, reason) => {
  expect(() => parsed(FULL.replace(find, put))).toThrow(reason);
});
