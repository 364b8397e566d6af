import { tag, xmlDocument, type XmlNode } from '@scrinium/metadata';
import {
  bounds,
  type ContentModel,
  type DatastreamRule,
  containerKindOf,
  predicateName,
} from '@scrinium/model';
import { PAIS_NAMESPACE } from './descriptor.js';

type Find = (id: string) => ContentModel;

/** Writes a Collection's model as a collection descriptor, and any other as a transfer object type descriptor. */
export function writeDescriptor(model: ContentModel, find: Find): string {
  return xmlDocument(new DescriptorWriter(find).descriptor(model), `xmlns="${PAIS_NAMESPACE}"`);
}

function occurrence(name: string, occurs: string): XmlNode {
  const { min, max } = bounds(occurs);
  return tag(name, [
    tag('minOccurrence', String(min)),
    max === Infinity ? tag('maxUnknown', '') : tag('maxOccurrence', String(max)),
  ]);
}

function encodings(name: string, list: DatastreamRule['encodings'] = []): XmlNode[] {
  return list
    .map((encoding) => (typeof encoding === 'string' ? { name: encoding } : encoding))
    .map((encoding) =>
      tag(name, [tag('encodingName', encoding.name), tag('encodingDescription', encoding.description ?? '')]),
    );
}

const idOf = (model: ContentModel): string => model.pais?.id ?? model.id;
const filesOf = (model: ContentModel) =>
  Object.entries(model.datastreams).filter(([, { occurs }]) => bounds(occurs).max > 0);

class DescriptorWriter {
  private readonly used = new Set<string>();

  constructor(private readonly find: Find) {}

  descriptor(model: ContentModel): XmlNode {
    const { pais, description } = model;
    const isCollection = containerKindOf(model) === 'lists';
    const prefix = isCollection ? 'collection' : 'transferObjectType';
    const identification = tag('identification', [
      tag('descriptorModelID', isCollection ? 'CCSD0015' : 'CCSD0014'),
      tag('descriptorModelVersion', 'V1.0'),
      tag('descriptorID', idOf(model)),
    ]);
    const about = tag('description', [
      tag(`${prefix}Title`, pais?.title ?? idOf(model)),
      tag(`${prefix}Description`, description || idOf(model)),
      isCollection ? undefined : occurrence(`${prefix}Occurrence`, pais?.occurs ?? '0..*'),
    ]);
    const isDescriptor = isCollection || pais?.kind === 'transferObject';
    const relation = tag('relation', [
      tag('parentCollection', pais?.parent ?? 'none'),
      ...(isDescriptor ? this.associations('association', model) : []),
    ]);
    if (isCollection) return tag('collectionDescriptor', [identification, about, relation]);
    const groups = isDescriptor
      ? this.membersOf(model).map(([member, occurs]) => this.group(member, occurs, [model]))
      : [];
    const own = groups.length > 0 ? groups : [this.group(model, '1', [])];
    return tag('transferObjectTypeDescriptor', [identification, about, relation, ...own]);
  }

  /** Where a rule names several models, none of them is needed by itself. */
  private membersOf(model: ContentModel): [ContentModel, string][] {
    return model.members.flatMap(({ models = ['Asset'], occurs }) =>
      models.map((id): [ContentModel, string] => [
        this.find(id),
        models.length > 1 ? `0..${occurs.replace(/.*\./, '')}` : occurs,
      ]),
    );
  }

  /** A model that can hold itself is expanded only once, so that the recursion ends. */
  private group(model: ContentModel, occurs: string, above: ContentModel[]): XmlNode {
    const isHolder = containerKindOf(model) !== undefined;
    const isPlain = (member: ContentModel) => !containerKindOf(member) && filesOf(member).length === 1;
    const members = this.membersOf(model).filter(([member]) => member !== model && !above.includes(member));
    const structure = model.pais?.structure ?? (isHolder ? 'directory' : 'set');
    return tag('groupType', [
      tag('groupTypeID', this.unique('group', isHolder ? idOf(model) : `${idOf(model)}_files`)),
      tag('groupTypeDescription', model.description || undefined),
      tag('groupTypeStructureName', structure),
      ...encodings('groupTypeEncoded', model.pais?.encodings),
      occurrence('groupTypeOccurrence', occurs),
      ...(isPlain(model) ? [] : this.associations('groupTypeAssociation', model)),
      ...filesOf(model).map(([id, rule]) => {
        const { min, max } = bounds(rule.occurs);
        const files = `${Math.max(min, 1)}..${max === Infinity ? '*' : max}`;
        return this.dataObject(
          model,
          id,
          { ...rule, occurs: files },
          min === 0 ? '0..1' : '1',
          isPlain(model),
        );
      }),
      ...members.flatMap(([member, count]) =>
        isPlain(member)
          ? filesOf(member).map(([id, rule]) => this.dataObject(member, id, rule, count, true))
          : [],
      ),
      ...members.flatMap(([member, count]) =>
        isPlain(member) ? [] : this.group(member, count, [...above, model]),
      ),
    ]);
  }

  private dataObject(
    model: ContentModel,
    id: string,
    rule: DatastreamRule,
    occurs: string,
    isWhole: boolean,
  ): XmlNode {
    // A descriptor has room for one format.
    const formats = rule.formats ?? [];
    const format = formats.length === 1 || model.pais ? formats[0] : undefined;
    const several =
      !format &&
      formats.length > 0 &&
      `One of: ${formats.map(({ mimeType = 'any' }) => mimeType).join(', ')}.`;
    const description = [rule.description ?? (isWhole && model.description), several]
      .filter(Boolean)
      .join(' ');
    const registration = [tag('registrationAuthority', format?.registry), tag('registeredID', format?.id)];
    return tag('dataObjectType', [
      tag('dataObjectTypeID', this.unique('data', isWhole ? idOf(model) : `${idOf(model)}.${id}`)),
      tag('dataObjectTypeDescription', description || undefined),
      occurrence('dataObjectTypeOccurrence', occurs),
      occurrence('dataObjectTypeFileOccurrence', rule.occurs),
      format &&
        tag('dataObjectTypeFormat', [
          tag('mimeType', format.mimeType),
          tag('registrationInformation', (format.registry ?? format.id) ? registration : undefined),
        ]),
      ...encodings('dataObjectTypeEncoded', rule.encodings),
      ...(isWhole ? this.associations('dataObjectTypeAssociation', model) : []),
    ]);
  }

  private associations(name: string, model: ContentModel): XmlNode[] {
    return model.relations.map(({ predicate, target = 'DigitalObject', description, pais }) =>
      tag(name, [
        tag('targetID', pais?.target ?? idOf(this.find(target))),
        tag('relationDescription', [
          tag('relationType', pais?.type ?? predicateName(predicate)),
          tag('relationTextualDescription', description),
        ]),
      ]),
    );
  }

  /** Makes an id unique: a model can appear twice in a descriptor, but an id cannot. */
  private unique(kind: string, wanted: string): string {
    let id = wanted;
    for (let number = 2; this.used.has(`${kind} ${id}`); number++) id = `${wanted}_${number}`;
    this.used.add(`${kind} ${id}`);
    return id;
  }
}
