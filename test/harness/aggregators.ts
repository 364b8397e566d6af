// The aggregators' mandatory rules, checked on the XML that is served and with none of the product's code.
import { SaxesParser } from 'saxes';
import { ok } from './client.js';
import { allOf } from './lists.js';
import { expectAllValidXml } from './schemas.js';

/** Every element of a document, in order, with its `name`, `attributes`, `text` and `parent`. */
export function elementsIn(xml) {
  const elements = [];
  const open = [];
  const parser = new SaxesParser();
  parser.on('opentag', ({ name, attributes }) => {
    open.push({ name, attributes, text: '', parent: open.at(-1) });
    elements.push(open.at(-1));
  });
  parser.on('text', (text) => open.length > 0 && (open.at(-1).text += text));
  parser.on('closetag', () => open.pop());
  parser.write(xml).close();
  return (...names) => elements.filter(({ name }) => names.includes(name));
}

/** The records of a whole harvest, by PID. */
export async function harvested(client, prefix) {
  const records = new Map();
  for (let next = `metadataPrefix=${prefix}`; next;) {
    const { text } = ok(await client.get(`/oai?verb=ListRecords&${next}`));
    expect(text).not.toMatch(/<error code="(?!noRecordsMatch)/);
    const pattern =
      /<record><header><identifier>oai:[^:]+:([^<]+)<[^\n]*?<\/header><metadata>(.*?)<\/metadata><\/record>/gs;
    for (const [, id, xml] of text.matchAll(pattern)) records.set(id.replaceAll('%25', '%'), xml);
    const [, token] = /<resumptionToken[^>]*>([^<]+)</.exec(text) ?? [];
    next = token && `resumptionToken=${token}`;
  }
  return records;
}

const brokenIn = (rules) => Object.keys(rules).filter((rule) => !rules[rule]);
const hasValue = ({ text, attributes }) => text.trim() !== '' || Boolean(attributes['rdf:resource']);

function openAireFaults(xml, pid) {
  const all = elementsIn(xml);
  const one = (name) => all(name).length === 1 && hasValue(all(name)[0]);
  const dates = (type) =>
    all('datacite:date').filter(
      ({ attributes, text }) => attributes.dateType === type && /^\d{4}(-\d\d){0,2}$/.test(text),
    );
  const access = all('datacite:rights')[0]?.text;
  return brokenIn({
    'openaire-title': all('datacite:title').some((title) => hasValue(title) && title.text !== pid),
    'openaire-creator': all('datacite:creatorName').some(hasValue),
    date: dates('Issued').length === 1,
    embargo: access !== 'embargoed access' || dates('Accepted').length + dates('Available').length === 2,
    single: ['oaire:resourceType', 'datacite:identifier', 'datacite:rights', 'oaire:version'].every(one),
    file: (access === 'open access') === all('oaire:file').length > 0,
  });
}

const EUROPEANA_RIGHTS = [
  /^http:\/\/creativecommons\.org\/licenses\/by(-nc)?(-sa|-nd)?\/(4\.0|[23]\.0(\/at|\/de)?|2\.5|1\.0)\/$/,
  /^http:\/\/creativecommons\.org\/publicdomain\/(zero|mark)\/1\.0\/$/,
  /^http:\/\/rightsstatements\.org\/vocab\/(InC(-EDU|-OW-EU)?|NoC-(NC|OKLR)|CNE)\/1\.0\/$/,
];

function europeanaFaults(xml) {
  const all = elementsIn(xml);
  const has = (parent, ...names) => all(...names).some((one) => one.parent.name === parent && hasValue(one));
  const ofWork = (...names) => has('edm:ProvidedCHO', ...names);
  const rights = all('edm:rights')[0].attributes['rdf:resource'];
  return brokenIn({
    'europeana-title': ofWork('dc:title', 'dc:description'),
    'europeana-topic': ofWork('dc:type', 'dc:subject', 'dcterms:spatial', 'dcterms:temporal'),
    'europeana-language': all('edm:type')[0].text !== 'TEXT' || ofWork('dc:language'),
    'europeana-rights': EUROPEANA_RIGHTS.some((pattern) => pattern.test(rights)),
    single: all('edm:ProvidedCHO').length === 1 && all('ore:Aggregation').length === 1,
    aggregation: ['edm:isShownAt', 'edm:provider', 'edm:dataProvider'].every((name) =>
      has('ore:Aggregation', name),
    ),
    empty: !/ (rdf:resource|xml:lang)=""|rdf:resource="[^"]*">[^<]/.test(xml),
  });
}

/** A record cannot show an award that has no funder, so only the list tells of that. */
async function expectListed(admin, aggregator, records, faultsOf) {
  const listed = await allOf(admin, `aggregators/${aggregator}/refusals?limit=100`);
  const told = listed.flatMap(({ pid, reasons }) =>
    reasons.flatMap((reason) => (reason === 'openaire-funder' ? [] : `${pid} ${reason}`)),
  );
  const found = [...records].flatMap(([pid, xml]) => faultsOf(xml, pid).map((fault) => `${pid} ${fault}`));
  expect(told.sort()).toEqual(found.sort());
}

/**
 * All that a repository gives to harvesters validates, and the admin's lists have exactly what breaks a rule.
 * Gives the records of each format.
 */
export async function expectFitForAggregators({ visitor, admin }) {
  const [openaire, edm, mods, mets] = await Promise.all(
    ['oai_openaire', 'edm', 'mods', 'mets'].map((prefix) => harvested(visitor, prefix)),
  );
  for (const other of [edm, mods]) expect([...other.keys()]).toEqual([...openaire.keys()]);
  const embedded = [...mets.values()].map((xml) => /<mods .*<\/mods>/s.exec(xml)[0]);
  expectAllValidXml([...openaire.values()], 'openaire-4.0/openaire.xsd');
  expectAllValidXml([...edm.values()], 'edm/EDM.xsd');
  expectAllValidXml([...mods.values(), ...embedded], 'mods/mods-3-7.xsd');
  expectAllValidXml([...mets.values()], 'mets/mets-1-12-1.xsd');
  await expectListed(admin, 'openaire', openaire, openAireFaults);
  await expectListed(admin, 'europeana', edm, europeanaFaults);
  return { openaire, edm, mods, mets };
}
