// The rights statements that Europeana takes. It knows Creative Commons only under http: addresses.
import { licenceUrlOf } from '@scrinium/model';
import { licencesOf, textsUnder } from '../record-values.js';

/** By version of a licence: its ports to countries. The empty one is the unported licence. */
const PORTS = new Map(
  Object.entries({
    '1.0': ' fi il nl',
    '2.0': ' at au be br ca cl de es fr hr it jp kr nl pl tw uk',
    '2.1': 'au es jp',
    '2.5': ' ar au bg br ca ch cn co dk es hr hu il in it mk mt mx my nl pe pl pt scotland se si tw za',
    '3.0':
      ' at au br ch cl cn cr cz de ec ee eg es fr gr gt hk hr ie igo it lu nl no nz ph pl pr pt ro rs sg th tw ug us ve vn za',
    '4.0': '',
  }),
);
const LICENCE =
  /^http:\/\/creativecommons\.org\/licenses\/(by(?:-nc)?(?:-sa|-nd)?|by-nd-nc)\/([\d.]+)\/(\w*)\/?$/;

const statement = (id: string): string => `http://rightsstatements.org/vocab/${id}/1.0/`;
const OTHERS = [
  ...['zero', 'mark'].map((tool) => `http://creativecommons.org/publicdomain/${tool}/1.0/`),
  ...['InC', 'InC-EDU', 'InC-OW-EU', 'NoC-NC', 'NoC-OKLR', 'CNE'].map(statement),
];

export function europeanaTakes(address: string): boolean {
  const [, kind, version = '', port = ''] = LICENCE.exec(address) ?? [];
  if (kind === undefined) return OTHERS.includes(address);
  return (
    (kind !== 'by-nd-nc' || version === '1.0') && (PORTS.get(version)?.split(' ').includes(port) ?? false)
  );
}

/**
 * The first of the record's licences that Europeana takes, in its spelling. One that it does not take stays what it
 * is, as no other says the same. Without any, the copyright has not been evaluated.
 */
export function europeanaRightsOf(record: unknown): string {
  const known = textsUnder(record, 'edm:rights').flatMap(({ value }) =>
    /^https?:/.test(value) ? (licenceUrlOf(value)?.replace(/^https:/, 'http:') ?? []) : [],
  );
  return known.find(europeanaTakes) ?? licencesOf(record)[0] ?? known[0] ?? statement('CNE');
}
