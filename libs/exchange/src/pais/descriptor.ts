import { parseXml, type XmlElement } from '@scrinium/metadata';
import { type PaisFacts, quoted, ScriniumError } from '@scrinium/model';

export const PAIS_NAMESPACE = 'urn:ccsds:schema:pais:1';
const LIMITS = { metadataBytes: 16 * 1024 * 1024, metadataDepth: 64 };

export interface Association {
  target: string;
  type: string;
  description: string | undefined;
}

/** A descriptor, or a group type or Data Object Type inside one. */
export interface PaisType extends PaisFacts {
  file: string;
  description: string | undefined;
  occurs: string;
  associations: Association[];
  children: PaisType[];
  files?: string;
  format?: { mimeType: string | undefined; registry: string | undefined; id: string | undefined };
}

const all = (parent: XmlElement | undefined, name: string): XmlElement[] =>
  parent?.children.filter((child) => child.name === name) ?? [];
const one = (parent: XmlElement | undefined, name: string): XmlElement | undefined => all(parent, name)[0];
const textOf = (parent: XmlElement | undefined, name: string): string | undefined =>
  one(parent, name)?.text.replace(/\s+/g, ' ').trim() || undefined;

/** Parses a descriptor, even one without the namespace. Undefined for SIP constraints, which describe no objects. */
export function parseDescriptor(file: string, bytes: Buffer): PaisType | undefined {
  const root = parseXml(bytes, file, LIMITS);
  return root.name === 'sipConstraints' ? undefined : new DescriptorReader(file, root).read();
}

class DescriptorReader {
  private descriptor = '';

  constructor(
    private readonly file: string,
    private readonly root: XmlElement,
  ) {}

  read(): PaisType {
    const { root } = this;
    const isCollection = root.name === 'collectionDescriptor';
    if (!isCollection && root.name !== 'transferObjectTypeDescriptor')
      throw this.fault(
        `its root is <${root.name}>, not <transferObjectTypeDescriptor> or <collectionDescriptor>`,
      );
    this.descriptor = this.required(one(root, 'identification'), 'descriptorID');
    const about = one(root, 'description');
    const relation = one(root, 'relation');
    const prefix = isCollection ? 'collection' : 'transferObjectType';
    const parent = textOf(relation, 'parentCollection');
    const children = all(root, 'groupType').map((group) => this.group(group));
    if (!isCollection && children.length === 0) throw this.fault('it has no <groupType>');
    return {
      ...this.common(isCollection ? 'collection' : 'transferObject', this.descriptor, about, prefix),
      title: textOf(about, `${prefix}Title`),
      parent: parent?.toLowerCase() === 'none' ? undefined : parent,
      occurs: this.occurrence(one(about, `${prefix}Occurrence`), this.descriptor) ?? '0..*',
      associations: this.associations(all(relation, 'association')),
      children,
    };
  }

  private group(element: XmlElement): PaisType {
    return {
      ...this.common('group', this.required(element, 'groupTypeID'), element, 'groupType'),
      structure: textOf(element, 'groupTypeStructureName')?.toLowerCase(),
      children: [
        ...all(element, 'dataObjectType').map((child) => this.dataObject(child)),
        ...all(element, 'groupType').map((child) => this.group(child)),
      ],
    };
  }

  private dataObject(element: XmlElement): PaisType {
    const id = this.required(element, 'dataObjectTypeID');
    const format = one(element, 'dataObjectTypeFormat');
    const registration = one(format, 'registrationInformation');
    return {
      ...this.common('dataObject', id, element, 'dataObjectType'),
      files: this.occurrence(one(element, 'dataObjectTypeFileOccurrence'), id) ?? '1',
      format: {
        mimeType: textOf(format, 'mimeType'),
        registry: textOf(registration, 'registrationAuthority'),
        id: textOf(registration, 'registeredID'),
      },
    };
  }

  private common(
    kind: PaisType['kind'],
    id: string,
    element: XmlElement | undefined,
    prefix: string,
  ): PaisType {
    const encodings = all(element, `${prefix}Encoded`).map((encoding) => ({
      name: this.required(encoding, 'encodingName'),
      description: textOf(encoding, 'encodingDescription'),
    }));
    return {
      kind,
      id,
      descriptor: this.descriptor,
      file: this.file,
      description: textOf(element, `${prefix}Description`),
      occurs: this.occurrence(one(element, `${prefix}Occurrence`), id) ?? '1',
      encodings: encodings.length > 0 ? encodings : undefined,
      associations: this.associations(all(element, `${prefix}Association`)),
      children: [],
    };
  }

  private associations(elements: XmlElement[]): Association[] {
    return elements.flatMap((element) =>
      all(element, 'relationDescription').map((relation) => ({
        target: this.required(element, 'targetID'),
        type: this.required(relation, 'relationType'),
        description: textOf(relation, 'relationTextualDescription'),
      })),
    );
  }

  private occurrence(element: XmlElement | undefined, id: string): string | undefined {
    if (!element) return undefined;
    const [min = '', max = one(element, 'maxUnknown') ? '*' : ''] = ['min', 'max'].map((end) =>
      textOf(element, `${end}Occurrence`),
    );
    if (!/^\d{1,9} (\d{1,9}|\*)$/.test(`${min} ${max}`) || Number(min) > Number(max))
      throw this.fault(
        `<${element.name}> of ${quoted(id)} needs a minimum, and a maximum that is no lower or unknown`,
      );
    return min === max ? min : `${min}..${max}`;
  }

  private required(parent: XmlElement | undefined, name: string): string {
    const text = textOf(parent, name);
    if (text === undefined) throw this.fault(`<${name}> is missing or empty`);
    return text;
  }

  private fault(reason: string): ScriniumError {
    return new ScriniumError('invalid-request', `${this.file} is not a usable PAIS descriptor: ${reason}.`);
  }
}
