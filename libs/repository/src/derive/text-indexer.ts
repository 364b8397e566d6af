import { isUtf8 } from 'node:buffer';
import type { Catalog } from '@scrinium/catalog';
import type { StoredObject } from '@scrinium/model';
import { type Loader, namingDamage } from '../core/archive/loader.js';
import { type Derivatives, isLastingFailure } from './derivatives.js';
import { searchSourcesOf, type Source, textSourceKey } from '../core/archive/source.js';
import type { Texts } from './texts.js';

const PASSAGE = 4000;
/** Passages overlap, so that a phrase across the cut is found. */
const OVERLAP = 200;
const BATCH = 25;
const MAX_CHARACTERS = 20_000_000;
const SMALL_BYTES = 1_000_000;

/** Makes an object's text searchable. */
export class TextIndexer {
  constructor(
    private readonly catalog: Catalog,
    private readonly loader: Loader,
    private readonly derivatives: Derivatives,
    private readonly texts: Texts,
  ) {}

  async index(object: StoredObject): Promise<void> {
    const { pid } = object.record;
    const key = textSourceKey(object);
    if (key === null || !(await this.catalog.content.lacks(pid, key))) return;
    await this.catalog.content.fill(pid, key, batchesOf(this.textOf(object)));
  }

  private async *textOf(object: StoredObject): AsyncGenerator<string> {
    for (const sources of searchSourcesOf(object)) {
      try {
        const plain = sources[0] && (await this.plainText(sources[0]));
        if (plain) yield plain;
        else {
          const text = await this.derivatives.get(this.texts.recipe(await this.texts.firstWithText(sources)));
          const body = await text.open();
          yield* Buffer.isBuffer(body)
            ? [body.toString()]
            : (body.setEncoding('utf8') as AsyncIterable<string>);
        }
      } catch (error) {
        if (!isLastingFailure(error)) throw error;
      }
      yield '\n';
    }
  }

  /** A small file in UTF-8 needs no decoder. */
  private async plainText({ pid, id, kind, size, path, digest }: Source): Promise<string | undefined> {
    if (kind !== 'text' || size > SMALL_BYTES) return undefined;
    const bytes = await namingDamage(pid, this.loader.root.readChecked(path, digest, id));
    return isUtf8(bytes) && !bytes.includes(0) ? bytes.toString() : undefined;
  }
}

async function* batchesOf(text: AsyncIterable<string>): AsyncGenerator<string[]> {
  const passages: string[] = [];
  let rest = '';
  let length = 0;
  for await (const chunk of text) {
    rest += chunk;
    while (rest.length > PASSAGE) {
      const end = boundaryBefore(rest, PASSAGE);
      if (passages.push(rest.slice(0, end)) === BATCH) yield passages.splice(0);
      rest = rest.slice(boundaryBefore(rest, end - OVERLAP));
    }
    if ((length += chunk.length) > MAX_CHARACTERS) break;
  }
  yield rest.trim() ? [...passages, rest] : passages;
}

/** A space shortly before `at`, or else a place that splits no character. */
function boundaryBefore(text: string, at: number): number {
  const space = text.slice(at - OVERLAP, at).search(/\s\S*$/);
  if (space !== -1) return at - OVERLAP + space;
  return /[\uDC00-\uDFFF]/.test(text.charAt(at)) ? at - 1 : at;
}
