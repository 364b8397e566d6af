import { mkdir, readdir, readFile, stat, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { importDescriptors, writeDescriptor } from '@scrinium/exchange';
import { isIdentifiable } from '@scrinium/media';
import { type ModelDefinition, ScriniumError } from '@scrinium/model';
import { stringify } from 'yaml';
import { ContentModels } from './content-models.js';

export function descriptorOf(models: ContentModels, id: string): string {
  return writeDescriptor(models.named(id), (other) => models.named(other));
}

/** Writes the models that PAIS descriptors describe into a folder of models. It writes nothing unless all are usable. */
export async function importModels(
  paths: string[],
  folder: string,
  project: string,
): Promise<{ models: ModelDefinition[]; notes: string[] }> {
  const files = [];
  for (const name of new Set((await Promise.all(paths.map(descriptorsAt))).flat()))
    files.push({ name, bytes: await readFile(name) });
  await mkdir(folder, { recursive: true });
  const { files: present } = await ContentModels.load(folder);
  const existing = [...present.values()].map(({ definition }) => definition);
  const { models, outdated, notes } = await importDescriptors({
    files,
    existing,
    prefix: project,
    isIdentifiable,
  });
  if (models.length === 0)
    throw new ScriniumError('invalid-request', `There is no descriptor in ${paths.join(', ')}.`);

  for (const model of models) {
    const path = present.get(model.id)?.path ?? join(folder, `${model.id}.yaml`);
    await writeFile(path, stringify(model), { flag: present.has(model.id) ? 'w' : 'wx' });
  }
  for (const id of outdated)
    notes.push(`${id} is no longer in its descriptor. Its file is kept, as objects may have that model.`);
  return { models, notes };
}

async function descriptorsAt(path: string): Promise<string[]> {
  if (!(await stat(path)).isDirectory()) return [path];
  return (await readdir(path))
    .filter((name) => /^[^.].*\.xml$/i.test(name))
    .sort()
    .map((name) => join(path, name));
}
