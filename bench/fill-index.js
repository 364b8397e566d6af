import { join } from 'node:path';
import { Catalog } from '../dist/libs/catalog/src/index.js';
import { StorageRoot } from '../dist/libs/ocfl/src/index.js';
import { withHistory } from '../dist/libs/repository/src/core/archive/chronicle.js';
import { Loader } from '../dist/libs/repository/src/core/archive/loader.js';
import { ContentModels } from '../dist/libs/repository/src/core/models/content-models.js';
import { objectFiles } from './bare-objects.js';

export const COMMON_WORD = 'harbour';
const AT_ONCE = 500;
const LANGUAGES = ['deu', 'eng', 'fra', 'ita', 'dan'];

/** Each title has a word that ten objects share, and every second one the common word. There are 50 years and 5 languages. */
function objectOf(number, size) {
  const title = `Item ${number} of series${number % (size / 10)}x${number % 2 === 0 ? `, ${COMMON_WORD}` : ''}`;
  const more = {
    'dcterms:issued': [`${1900 + (Math.floor(number / 2) % 50)}`],
    'dcterms:language': [LANGUAGES[number % LANGUAGES.length]],
  };
  return objectFiles(number, title, `File ${number}`, more, { pid: `bulk:${number}` });
}

/** Indexes objects as a rebuild does, but from memory, so that no disk need hold their archive. */
export async function fillIndex(data, size) {
  const catalog = await Catalog.open(join(data, 'index.sqlite'));
  const models = await ContentModels.load(undefined);
  let object;
  const storage = {
    read: async (path) => object.files.get(path.slice(object.folder.length + 1)),
    list: async () => [],
  };
  const loader = new Loader(new StorageRoot(storage), (record) => models.of(record));
  const entries = [];
  for (let number = 1; number <= size; number++) {
    object = objectOf(number, size);
    const inventory = await loader.root.inventoryAt(object.folder);
    entries.push(await withHistory(loader, inventory, await loader.entry(inventory)));
    if (entries.length === AT_ONCE || number === size) await catalog.update(entries.splice(0));
    if (number % 100_000 === 0) console.log(`${number} objects indexed`);
  }
  await catalog.close();
}
