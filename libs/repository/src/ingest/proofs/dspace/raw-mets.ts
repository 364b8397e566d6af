import { unescape } from 'node:querystring';
import { type ListedFile, type Package, unusable } from '@scrinium/exchange';
import { parseXmlStream, type XmlElement } from '@scrinium/metadata';
import { clock, lastStepOf } from '@scrinium/model';
import type { ExpectedValue, Permission } from '../expectation.js';
import { childrenAt } from '../fedora/raw-object.js';
import { modsValues } from '../fedora/record-values.js';
import { no, strictest, unknown, YES } from '../permissions.js';
import { permissionInFields, textsOf, valueOf, valuesIn, valuesInEpdcx } from './field-values.js';
import { handleIn, type RawFile, type RawPackage, XML_LIMITS } from './raw-package.js';

/** The names of the groups that hold Anonymous, at any depth. */
export type PublicGroups = Pick<Set<string>, 'has'>;

const TYPES = ['SITE', 'COMMUNITY', 'COLLECTION'] as const;

const attribute = (element: XmlElement | undefined, name: string): string =>
  element?.attributes.get(name)?.trim() ?? '';
const idsOf = (texts: string[]): string[] =>
  texts.flatMap((text) => handleIn(text) ?? []).map((one) => `hdl:${one}`);
const handlesIn = (div: XmlElement): string[] =>
  childrenAt([div], 'mptr').flatMap((one) =>
    attribute(one, 'LOCTYPE') === 'HANDLE' ? attribute(one, 'href') : [],
  );

/** By the policies in METSRights, today. Their first and last days are included. */
function permissionIn(declarations: XmlElement[], publicGroups: PublicGroups): Permission {
  const forVisitors = childrenAt(declarations, 'Context').filter((context) => {
    const [permissions] = childrenAt([context], 'Permissions');
    const group = childrenAt([context], 'UserName').find((one) => attribute(one, 'USERTYPE') === 'GROUP');
    // DISPLAY comes with every action, also with those that only set the defaults for a collection's items.
    const isRead =
      attribute(permissions, 'DISPLAY') === 'true' &&
      ['MODIFY', 'DELETE', 'OTHER'].every((name) => attribute(permissions, name) !== 'true');
    return (
      isRead &&
      (attribute(context, 'CONTEXTCLASS') === 'GENERAL PUBLIC' || publicGroups.has(group?.text.trim() ?? ''))
    );
  });
  const today = clock.timestamp().slice(0, 10);
  const answers = forVisitors.map((context): Permission => {
    const [start = '', end = ''] = ['start-date', 'end-date'].map((name) => attribute(context, name));
    if (![start, end].every((day) => /^(\d{4}-\d\d-\d\d)?$/.test(day)))
      return unknown('a date of its policy cannot be read');
    if (start > today) return no(`it is under embargo until ${start}`);
    if (end && end < today) return no(`its policy for visitors ended on ${end}`);
    return start || end || attribute(context, 'in-effect') !== 'false'
      ? YES
      : no('its policy is not in effect');
  });
  return (
    answers.find(({ answer }) => answer === 'yes') ?? answers[0] ?? no('no policy lets visitors read it')
  );
}

class Mets {
  private readonly sections = new Map<string, XmlElement[]>();

  constructor(
    readonly root: XmlElement,
    private readonly found: Package,
    private readonly publicGroups: PublicGroups,
  ) {
    for (const one of [...childrenAt([root], 'dmdSec'), ...childrenAt([root], 'amdSec/*')])
      this.sections.set(attribute(one, 'ID'), [one]);
    for (const one of childrenAt([root], 'amdSec')) this.sections.set(attribute(one, 'ID'), one.children);
  }

  /** What is at a path in the sections of metadata that an element names. */
  metadata(of: XmlElement, link: 'DMDID' | 'ADMID', path: string): XmlElement[] {
    const named = attribute(of, link).split(/\s+/).filter(Boolean);
    return childrenAt(
      named.flatMap((id) => this.sections.get(id) ?? []),
      `mdWrap/xmlData/${path}`,
    );
  }

  /** Undefined where it states no policies. */
  permission(of: XmlElement): Permission | undefined {
    const declarations = this.metadata(of, 'ADMID', 'RightsDeclarationMD');
    return declarations.length > 0 ? permissionIn(declarations, this.publicGroups) : undefined;
  }

  description(top: XmlElement): ExpectedValue[] {
    const dim = valuesIn(this.metadata(top, 'DMDID', 'dim/field'));
    const values = dim.length > 0 ? dim : valuesInEpdcx(this.metadata(top, 'DMDID', 'descriptionSet'));
    const [mods] = this.metadata(top, 'DMDID', 'mods');
    if (values.length > 0 || !mods) return values;
    const notes = mods.children.filter(
      (one) => one.name === 'note' && attribute(one, 'type') === 'provenance',
    );
    return [
      ...modsValues({ ...mods, children: mods.children.filter((one) => !notes.includes(one)) }),
      ...notes.map(({ text }) => valueOf('dc.description.provenance', text)),
    ].filter(({ text }) => text.trim());
  }

