import { checksumOf, controlGroupOf, declaredTypeOf } from '@scrinium/exchange';
import { tag, xmlDocument, type XmlNode } from '@scrinium/metadata';
import type { HeldVersion } from '@scrinium/repository';
import type { Response } from '../http/exchange.js';

export const ACCESS = 'http://www.fedora.info/definitions/1/0/access/';
export const MANAGEMENT = 'http://www.fedora.info/definitions/1/0/management/';
export const TYPES = 'http://www.fedora.info/definitions/1/0/types/';

export function sendText(response: Response, body: string, type = 'text/plain'): void {
  response.setHeader('Content-Type', `${type}; charset=utf-8`);
  response.end(body);
}

export function sendXml(response: Response, namespace: string, root: XmlNode): void {
  sendText(response, xmlDocument(root, `xmlns="${namespace}" xmlns:apim="${MANAGEMENT}"`), 'text/xml');
}

export const tags = (values: Record<string, string | undefined>, prefix = ''): XmlNode[] =>
  Object.entries(values).map(([name, value]) => tag(prefix + name, value));

/** `isValid` is the result of a check, if one was asked for. */
export function datastreamProfile(
  pid: string,
  version: HeldVersion,
  isValid?: boolean,
  prefix = '',
): XmlNode {
  const { id, label, versionId, lastModified, state, size = 0, url, fedora } = version;
  const group = controlGroupOf(version);
  const checksum = checksumOf(version);
  const facts = {
    dsLabel: label,
    dsVersionID: versionId,
    dsCreateDate: version.isGenerated ? version.object.record.lastModified : lastModified,
    dsState: state.charAt(0),
    dsMIME: declaredTypeOf(version),
    dsFormatURI: fedora?.formatUri ?? '',
    dsControlGroup: group,
    dsSize: String(size),
    dsVersionable: String(fedora?.versionable ?? true),
    dsInfoType: '',
    dsLocation: url ?? `${pid}+${id}+${versionId}`,
    dsLocationType: url ? 'URL' : group === 'M' ? 'INTERNAL_ID' : '',
    dsChecksumType: checksum.TYPE,
    dsChecksum: checksum.DIGEST,
    dsChecksumValid: isValid?.toString(),
  };
  const altIds = (fedora?.altIds?.split(' ') ?? []).map((one) => tag(`${prefix}dsAltID`, one));
  return tag('datastreamProfile', [...tags(facts, prefix), ...altIds], { pid, dsID: id });
}
