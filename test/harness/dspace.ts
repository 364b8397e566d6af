// Writes Simple Archive Format and AIPs as DSpace's exporters do, with none of the product's code.
//
// An object is { type, handle, fields, files, … }:
//   fields    { 'dc.title': 'Mills', 'dc.subject': ['water', { text: 'Mühle', language: 'de' }] }
//   files     [{ name, content, bundle, description, primary }]; without `content` the file is listed and absent
// In SAF, an item also takes `collections` (handles) and `relationships` (lines), and a file `permissions`
// (as "-r 'Staff'") and `registered`.
// In an AIP, an object also takes `parent`, `mapped` (handles), `children` ([type, handle]), `withdrawn`, `submitter`,
// `modified`, `policies`, `bundlePolicies` (by bundle) and `groups` ({ name: { people, groups } }), and a file
// `policies`, `sequence`, `uuid`, `mimeType` and `checksum`.
//   policies  [{ group | person, start, end, action }]; anyone may read by default, and null leaves METSRights out
import { extname } from 'node:path';
import { folderOf, zipOf } from './bags.js';
import { hash } from './files.js';

export const ANYONE = { group: 'Anonymous' };

const escaped = (text) => String(text).replace(/[<>&"]/g, (one) => `&#${one.charCodeAt(0)};`);
const attributes = (all) =>
  Object.entries(all)
    .map(([name, value]) => (value === undefined ? '' : ` ${name}="${escaped(value)}"`))
    .join('');
const tag = (name, all, ...content) => `<${name}${attributes(all)}>${content.flat().join('')}</${name}>\n`;
const lines = (all) => all.map((line) => `${line}\n`).join('');
const under = (folder, files) => Object.entries(files).map(([path, bytes]) => [`${folder}/${path}`, bytes]);

function valuesOf(fields) {
  return Object.entries(fields).flatMap(([name, values]) => {
    const [schema, element, qualifier] = name.split('.');
    return [values ?? []]
      .flat()
      .map((one) => ({ schema, element, qualifier, ...(typeof one === 'string' ? { text: one } : one) }));
  });
}

/** The files of one item's folder, by their names. */
export function safItem({ handle, fields = {}, files = [], collections = [], relationships }) {
  const values = valuesOf(fields);
  const record = (schema) => [
    schema === 'dc' ? 'dublin_core.xml' : `metadata_${schema}.xml`,
    '<?xml version="1.0" encoding="utf-8" standalone="no"?>\n' +
      tag(
        'dublin_core',
        { schema },
        '\n',
        values
          .filter((value) => value.schema === schema)
          .map(
            ({ element, qualifier = 'none', language, text }) =>
              `  ${tag('dcvalue', { element, qualifier, language }, escaped(text))}`,
          ),
      ),
  ];
  const line = ({ name, bundle = 'ORIGINAL', registered, primary, description, permissions }) =>
    [
      registered ? `-r -s 0 -f ${name}` : name,
      `bundle:${bundle}`,
      primary && 'primary:true ',
      description && `description:${description}`,
      permissions && `permissions:${permissions}`,
    ]
      .filter(Boolean)
      .join('\t');
  return {
    ...Object.fromEntries([...new Set(['dc', ...values.map(({ schema }) => schema)])].map(record)),
    ...Object.fromEntries(
      files.flatMap(({ name, content }) => (content === undefined ? [] : [[name, content]])),
    ),
    contents: lines(files.map(line)),
    collections: lines(collections),
    ...(handle && { handle: lines([handle]) }),
    ...(relationships && { relationships: lines(relationships) }),
  };
}

/** The files of an export, by their paths. `items` is a list, or has the items by their folders. */
export const safFiles = (items) =>
  Object.fromEntries(Object.entries(items).flatMap(([folder, item]) => under(folder, safItem(item))));

export const safFolder = (items) => folderOf(safFiles(items));

const READ = { DISCOVER: true, DISPLAY: true, MODIFY: false, DELETE: false };
const other = (type) => ({ OTHER: true, OTHERPERMITTYPE: type });
const PERMISSIONS = {
  READ,
  WRITE: { ...READ, MODIFY: true },
  ADD: { ...READ, MODIFY: true, ...other('ADD CONTENTS') },
  ADMIN: { ...READ, COPY: true, DUPLICATE: true, MODIFY: true, DELETE: true, PRINT: true, ...other('ADMIN') },
  DEFAULT_ITEM_READ: { ...READ, ...other('READ ITEM CONTENTS') },
  DEFAULT_BITSTREAM_READ: { ...READ, ...other('READ FILE CONTENTS') },
  WITHDRAWN_READ: {},
};
const CLASSES = { Anonymous: 'GENERAL PUBLIC', Administrator: 'REPOSITORY MGR' };

function context({ group, person, start, end, action = 'READ', contextClass }) {
  const today = new Date().toISOString().slice(0, 10);
  return tag(
    'rights:Context',
    {
      'in-effect': !(start > today || end < today),
      'start-date': start,
      'end-date': end,
      CONTEXTCLASS: contextClass ?? (person ? 'ACADEMIC USER' : (CLASSES[group] ?? 'MANAGED GRP')),
    },
    CLASSES[group]
      ? ''
      : tag('rights:UserName', { USERTYPE: person ? 'INDIVIDUAL' : 'GROUP' }, escaped(person ?? group)),
    tag('rights:Permissions', PERMISSIONS[action]),
  );
}

const section = (name, ID, type, xml) =>
  tag(name, { ID }, tag('mdWrap', { MDTYPE: 'OTHER', OTHERMDTYPE: type }, tag('xmlData', {}, xml)));

function rightsSection(id, policies = [ANYONE]) {
  if (policies === null) return '';
  const root = { 'xmlns:rights': 'http://cosimo.stanford.edu/sdr/metsrights/', RIGHTSCATEGORY: 'LICENSED' };
  const xml = tag('rights:RightsDeclarationMD', root, policies.map(context));
  return section('rightsMD', `rightsMD_${id}`, 'METSRIGHTS', xml);
}

const dim = (dspaceType, fields) =>
  tag(
    'dim:dim',
    { 'xmlns:dim': 'http://www.dspace.org/xmlns/dspace/dim', dspaceType },
    valuesOf(fields).map(({ schema: mdschema, element, qualifier, language: lang, authority, text }) =>
      tag('dim:field', { mdschema, element, qualifier, lang, authority }, escaped(text)),
    ),
  );

const techSection = (id, type, fields) =>
  section('sourceMD', `sourceMD_${id}`, 'AIP-TECHMD', dim(type, fields));

function rolesSection(groups) {
  const list = (outer, inner, names = []) =>
    names.length === 0
      ? ''
      : tag(
          outer,
          {},
          names.map((Name) => tag(inner, { ID: hash(Name, 'md5'), Name })),
        );
  const all = Object.entries(groups).map(([Name, { people, groups: inner }]) =>
    tag(
      'Group',
      { ID: hash(Name, 'md5'), Name },
      list('Members', 'Member', people),
      list('MemberGroups', 'MemberGroup', inner),
    ),
  );
  const people = [...new Set(Object.values(groups).flatMap((group) => group.people ?? []))].map((email) =>
    tag('Person', { ID: hash(email, 'md5') }, tag('Email', {}, escaped(email)), tag('CanLogin', {})),
  );
  const xml = tag('DSpaceRoles', {}, tag('Groups', {}, all), tag('People', {}, people));
  return section('techMD', 'techMD_roles', 'DSPACE-ROLES', xml);
}

export const packageName = ({ type = 'ITEM', handle }) => `${type}@${handle.replace('/', '-')}`;

/** The uuid that a file has unless it is given one. */
export const uuidOf = (handle, sequence) =>
  hash(`${handle}/${sequence}`, 'md5').replace(/(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');

const pointer = (LOCTYPE, href) => tag('mptr', { LOCTYPE, 'xlink:type': 'simple', 'xlink:href': href });

function fileOf(handle, file, at) {
  const { name, content, description, policies, bundle = 'ORIGINAL', sequence = at + 1 } = file;
  const { mimeType = 'application/octet-stream', uuid = uuidOf(handle, sequence) } = file;
  const ID = `bitstream_${uuid}`;
  const href = ID + extname(name);
  const facts = { 'dc.title': name, 'dc.description': description, 'dc.format.mimetype': mimeType };
  const stated = {
    ID,
    MIMETYPE: mimeType,
    SIZE: Buffer.byteLength(content ?? ''),
    CHECKSUM: file.checksum ?? hash(content ?? '', 'md5'),
    CHECKSUMTYPE: 'MD5',
    ...(bundle !== 'LOGO' && { SEQ: sequence, ADMID: `amd_${ID}`, GROUPID: `GROUP_${ID}` }),
  };
  return {
    ...file,
    bundle,
    href,
    fptr: tag('fptr', { FILEID: ID }),
    amd:
      bundle === 'LOGO'
        ? ''
        : tag(
            'amdSec',
            { ID: `amd_${ID}` },
            rightsSection(ID, policies),
            techSection(ID, 'BITSTREAM', facts),
          ),
    xml: tag('file', stated, tag('FLocat', { LOCTYPE: 'URL', 'xlink:type': 'simple', 'xlink:href': href })),
  };
}

/** The files of one AIP, by their names. `type` is ITEM, COLLECTION, COMMUNITY or SITE. */
export function aip(object) {
  const { type = 'ITEM', handle, parent, mapped = [], children = [], fields = {}, groups } = object;
  const { bundlePolicies = {}, modified = '2020-03-04T05:06:07', submitter, withdrawn } = object;
  const files = (object.files ?? []).map((file, at) => fileOf(handle, file, at));
  const bundles = [...new Set(files.map(({ bundle }) => bundle))];
  const facts = {
    'dc.creator': submitter,
    'dc.identifier.uri': `hdl:${handle}`,
    'dc.relation.isPartOf': parent && `hdl:${parent}`,
    'dc.relation.isReferencedBy': mapped.map((one) => `hdl:${one}`),
    'dc.rights.accessRights': withdrawn ? 'WITHDRAWN' : undefined,
  };
  const fileGroups = bundles.map((USE, at) =>
    tag(
      'fileGrp',
      { ADMID: USE === 'LOGO' ? undefined : `amd_bundle_${at}`, USE },
      files.filter(({ bundle }) => bundle === USE).map(({ xml }) => xml),
    ),
  );
  const contents = tag(
    'div',
    { DMDID: 'dmdSec_1', ADMID: 'amd_1', TYPE: 'DSpace Object Contents' },
    files.filter(({ primary, bundle }) => primary || bundle === 'LOGO').map(({ fptr }) => fptr),
    files.flatMap(({ bundle, fptr }) =>
      bundle === 'ORIGINAL' ? tag('div', { TYPE: 'DSpace BITSTREAM' }, fptr) : [],
    ),
    children.map(([kind, child]) =>
      tag(
        'div',
        { TYPE: `DSpace ${kind}` },
        pointer('HANDLE', child),
        pointer('URL', `${packageName({ type: kind, handle: child })}.zip`),
      ),
    ),
  );
  const parentLink = () => tag('div', { TYPE: 'AIP Parent Link' }, pointer('HANDLE', parent));
  const mets = tag(
    'mets',
    {
      ID: `DSpace_${type}_${handle.replace('/', '-')}`,
      OBJID: `hdl:${handle}`,
      TYPE: `DSpace ${type}`,
      PROFILE: 'http://www.dspace.org/schema/aip/mets_aip_1_0.xsd',
      xmlns: 'http://www.loc.gov/METS/',
      'xmlns:xlink': 'http://www.w3.org/1999/xlink',
    },
    tag('metsHdr', { LASTMODDATE: type === 'ITEM' ? modified : undefined }),
    section(
      'dmdSec',
      'dmdSec_1',
      'DIM',
      dim(type, type === 'ITEM' ? fields : { ...fields, 'dc.identifier.uri': `hdl:${handle}` }),
    ),
    tag(
      'amdSec',
      { ID: 'amd_1' },
      groups ? rolesSection(groups) : '',
      rightsSection(1, type === 'SITE' ? null : object.policies),
      techSection(1, type, facts),
    ),
    bundles.map((name, at) =>
      name === 'LOGO'
        ? ''
        : tag('amdSec', { ID: `amd_bundle_${at}` }, rightsSection(`bundle_${at}`, bundlePolicies[name])),
    ),
    files.map(({ amd }) => amd),
    files.length > 0 ? tag('fileSec', {}, fileGroups) : '',
    tag('structMap', { LABEL: 'DSpace Object', TYPE: 'LOGICAL' }, contents),
    parent ? tag('structMap', { LABEL: 'Parent', TYPE: 'LOGICAL' }, parentLink()) : '',
  );
  return {
    'mets.xml': `<?xml version="1.0" encoding="utf-8" standalone="no"?>\n${mets}`,
    ...Object.fromEntries(
      files.flatMap(({ href, content }) => (content === undefined ? [] : [[href, content]])),
    ),
  };
}

/** The files of an export, by their paths: a ZIP for each object, or with `unpacked` a folder. */
export async function aipFiles(objects, { unpacked = false } = {}) {
  const all = [];
  for (const object of objects)
    if (unpacked) all.push(...under(packageName(object), aip(object)));
    else all.push([`${packageName(object)}.zip`, await zipOf(aip(object), '')]);
  return Object.fromEntries(all);
}

export const aipFolder = async (objects, options) => folderOf(await aipFiles(objects, options));
