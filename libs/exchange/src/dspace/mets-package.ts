// Reads the METS of an AIP, or of a DSpace SIP.
import { unescape } from 'node:querystring';
import { elementsAt, elementText, parseXmlStream, type XmlElement } from '@scrinium/metadata';
import { lastStepOf, quoted } from '@scrinium/model';
import { timeOf, unusable } from '../source/source.js';
import {
  type Bitstream,
  checkFileCount,
  type DspaceObject,
  fieldName,
  handleIn,
  idOfHandle,
  ORIGINAL,
  type Policies,
  RECORD_LIMITS,
  type Value,
} from './dspace-object.js';
import { valuesInEpdcx } from './epdcx.js';
import type { ListedFile } from './listings.js';
import { policiesIn } from './mets-rights.js';
import type { Package } from './packages.js';

const METS_LIMITS = { ...RECORD_LIMITS, metadataBytes: 128 * 1024 * 1024 };
const TYPES = ['SITE', 'COMMUNITY', 'COLLECTION', 'ITEM'] as const;

/** Takes the lists that grow with a site, one entry at a time, so that they are never in memory. */
export interface Lists {
  child(id: string): void;
  group(name: string, members: { people: string[]; groups: string[] }): void;
}

const attribute = (element: XmlElement | undefined, name: string): string | undefined =>
  element?.attributes.get(name)?.trim() || undefined;

const typeOf = (element: XmlElement) => TYPES.find((type) => attribute(element, 'TYPE') === `DSpace ${type}`);

const idsIn = (handles: (string | undefined)[]): string[] =>
  handles.flatMap((text) => handleIn(text) ?? []).map(idOfHandle);

const linksIn = (divs: XmlElement[]): string[] =>
  idsIn(
    elementsAt(divs, 'mptr').map((one) =>
      attribute(one, 'LOCTYPE') === 'HANDLE' ? attribute(one, 'href') : undefined,
    ),
  );

function takeListed(element: XmlElement, lists: Lists | undefined): boolean {
  const names = (path: string) => elementsAt(element, path).flatMap((one) => attribute(one, 'Name') ?? []);
  if (element.name === 'div' && typeOf(element) && element.children[0]?.name === 'mptr')
    for (const id of linksIn([element])) lists?.child(id);
  else if (element.name === 'Group')
    lists?.group(attribute(element, 'Name') ?? '', {
      people: names('Members/Member'),
      groups: names('MemberGroups/MemberGroup'),
    });
  else return element.name === 'Person';
  return true;
}

const valuesInDim = (dims: XmlElement[]): Value[] =>
  elementsAt(dims, 'field')
    .filter(elementText)
    .map((one) => ({
      field: fieldName(...['mdschema', 'element', 'qualifier'].map((name) => attribute(one, name))),
      text: elementText(one),
      language: attribute(one, 'lang'),
      authority: attribute(one, 'authority'),
    }));

const textsOf = (values: Value[], name: string): string[] =>
  values.flatMap(({ field, text }) => (field === name ? text : []));

/** The sections of metadata, which the other parts of METS name by their ids. */
class Sections {
  private readonly byId = new Map<string | undefined, XmlElement>();

  constructor(mets: XmlElement) {
    const administrative = elementsAt(mets, 'amdSec').flatMap((one) => [one, ...one.children]);
    for (const one of [...elementsAt(mets, 'dmdSec'), ...administrative])
      this.byId.set(attribute(one, 'ID'), one);
  }

  named(by: XmlElement | undefined, link: 'DMDID' | 'ADMID'): XmlElement[] {
    return (attribute(by, link)?.split(/\s+/) ?? []).flatMap((id) => {
      const section = this.byId.get(id);
      if (section) return section.name === 'amdSec' ? section.children : section;
      // DSpace writes "null" for a description that it could not make. A lost section of rights must not count as none.
      if (link === 'ADMID')
        throw unusable(`Its METS names the section ${quoted(id)}, which it does not have.`);
      return [];
    });
  }

  /** The records with this root in the sections that an element names. */
  records(by: XmlElement | undefined, link: 'DMDID' | 'ADMID', root: string): XmlElement[] {
    return elementsAt(this.named(by, link), `mdWrap/xmlData/${root}`);
  }

  policies(of: XmlElement | undefined, whose: string): Policies | undefined {
    const declarations = this.records(of, 'ADMID', 'RightsDeclarationMD');
    if (declarations.length > 0) return policiesIn(declarations, whose);
    const isStated = this.named(of, 'ADMID').some(({ children }) =>
      children.some((one) =>
        /^METSRIGHTS$/i.test(attribute(one, 'OTHERMDTYPE') ?? attribute(one, 'MDTYPE') ?? ''),
      ),
    );
    return isStated ? { read: [], faults: [`${whose} has policies that cannot be read`] } : undefined;
  }
}

