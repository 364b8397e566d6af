import { isUtf8 } from 'node:buffer';
import type { Catalog } from '@scrinium/catalog';
import { isLastingFailure } from '@scrinium/media';
import { readAnnotations } from '@scrinium/metadata';
import { codeOf, isOutage, ScriniumError, type StoredObject, traceOf } from '@scrinium/model';
import type { Log } from '../platform/log.js';
import type { Purges } from '../core/objects/purges.js';
import { type Loader, namingDamage, STORED_LIMITS } from '../core/archive/loader.js';
import type { Derivatives } from './derivatives.js';
import { searchSourcesOf, type Source, textSourceKey } from '../core/archive/source.js';
import type { Texts } from './texts.js';

const PASSAGE = 4000;
/** Passages overlap, so that a phrase across the cut is found. */
const OVERLAP = 200;
const BATCH = 10;
const MAX_CHARACTERS = 20_000_000;
const SMALL_BYTES = 1_000_000;

/** Makes an object's text searchable. */
export class TextIndexer {
  constructor(
    private readonly catalog: Catalog,
    private readonly loader: Loader,
    private readonly derivatives: Derivatives,
    private readonly texts: Texts,
    private readonly purges: Purges,
    private readonly log: Log,
  ) {}

  /** The task: removes the object's old text, and indexes its present one. */
  async index(pid: string, signal?: AbortSignal): Promise<void> {
    await this.catalog.content.removeHidden(pid, signal);
    const object = await this.catalog.objects.findUncached(pid);
    const key = object ? textSourceKey(object) : null;
    if (!object || key === null || !(await this.catalog.content.lacks(pid, key))) return;
    await this.catalog.content
      .fill(pid, key, batchesOf(this.textOf(object), signal))
      .catch(async (thrown: unknown) => {
        const error = await this.purges.explain(thrown);
        if (codeOf(error) !== 'gone') throw error;
      });
  }

  /** For a rebuild without a server, so that search is whole when it ends. What fails stays queued for the server. */
  async indexAll(progress: (done: number) => void): Promise<void> {
    let done = 0;
    for await (const object of this.catalog.objects.all()) {
      const { pid } = object.record;
      if (textSourceKey(object) !== null)
        await this.index(pid).catch((error: unknown) => {
          if (isOutage(error)) throw error;
          this.log(`The text of ${pid} could not be indexed: ${traceOf(error)}`);
        });
      progress(++done);
    }
  }

  private async *textOf(object: StoredObject): AsyncGenerator<string> {
    for (const sources of searchSourcesOf(object)) {
      try {
        const [first] = sources;
        const isAnnotations = first?.id === 'ANNOTATIONS';
        const plain = first && !isAnnotations && (await this.plainText(first));
        if (isAnnotations) yield* this.annotationTexts(first);
        else if (plain) yield plain;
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

  private async *annotationTexts({ pid, id, path, digest }: Source): AsyncGenerator<string> {
    const bytes = await namingDamage(pid, this.loader.root.readChecked(path, digest, id));
    // An import can bring a datastream of this name that holds something else.
    const read = await readAnnotations(bytes, STORED_LIMITS).catch((error: unknown) => {
      if (!(error instanceof ScriniumError)) throw error;
    });
    for (const { title, category, text } of read?.annotations ?? [])
      yield `${[title, category, text].filter(Boolean).join(' · ')}\n`;
  }

  /** A small file in UTF-8 needs no decoder. */
  private async plainText({ pid, id, kind, size, path, digest }: Source): Promise<string | undefined> {
    if (kind !== 'text' || size > SMALL_BYTES) return undefined;
    const bytes = await namingDamage(pid, this.loader.root.readChecked(path, digest, id));
    return isUtf8(bytes) && !bytes.includes(0) ? bytes.toString() : undefined;
  }
}

async function* batchesOf(text: AsyncIterable<string>, signal?: AbortSignal): AsyncGenerator<string[]> {
  const passages: string[] = [];
  let rest = '';
  let length = 0;
  for await (const chunk of text) {
    rest += chunk;
    while (rest.length > PASSAGE) {
      signal?.throwIfAborted();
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
