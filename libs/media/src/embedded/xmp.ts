import { SaxesParser, type SaxesTagNS } from 'saxes';
import { type FoundTags, keywordsIn, type TaggedText } from './tags.js';

const RDF = 'http://www.w3.org/1999/02/22-rdf-syntax-ns#';
const DC = 'http://purl.org/dc/elements/1.1/';
const ADOBE = 'http://ns.adobe.com/';
const MAX_PACKET_BYTES = 4 * 1024 * 1024;
const MAX_PACKETS = 1000;

/** The packets that lie uncompressed in these bytes, last first. */
export function* packetsIn(bytes: Buffer): Generator<string> {
  let end = bytes.length;
  for (let count = 0; count < MAX_PACKETS && end > 0; count++) {
    end = bytes.lastIndexOf('</rdf:RDF>', end - 1);
    if (end === -1) return;
    const from = Math.max(end - MAX_PACKET_BYTES, 0);
    const start = bytes.subarray(from, end).lastIndexOf('<rdf:RDF');
    if (start === -1) return;
    yield `${bytes.toString('utf8', from + start, end)}</rdf:RDF>`;
    end = from + start;
  }
}

/** The values of the packet's own properties, by IRI. Those nested deeper describe other files, such as a placed picture. */
function propertiesOf(packet: string): Map<string, TaggedText[]> {
  const properties = new Map<string, TaggedText[]>();
  const add = ({ uri, local }: { uri: string; local: string }, text: string, language?: string): void => {
    const values = properties.get(uri + local) ?? [];
    if (text.trim()) values.push({ text, language });
    properties.set(uri + local, values);
  };
  // From rdf:RDF down: a description, a property, a list, an item.
  const open: SaxesTagNS[] = [];
  let text = '';
  const parser = new SaxesParser({ xmlns: true, additionalNamespaces: { rdf: RDF } });
  parser.on('opentag', (tag) => {
    if (open.length === 0 && tag.local !== 'RDF') return;
    text = '';
    if (open.push(tag) === 2)
      for (const attribute of Object.values(tag.attributes)) add(attribute, attribute.value);
  });
  parser.on('text', (more) => (text += more));
  parser.on('cdata', (more) => (text += more));
  parser.on('closetag', ({ local, attributes }) => {
    const [, , property] = open;
    if (property && (open.length === 3 || (open.length === 5 && local === 'li')))
      add(property, attributes['rdf:resource']?.value ?? text, attributes['xml:lang']?.value);
    text = '';
    open.pop();
  });
  // What can be read of a damaged packet still counts.
  parser.on('error', () => undefined);
  parser.write(packet.slice(0, MAX_PACKET_BYTES)).close();
  return properties;
}

/** The default text comes first, with its language if the list states it. */
function alternatives(values: TaggedText[]): TaggedText[] {
  const usual = values.find(({ language = 'x-default' }) => language === 'x-default');
  const tagged = values.filter(({ language = 'x-default' }) => !language.startsWith('x-'));
  const first = usual && (tagged.find(({ text }) => text === usual.text) ?? { text: usual.text });
  return [...(first ? [first] : []), ...tagged.filter((one) => one !== first)];
}

export function xmpTags(packet: string | undefined): FoundTags {
  const properties = propertiesOf(packet ?? '');
  const values = (name: string) => properties.get(name) ?? [];
  const texts = (...names: string[]) => names.flatMap(values).map(({ text }) => text);
  const title = alternatives(values(`${DC}title`));
  const rights = alternatives(values(`${DC}rights`));
  const subjects = texts(`${DC}subject`);
  return {
    title: title.length > 0 ? title : texts(`${ADOBE}photoshop/1.0/Headline`),
    caption: alternatives(values(`${DC}description`)),
    rights: rights.length > 0 ? rights : alternatives(values(`${ADOBE}xap/1.0/rights/UsageTerms`)),
    creators: texts(`${DC}creator`).flatMap((names) => names.split(';')),
    keywords: subjects.length > 0 ? subjects : texts(`${ADOBE}pdf/1.3/Keywords`).flatMap(keywordsIn),
    dates: texts(`${ADOBE}photoshop/1.0/DateCreated`, `${ADOBE}exif/1.0/DateTimeOriginal`, `${DC}date`),
    licences: texts('http://creativecommons.org/ns#license', `${ADOBE}xap/1.0/rights/WebStatement`),
    gps: texts(`${ADOBE}exif/1.0/GPSLatitude`).some((latitude) => /[1-9]/.test(latitude)),
  };
}
