// PHAIDRA's API sends and takes the XML of older records as JSON trees.
import { parseWith } from '@scrinium/model';
import { z } from 'zod';
import { under } from './record-values.js';
import { tag, xmlDocument, type XmlNode } from './xml-writer.js';
import type { XmlElement } from './xml.js';

const MODS = 'http://www.loc.gov/mods/v3';
const UWMETADATA = 'http://phaidra.univie.ac.at/XML/metadata/V1.0';
const KML = 'http://www.opengis.net/kml/2.2';

const value = z.union([z.string(), z.number(), z.boolean()]).transform(String).nullish();
const xmlname = z.string().regex(/^[A-Za-z_][\w.-]*$/, 'must be an XML name');
const nodeSchema = z.object({
  xmlname,
  xmlns: z.string().nullish(),
  ui_value: value,
  value,
  value_lang: value,
  datatype: value,
  data_order: value,
  attributes: z.array(z.object({ xmlname, ui_value: value })).nullish(),
  get children() {
    return z.array(nodeSchema).nullish();
  },
});
type TreeNode = z.infer<typeof nodeSchema>;

function attributesOf({ attributes }: TreeNode, names: Record<string, string>): Record<string, string> {
  return Object.fromEntries(
    (attributes ?? []).flatMap(({ xmlname: name, ui_value: text }) =>
      text ? [[Object.hasOwn(names, name) ? (names[name] ?? name) : name, text]] : [],
    ),
  );
}

/** Drops empty nodes, because PHAIDRA's forms send all their empty fields too. */
function elementOf(
  node: TreeNode,
  text: string,
  attributes: (node: TreeNode) => Record<string, string>,
  textOf: (node: TreeNode) => string,
): XmlNode[] {
  const children = (node.children ?? []).flatMap((child) =>
    elementOf(child, textOf(child), attributes, textOf),
  );
  return children.length > 0 || text
    ? [tag(node.xmlname, children.length > 0 ? children : text, attributes(node))]
    : [];
}

function documentOf(
  root: string,
  namespace: string,
  json: unknown,
  attributes: (node: TreeNode) => Record<string, string>,
  textOf: (node: TreeNode) => string,
): string {
  const nodes = parseWith(z.array(nodeSchema), json, root, 'invalid-datastream');
  return xmlDocument(
    tag(
      root,
      nodes.flatMap((node) => elementOf(node, textOf(node), attributes, textOf)),
    ),
    `xmlns="${namespace}"`,
  );
}

function modsXml(json: unknown): string {
  return documentOf(
    'mods',
    MODS,
    json,
    (node) => attributesOf(node, { lang: 'xml:lang' }),
    (node) => node.value || (node.ui_value ?? ''),
  );
}

function uwmetadataXml(json: unknown): string {
  const attributes = (node: TreeNode) => ({
    ...(node.xmlns && { xmlns: node.xmlns }),
    ...(node.value_lang && { language: node.value_lang }),
    ...(node.data_order && { seq: node.data_order }),
    ...attributesOf(node, { lang: 'language', data_order: 'seq' }),
  });
  // A term of a vocabulary is stored as its number.
  const textOf = ({ ui_value: text }: TreeNode) =>
    /^http:\/\/phaidra\.univie\.ac\.at\/XML\/metadata\/\S+\/(?:voc_\w+\/|cls_(?:\d+\/)?)(\w+)$/.exec(
      text ?? '',
    )?.[1] ??
    text ??
    '';
  return documentOf('uwmetadata', UWMETADATA, json, attributes, textOf);
}

function treeOf({ children }: XmlElement, names: Record<string, string> = {}): object[] {
  return children.map((child) => ({
    xmlname: child.name,
    xmlns: child.namespace,
    ...(child.children.length > 0 ? { children: treeOf(child, names) } : { ui_value: child.text.trim() }),
    attributes: [...child.attributes].map(([name, text]) => ({
      xmlname: Object.hasOwn(names, name) ? names[name] : name,
      ui_value: text,
    })),
  }));
}

function geoXml(json: unknown): string {
  const path = (from: unknown, ...keys: string[]) =>
    keys.reduce<unknown[]>((nodes, key) => under(nodes, key), [from]);
  const words = (from: unknown, key: string) => under(from, key).map(String).join(' ') || undefined;
  const shape = (places: unknown[], ...names: string[]) =>
    places.length === 0
      ? undefined
      : names.reduceRight(
          (inner, name) => tag(name, [inner]),
          tag(
            'coordinates',
            places.map((one) => `${words(one, 'longitude') ?? 0},${words(one, 'latitude') ?? 0},0`).join(' '),
          ),
        );
  const marks = path(json, 'kml', 'document', 'placemark').map((mark) =>
    tag('Placemark', [
      tag('name', words(mark, 'name')),
      tag('description', words(mark, 'description')),
      shape(path(mark, 'point', 'coordinates'), 'Point'),
      shape(
        path(mark, 'polygon', 'outerboundaryis', 'linearring', 'coordinates'),
        'Polygon',
        'outerBoundaryIs',
        'LinearRing',
      ),
    ]),
  );
  return xmlDocument(tag('kml', [tag('Document', marks)]), `xmlns="${KML}"`);
}

function geoTree({ name, text, children }: XmlElement): unknown {
  if (name === 'Document') return { placemark: children.map(geoTree) };
  if (name === 'coordinates') {
    const places = text
      .trim()
      .split(/\s+/)
      .map((place) => place.split(','))
      .map(([longitude, latitude]) => ({ longitude, latitude }));
    return places.length === 1 ? places[0] : places;
  }
  return children.length === 0
    ? text
    : Object.fromEntries(children.map((child) => [child.name.toLowerCase(), geoTree(child)]));
}

/** The conversions from tree to XML, by the key that each record has in PHAIDRA's `metadata`. */
export const PHAIDRA_TREES = {
  mods: { id: 'MODS', write: modsXml, read: (root: XmlElement) => treeOf(root) },
  uwmetadata: {
    id: 'UWMETADATA',
    write: uwmetadataXml,
    read: (root: XmlElement) => treeOf(root, { language: 'lang', seq: 'data_order' }),
  },
  geo: { id: 'GEO', write: geoXml, read: (root: XmlElement) => ({ kml: geoTree(root) }) },
};
