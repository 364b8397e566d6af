import { createHash } from 'node:crypto';
import {
  canonicalMediaType,
  type DatastreamRule,
  type ModelDefinition,
  type PaisFacts,
  quoted,
  type RelationRule,
  ScriniumError,
} from '@scrinium/model';
import { parseDescriptor, type PaisType } from './descriptor.js';

export const ASSOCIATIONS = 'info:scrinium/pais#';

export interface DescriptorImport {
  files: { name: string; bytes: Buffer }[];
  /** The existing models. Those that came from the same descriptors are replaced. */
  existing: ModelDefinition[];
  /** The prefix of each model's id, which sets this project apart from others. */
  prefix: string;
  isIdentifiable(mimeType: string): Promise<boolean>;
}

export interface ImportedModels {
  models: ModelDefinition[];
  /** Models from an earlier import of these descriptors that they no longer define. */
  outdated: string[];
  notes: string[];
}

const withDescendants = (type: PaisType): PaisType[] => [type, ...type.children.flatMap(withDescendants)];

/** Descriptors and group types become holders, and Data Object Types their members. */
export async function importDescriptors(job: DescriptorImport): Promise<ImportedModels> {
  const notes: string[] = [];
  const descriptors = job.files.flatMap(({ name, bytes }) => {
    const descriptor = parseDescriptor(name, bytes);
    if (!descriptor) notes.push(`${name} holds SIP constraints, which are not imported.`);
    return descriptor ?? [];
  });
  const project = job.existing.filter(({ pais }) => pais && (pais.project ?? '') === job.prefix);
  const replaced = project.filter(({ pais }) => descriptors.some(({ id }) => id === pais?.descriptor));
  const others = project.filter((model) => !replaced.includes(model));
  const types = descriptors.flatMap(withDescendants);
  checkUniqueness(types, others);

  const taken = job.existing.filter((model) => !replaced.includes(model)).map(({ id }) => id);
  const ids = modelIds(types, job.prefix, ['ContentModel', ...taken]);
  const known = [
    ...types.map((type) => ({ id: ids.get(type) ?? '', pais: type })),
    ...others.flatMap(({ id, pais }) => (pais ? { id, pais } : [])),
  ];
  const models: ModelDefinition[] = [];
  for (const type of types) {
    const { kind, id, descriptor, title, parent, structure, encodings, occurs } = type;
    const held =
      kind === 'collection'
        ? known.filter(({ pais }) => pais.parent === id)
        : known.filter(({ pais }) => type.children.some((child) => child === pais));
    const isData = kind === 'dataObject';
    const isPacked = kind === 'group' && encodings !== undefined;
    if (isPacked)
      notes.push(`${id} is an encoded group: it is kept as one file, and what it holds is not checked.`);
    models.push({
      id: ids.get(type) ?? '',
      extends: isData ? 'DigitalObject' : kind === 'collection' ? 'Collection' : 'Container',
      description: type.description ?? title,
      pais: {
        kind,
        id,
        descriptor,
        project: job.prefix || undefined,
        title,
        parent,
        structure,
        occurs,
        encodings: isData ? undefined : encodings,
      },
      datastreams: isData ? { OCTETS: await fileRule(type, job, notes) } : undefined,
      members: isPacked
        ? undefined
        : orNone(held.map((member) => ({ models: [member.id], occurs: member.pais.occurs ?? '0..*' }))),
      relations: orNone(relationRules(type, known, notes)),
    });
  }
  return {
    models,
    notes,
    outdated: replaced.map(({ id }) => id).filter((id) => !models.some((one) => one.id === id)),
  };
}

const orNone = <T>(list: T[]): T[] | undefined => (list.length > 0 ? list : undefined);

/** Group ids need only differ within their descriptor. */
function checkUniqueness(types: PaisType[], others: ModelDefinition[]): void {
  const keyOf = ({ kind, id, descriptor }: PaisFacts) =>
    kind === 'group'
      ? `The group type id ${quoted(id)} of ${quoted(descriptor)}`
      : `The ${kind === 'dataObject' ? 'Data Object Type' : 'descriptor'} id ${quoted(id)}`;
  const places = new Map<string, string>(
    others.flatMap(({ id, pais }) => (pais ? [[keyOf(pais), `the model ${id}`] as const] : [])),
  );
  const faults: string[] = [];
  for (const type of types) {
    const earlier = places.get(keyOf(type));
    if (earlier) faults.push(`${keyOf(type)} is used in ${earlier} and again in ${type.file}.`);
    else places.set(keyOf(type), type.file);
  }
  if (faults.length > 0)
    throw new ScriniumError('conflict', `Ids must be unique across the project. ${faults.join(' ')}`);
}

const slug = (text: string): string =>
  text
    .normalize('NFD')
    .replace(/\p{M}/gu, '')
    .replace(/[^\w.-]+/g, '_');

/** An id that would be too long, or another model's, ends in a hash of what it stands for. */
function modelIds(types: PaisType[], prefix: string, existing: string[]): Map<PaisType, string> {
  // File names may not tell letter case apart.
  const taken = new Set(existing.map((id) => id.toLowerCase()));
  return new Map(
    types.map((type) => {
      const parts = [prefix, type.kind === 'group' ? type.descriptor : '', type.id].filter(Boolean);
      let id = slug(parts.join('.')).replace(/^(?![A-Za-z])/, 'T');
      if (id.length > 57 || taken.has(id.toLowerCase()))
        id = `${id.slice(0, 48)}-${createHash('sha1')
          .update(JSON.stringify([type.kind, parts]))
          .digest('hex')
          .slice(0, 8)}`;
      taken.add(id.toLowerCase());
      return [type, id];
    }),
  );
}

async function fileRule(type: PaisType, job: DescriptorImport, notes: string[]): Promise<DatastreamRule> {
  const { mimeType: given = '', registry, id } = type.format ?? {};
  const bare = canonicalMediaType(given);
  const mimeType =
    /^[\w.+-]+\/[\w.+-]+$/.test(bare) && bare !== 'application/octet-stream' ? bare : undefined;
  const formats: DatastreamRule['formats'] = (mimeType ?? registry ?? id) ? [{ mimeType, registry, id }] : [];
  if (mimeType && !(await job.isIdentifiable(mimeType))) {
    const family = mimeType.startsWith('text/') ? 'text/*' : undefined;
    formats.push({ mimeType: family });
    notes.push(`${type.id}: bytes cannot show ${mimeType}, so it takes any ${family ? 'text' : 'format'}.`);
  }
  return { occurs: type.files ?? '1', formats: orNone(formats), encodings: type.encodings };
}

function relationRules(
  from: PaisType,
  known: { id: string; pais: PaisFacts }[],
  notes: string[],
): RelationRule[] {
  return from.associations.map(({ target, type, description }) => {
    const named = known.filter(({ pais }) => pais.id === target);
    const found =
      named.find(({ pais }) => pais.descriptor === from.descriptor) ??
      (named.length === 1 ? named[0] : undefined);
    if (!found)
      notes.push(
        `${from.id} is associated with ${quoted(target)}, which is no one type here, so any object will do.`,
      );
    const predicate = ASSOCIATIONS + slug(type).replace(/^(?![A-Za-z_])/, '_');
    return { predicate, target: found?.id, occurs: '0..*', description, pais: { target, type } };
  });
}
