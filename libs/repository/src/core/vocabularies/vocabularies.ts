import { join } from 'node:path';
import { VOCABULARY_FORMATS } from '@scrinium/exchange';
import {
  type Account,
  because,
  coarTypeConcepts,
  coarVersionConcepts,
  type Concept,
  ConceptIndex,
  conceptNamed,
  type Field,
  type FieldValue,
  findDatastream,
  KeyedMutex,
  labelFrom,
  languageConcepts,
  licenceConcepts,
  licenceUrlOf,
  quoted,
  recordLanguageOf,
  roleConcepts,
  ScriniumError,
  type StoredObject,
  type VocabularyTerm,
} from '@scrinium/model';
import { contentOf } from '@scrinium/ocfl';
import { z } from 'zod';
import { PACKAGE_ROOT } from '../../platform/package-root.js';
import { parseInThread } from '../../platform/parse-in-thread.js';
import { demandAdmin } from '../accounts/directory.js';
import type { ContentModels } from '../models/content-models.js';
import { completed } from './complete.js';
import { type ConfigurationObjects, datastreamOf } from './configuration-objects.js';
import type { ParsedVocabulary, VocabularyJob } from './vocabulary-thread.js';

const THREAD = join(PACKAGE_ROOT, 'dist/libs/repository/src/core/vocabularies/vocabulary-thread.js');

const SHIPPED = new Map([
  ['coar-types', { label: 'COAR Resource Types', concepts: coarTypeConcepts }],
  ['coar-versions', { label: 'COAR Version Types', concepts: coarVersionConcepts }],
  ['languages', { label: 'ISO 639-2', concepts: languageConcepts }],
  ['licences', { label: 'Creative Commons, RightsStatements.org', concepts: licenceConcepts }],
  ['roles', { label: 'MARC Relators', concepts: roleConcepts }],
]);

const summarySchema = z.object({ terms: z.int(), languages: z.array(z.string()) });

export const vocabularySchema = summarySchema
  .extend({
    id: z.string(),
    label: z.string(),
    shipped: z.boolean(),
    fields: z.array(z.string()).describe('The ids of the fields that name it.'),
    pid: z.string().optional().describe('The object that holds it. Admins can read its datastream SOURCE.'),
    lastModified: z.string().optional(),
  })
  .meta({ id: 'Vocabulary' });
export type Vocabulary = z.infer<typeof vocabularySchema>;

export interface TermQuery {
  q?: string | undefined;
  code?: string | undefined;
  iri?: string | undefined;
  language?: string | undefined;
  limit: number;
}

/** The lists that fields take their terms from: the shipped ones, those that an admin loads, and a field's own. */
export class Vocabularies {
  /** By id. The digest tells when another machine has replaced one. */
  private readonly loaded = new Map<string, { digest: string | undefined; index: Promise<ConceptIndex> }>();
  /** By the list that each is made of. */
  private readonly fixed = new WeakMap<object, Promise<ConceptIndex>>();
  private readonly parsing = new KeyedMutex();

  constructor(
    private readonly objects: ConfigurationObjects,
    private readonly models: ContentModels,
  ) {}

  /** `missing` are those that fields name, and that nobody has loaded. */
  async list(): Promise<{ items: Vocabulary[]; missing: Pick<Vocabulary, 'id' | 'fields'>[] }> {
    const ids = [...SHIPPED.keys(), ...(await this.objects.all()).map((one) => this.objects.idOf(one))];
    const named = new Set(this.allFields().flatMap(({ vocabulary }) => vocabulary ?? []));
    return {
      items: await Promise.all(ids.map((id) => this.read(id))),
      missing: [...named].filter((id) => !ids.includes(id)).map((id) => ({ id, fields: this.fieldsOf(id) })),
    };
  }

  async read(id: string): Promise<Vocabulary> {
    const fields = this.fieldsOf(id);
    const shipped = SHIPPED.get(id);
    if (shipped) {
      const terms = shipped.concepts().length;
      return { id, label: shipped.label, shipped: true, fields, terms, languages: ['deu', 'eng'] };
    }
    const object = await this.found(id);
    const { pid, label, lastModified } = object.record;
    const summary = summarySchema.parse(JSON.parse(String(await this.objects.read(object, 'SUMMARY'))));
    return { id, label, shipped: false, fields, ...summary, pid, lastModified };
  }

  /** Faces call it before they take in the file. */
  check(caller: Account, id: string): void {
    demandAdmin(caller, 'change vocabularies');
    this.objects.checkId(id);
    if (!SHIPPED.has(id)) return;
    const message = `The vocabulary ${id} is shipped. Load yours under another id, and name that in the field.`;
    throw new ScriniumError('conflict', message, because('vocabulary-shipped', { id }));
  }