/** An address is never fetched: the file counts as missing. */
async function fileAt(href: string | undefined, found: Package): Promise<ListedFile | undefined> {
  if (href === undefined || /^\w+:\/\//.test(href)) return undefined;
  return (await found.find(href)) ?? found.find(unescape(href));
}

async function bitstreamsIn(
  groups: XmlElement[],
  top: XmlElement | undefined,
  sections: Sections,
  found: Package,
): Promise<Bitstream[]> {
  checkFileCount(elementsAt(groups, 'file').length, found.record);
  const primary = attribute(elementsAt(top ?? [], 'fptr')[0], 'FILEID');
  const bitstreams: Bitstream[] = [];
  for (const group of groups) {
    const bundle = (attribute(group, 'USE') ?? ORIGINAL).replace(/^CONTENT$/, ORIGINAL);
    if (elementsAt(group, 'fileGrp').length > 0)
      throw unusable(`Its METS has a group of files inside ${bundle}.`);
    const bundlePolicies = sections.policies(group, `its bundle ${bundle}`);
    for (const file of elementsAt(group, 'file')) {
      const href = attribute(elementsAt(file, 'FLocat')[0], 'href');
      const facts = valuesInDim(sections.records(file, 'ADMID', 'dim'));
      const premis = elementsAt(sections.records(file, 'ADMID', 'premis'), 'object/originalName').map(
        elementText,
      );
      const name = [...textsOf(facts, 'dc.title'), ...premis, lastStepOf(href ?? '')].find(Boolean) ?? 'file';
      const number = (key: string) =>
        /^\d{1,15}$/.test(attribute(file, key) ?? '') ? Number(attribute(file, key)) : undefined;
      const checksum = attribute(file, 'CHECKSUM');
      const algorithm = attribute(file, 'CHECKSUMTYPE')?.replace('-', '') ?? 'md5';
      bitstreams.push({
        name,
        bundle,
        sequence: number('SEQ'),
        description: textsOf(facts, 'dc.description')[0],
        isPrimary: primary !== undefined && attribute(file, 'ID') === primary,
        mimeType: attribute(file, 'MIMETYPE'),
        size: number('SIZE'),
        checksums: checksum ? [`${algorithm}:${checksum}`.toLowerCase()] : [],
        file: await fileAt(href, found),
        policies: sections.policies(file, `its file ${name}`),
        bundlePolicies,
      });
    }
  }
  return bitstreams;
}

/** The METS itself, and the files beside it that hold metadata and are in no bundle. */
async function recordsOf(
  mets: XmlElement,
  file: ListedFile,
  found: Package,
): Promise<Map<string, ListedFile>> {
  const hrefsOf = (elements: XmlElement[]) => elements.flatMap((one) => attribute(one, 'href') ?? []);
  const bitstreams = new Set(hrefsOf(elementsAt(mets, 'fileSec/fileGrp/file/FLocat')));
  const sections = [
    ...elementsAt(mets, 'dmdSec'),
    ...elementsAt(mets, 'amdSec').flatMap(({ children }) => children),
  ];
  const records = new Map([['mets.xml', file]]);
  for (const href of hrefsOf(elementsAt(sections, 'mdRef'))) {
    const other = bitstreams.has(href) ? undefined : await fileAt(href, found);
    if (other) records.set(href, other);
  }
  return records;
}

export async function readMetsPackage(found: Package, lists?: Lists): Promise<DspaceObject> {
  const file = await found.find(found.record);
  if (!file) throw unusable(`Its ${found.record} is no file.`);
  const mets = await parseXmlStream(file.chunks(), found.record, METS_LIMITS, (one) =>
    takeListed(one, lists),
  );
  const profile = attribute(mets, 'PROFILE') ?? '';
  if (mets.name !== 'mets' || !(typeOf(mets) ?? /dspace/i.test(profile)))
    throw unusable(`${found.record} is not the METS of a DSpace AIP or SIP.`);
  const type = typeOf(mets) ?? 'ITEM';
  const sections = new Sections(mets);
  const divs = elementsAt(mets, 'structMap/div');
  const isParentLink = (div: XmlElement) => attribute(div, 'TYPE') === 'AIP Parent Link';
  const top = divs.find((div) => !isParentLink(div));
  if (!top) throw unusable(`${found.record} has no structMap that says what it describes.`);

  const facts = valuesInDim(sections.records(top, 'ADMID', 'dim'));
  const parents = ['isPartOf', 'isReferencedBy'].flatMap((name) => textsOf(facts, `dc.relation.${name}`));
  const dim = valuesInDim(sections.records(top, 'DMDID', 'dim'));
  const values = dim.length > 0 ? dim : valuesInEpdcx(sections.records(top, 'DMDID', 'descriptionSet'));
  const mods = values.length > 0 ? undefined : sections.records(top, 'DMDID', 'mods')[0];
  const isAip = !/\bSIP\b/.test(profile) && type !== 'SITE';
  return {
    type,
    handle: handleIn(attribute(mets, 'OBJID')?.match(/^hdl:.*/)?.[0]),
    parents: [...linksIn(divs.filter(isParentLink)), ...idsIn(parents)],
    values,
    mods,
    unknownFields: [],
    lastModified: timeOf(attribute(elementsAt(mets, 'metsHdr')[0], 'LASTMODDATE')),
    isWithdrawn: textsOf(facts, 'dc.rights.accessRights').includes('WITHDRAWN'),
    policies:
      sections.policies(top, 'it') ??
      (isAip ? { read: [], faults: ['its AIP does not state its policies'] } : undefined),
    bitstreams: await bitstreamsIn(elementsAt(mets, 'fileSec/fileGrp'), top, sections, found),
    records: await recordsOf(mets, file, found),
    warnings: values.length > 0 || mods ? [] : ['It has no description in DIM, EPDCX or MODS.'],
  };
}