  /** DSpace asks only a file's own policies. `inherited` is for one that states none. */
  async files(inherited: Permission): Promise<RawFile[]> {
    const files: RawFile[] = [];
    for (const group of childrenAt([this.root], 'fileSec/fileGrp')) {
      const use = attribute(group, 'USE');
      for (const one of childrenAt([group], 'file')) {
        const href = attribute(childrenAt([one], 'FLocat')[0], 'href');
        const facts = valuesIn(this.metadata(one, 'ADMID', 'dim/field'));
        const originalName = this.metadata(one, 'ADMID', 'premis/object/originalName')[0]?.text.trim();
        files.push({
          name: textsOf(facts, 'dc.title')[0] ?? (originalName || lastStepOf(href) || 'file'),
          bundle: ['', 'CONTENT'].includes(use) ? 'ORIGINAL' : use,
          sequence: /^\d+$/.test(attribute(one, 'SEQ')) ? Number(attribute(one, 'SEQ')) : undefined,
          description: textsOf(facts, 'dc.description')[0],
          file: await this.fileAt(href),
          read: this.permission(one) ?? strictest(this.permission(group), inherited),
        });
      }
    }
    return files;
  }

  /** Metadata in files of their own, but for those that are in a bundle too. */
  async referenced(): Promise<[string, ListedFile][]> {
    const hrefsAt = (path: string) => childrenAt([this.root], path).map((one) => attribute(one, 'href'));
    const inBundles = new Set(hrefsAt('fileSec/fileGrp/file/FLocat'));
    const records: [string, ListedFile][] = [];
    for (const href of [...hrefsAt('dmdSec/mdRef'), ...hrefsAt('amdSec/*/mdRef')]) {
      const file = inBundles.has(href) ? undefined : await this.fileAt(href);
      if (file) records.push([href, file]);
    }
    return records;
  }

  private async fileAt(href: string): Promise<ListedFile | undefined> {
    if (href === '' || href.includes('://')) return undefined;
    return (await this.found.find(href)) ?? this.found.find(unescape(href));
  }
}

/** An AIP or a SIP. */
export async function rawMets(found: Package, publicGroups: PublicGroups): Promise<RawPackage> {
  const record = await found.find(found.record);
  if (!record) throw unusable(`Its ${found.record} is no file.`);
  const children: string[] = [];
  const groups: RawPackage['groups'] = [];
  // The lists that grow with a site are taken out of the tree while it is read.
  const root = await parseXmlStream(record.chunks(), found.record, XML_LIMITS, (element) => {
    const isChild =
      element.name === 'div' && /^DSpace (COMMUNITY|COLLECTION|ITEM)$/.test(attribute(element, 'TYPE'));
    const listed = isChild ? idsOf(handlesIn(element)) : [];
    children.push(...listed);
    if (element.name === 'Group')
      for (const inner of childrenAt([element], 'MemberGroups/MemberGroup'))
        groups.push([attribute(element, 'Name'), attribute(inner, 'Name')]);
    return listed.length > 0 || ['Group', 'Person'].includes(element.name);
  });
  const divs = childrenAt([root], 'structMap/div');
  const parentLinks = divs.filter((div) => attribute(div, 'TYPE') === 'AIP Parent Link');
  const top = divs.find((div) => !parentLinks.includes(div));
  if (!top || !/dspace/i.test(attribute(root, 'TYPE') + attribute(root, 'PROFILE')))
    throw unusable(`${found.record} is not the METS of a DSpace AIP or SIP.`);

  const mets = new Mets(root, found, publicGroups);
  const facts = valuesIn(mets.metadata(top, 'ADMID', 'dim/field'));
  const values = mets.description(top);
  const submitters = textsOf(facts, 'dc.creator').map((text) => ({
    field: 'submitter',
    text,
    isPrivate: true,
  }));
  const isWithdrawn = textsOf(facts, 'dc.rights.accessRights').includes('WITHDRAWN');
  const stated = mets.permission(top);
  const isSip = /\bSIP\b/.test(attribute(root, 'PROFILE'));
  const unlessWithdrawn = (permission: Permission) => (isWithdrawn ? no('it is withdrawn') : permission);
  const see = unlessWithdrawn(stated ?? (isSip ? YES : unknown('its AIP states no policies')));
  const files = await mets.files(strictest(see, stated ? YES : permissionInFields(values)));
  const holders = ['isPartOf', 'isReferencedBy'].flatMap((name) => textsOf(facts, `dc.relation.${name}`));
  return {
    type: TYPES.find((type) => attribute(root, 'TYPE') === `DSpace ${type}`) ?? 'ITEM',
    handle: attribute(root, 'OBJID').startsWith('hdl:') ? handleIn(attribute(root, 'OBJID')) : undefined,
    parents: idsOf([...parentLinks.flatMap(handlesIn), ...holders]),
    children,
    groups,
    values: [...values, ...submitters],
    files: files.map((file) => ({ ...file, read: unlessWithdrawn(file.read) })),
    records: new Map([[found.record, record], ...(await mets.referenced())]),
    isWithdrawn,
    see,
    hasPolicies: stated !== undefined,
  };
}