  /** Loads or replaces one. `language` is that of the main labels, and of any that state none. */
  async put(
    caller: Account,
    id: string,
    source: Buffer,
    { label, language }: { label?: string | undefined; language?: string | undefined },
  ): Promise<Vocabulary> {
    this.check(caller, id);
    const job: VocabularyJob = { bytes: source, language };
    const { format, title, terms, languages, lines, digests } = await this.parsing.run([''], () =>
      parseInThread<ParsedVocabulary>(THREAD, job),
    );
    const { mimeType, extension } = VOCABULARY_FORMATS[format];
    const summary = Buffer.from(JSON.stringify({ terms, languages }));
    const name = label ?? (await this.objects.find(id))?.record.label ?? labelFrom(title ?? id);
    await this.objects.put(caller, id, name, [
      {
        ...datastreamOf('SOURCE', mimeType, { digest: digests.source, source }),
        filename: `${id}.${extension}`,
      },
      datastreamOf('TERMS', 'application/x-ndjson', {
        digest: digests.lines,
        source: Buffer.from(lines.buffer),
      }),
      datastreamOf('SUMMARY', 'application/json', { ...contentOf(summary), source: summary }),
    ]);
    await this.indexOf(id);
    return this.read(id);
  }

  /** Records keep the labels and IRIs that they have. */
  async remove(caller: Account, id: string): Promise<void> {
    this.check(caller, id);
    await this.found(id);
    await this.objects.remove(caller, id);
    this.loaded.delete(id);
  }

  async terms(id: string, { q = '', code, iri, language: tag, limit }: TermQuery): Promise<VocabularyTerm[]> {
    const index = await this.indexOf(id);
    if (!index) throw notFound(id);
    const language = tag && recordLanguageOf(tag);
    const name = code ?? iri;
    if (name === undefined) return (await index.search(q, language, limit)).map(({ term }) => term);
    const known = (id === 'licences' && licenceUrlOf(name)) || name;
    const concept =
      index.withIri(known) ?? (code === undefined ? undefined : (await index.named(known))?.concept);
    return concept ? [index.termOf(concept, language)] : [];
  }

  /** A field's own terms, or else its vocabulary. Undefined if it has none, or that is not loaded. */
  async indexFor({ terms, vocabulary }: Field): Promise<ConceptIndex | undefined> {
    if (!terms) return vocabulary === undefined ? undefined : this.indexOf(vocabulary);
    return this.fixedIndex(terms, () => {
      // Terms that narrow a shipped list, such as a few licences, keep its codes.
      const shipped = SHIPPED.get(vocabulary ?? '')?.concepts() ?? [];
      return terms.map(({ label, iri }) => {
        const labels = Object.entries(label).map(([tag, text]) => ({
          text,
          language: recordLanguageOf(tag),
        }));
        const known = shipped.find((one) => iri && one.iri === iri);
        return { labels, iri, code: (known ?? conceptNamed(shipped, labels[0]?.text ?? '')?.concept)?.code };
      });
    });
  }

  /** Gives a label its IRI and translations, an IRI its label, and a name its code. What is unknown or ambiguous stays. */
  async complete(field: Field, value: FieldValue): Promise<FieldValue> {
    const index = await this.indexFor(field);
    return index ? completed(field, value, index) : value;
  }

  private async indexOf(id: string): Promise<ConceptIndex | undefined> {
    const shipped = SHIPPED.get(id);
    if (shipped) return this.fixedIndex(shipped, shipped.concepts);
    const object = await this.objects.find(id);
    if (!object) {
      this.loaded.delete(id);
      return undefined;
    }
    const digest = findDatastream(object.record, 'TERMS')?.digest;
    const known = this.loaded.get(id);
    if (known && known.digest === digest) return known.index;
    const index = this.objects.read(object, 'TERMS').then((bytes) => ConceptIndex.of(linesOf(bytes)));
    this.loaded.set(id, { digest, index });
    index.catch(() => this.loaded.delete(id));
    return index;
  }

  private fixedIndex(list: object, concepts: () => Concept[]): Promise<ConceptIndex> {
    const index = this.fixed.get(list) ?? ConceptIndex.of(concepts().map((one) => JSON.stringify(one)));
    this.fixed.set(list, index);
    return index;
  }

  private async found(id: string): Promise<StoredObject> {
    const object = await this.objects.find(id);
    if (!object) throw notFound(id);
    return object;
  }

  private allFields(): Field[] {
    return this.models.all().flatMap(({ fields }) => fields);
  }

  private fieldsOf(vocabulary: string): string[] {
    return [
      ...new Set(this.allFields().flatMap((field) => (field.vocabulary === vocabulary ? field.id : []))),
    ];
  }
}

const notFound = (id: string) => new ScriniumError('not-found', `There is no vocabulary ${quoted(id)}.`);

function* linesOf(bytes: Buffer): Generator<string> {
  for (let from = 0, end; (end = bytes.indexOf('\n', from)) !== -1; from = end + 1)
    yield bytes.toString('utf8', from, end);
}
