import type { Client } from '@scrinium/catalog';
import { facetValueOf, fieldNamed, valuesOf } from '@scrinium/metadata';
import {
  ANY_MODEL,
  type Account,
  type Field,
  type FieldValue,
  fieldValueSchema,
  labelIn,
  orcidIn,
  quoted,
  recordLanguageOf,
  ScriniumError,
  termOf,
} from '@scrinium/model';
import { z } from 'zod';
import type { Access } from '../core/access/access.js';
import type { ContentModels } from '../core/models/content-models.js';
import type { Descriptions } from '../core/objects/descriptions.js';
import type { Authorities } from '../core/vocabularies/authorities.js';
import { agentNamed, valueOfTerm, withPartsOf } from '../core/vocabularies/complete.js';
import type { Candidate } from '../core/vocabularies/reconciliation.js';
import type { Vocabularies } from '../core/vocabularies/vocabularies.js';
import type { Search } from './search.js';

/** An outside service is not asked for less. */
const MIN_AUTHORITY_QUERY = 2;
/** Each costs a look at an object. */
const MAX_FROM_REPOSITORY = 10;

const suggestionSchema = z
  .object({
    value: fieldValueSchema.describe('To store.'),
    label: z.string(),
    hint: z.string().optional(),
    source: z.enum(['vocabulary', 'repository', 'authority']),
  })
  .meta({ id: 'Suggestion' });
type Suggestion = z.infer<typeof suggestionSchema>;

export const suggestionsSchema = z.object({
  items: z.array(suggestionSchema),
  unavailable: z
    .array(z.object({ id: z.string(), label: z.string(), reason: z.enum(['slow', 'down', 'busy']) }))
    .describe('The authorities that gave no answer.'),
});

export interface SuggestionQuery {
  q: string;
  model?: string | undefined;
  language?: string | undefined;
  source: 'local' | 'authority';
  limit: number;
}

interface Parts {
  models: ContentModels;
  access: Access;
  descriptions: Descriptions;
  vocabularies: Vocabularies;
  authorities: Authorities;
  search: Search;
}

/** What to offer someone who types into a field. */
export class Suggestions {
  constructor(private readonly parts: Parts) {}

  async suggest(
    caller: Account,
    id: string,
    query: SuggestionQuery,
    client: Client & { signal: AbortSignal },
  ): Promise<z.infer<typeof suggestionsSchema>> {
    const { models } = this.parts;
    const { model = ANY_MODEL } = query;
    const fields = model === ANY_MODEL ? models.fields() : models.named(model).fields;
    if (!fields.some((field) => field.id === id))
      throw new ScriniumError('not-found', `There is no field ${quoted(id)}.`);
    const field = fieldNamed(fields, id);
    if (query.source === 'authority') return this.fromAuthorities(caller, field, query, client.signal);
    const terms = await this.fromVocabulary(field, query);
    const offered = new Set(terms.flatMap(({ value, label }) => [facetValueOf(value), label]));
    const used = await this.fromRepository(caller, field, query, client);
    return { items: [...terms, ...used.filter(({ label }) => !offered.has(label))], unavailable: [] };
  }

  private async fromVocabulary(field: Field, { q, language, limit }: SuggestionQuery): Promise<Suggestion[]> {
    // An agent's vocabulary is that of its role.
    const index = field.kind === 'agent' ? undefined : await this.parts.vocabularies.indexFor(field);
    const found = (await index?.search(q, language && recordLanguageOf(language), limit)) ?? [];
    return found.map(({ concept, term }) => ({
      // The main label comes first whoever chooses the term, so that it is one value in a facet.
      value: valueOfTerm(field, termOf(concept, labelIn(concept, undefined))),
      label: term.text,
      hint: term.hint,
      source: 'vocabulary',
    }));
  }

  /** The values of the field's facet, which counts only what the caller may see. */
  private async fromRepository(
    caller: Account,
    field: Field,
    { q, limit }: SuggestionQuery,
    client: Client,
  ): Promise<Suggestion[]> {
    if (field.facet === undefined || q.trim() === '') return [];
    const request = { contains: q, limit: Math.min(limit, MAX_FROM_REPOSITORY) };
    const { items } = await this.parts.search.facetValues(caller, field.facet, request, client);
    const suggestions: Suggestion[] = [];
    for (const { value: label } of items) {
      const value = (await this.storedAs(caller, field, label, client)) ?? valueNamed(field, label);
      const hint = [value.affiliation, value.orcid, value.iri].filter(Boolean).join(' · ') || undefined;
      suggestions.push({ value, label, hint, source: 'repository' });
    }
    return suggestions;
  }

  /** A facet's value as the first object with it has it: with its ORCID, IRI, coordinates or translations. */
  private async storedAs(caller: Account, field: Field, label: string, client: Client) {
    const { search, access, models, descriptions } = this.parts;
    const [pid] = await search.pids(caller, { facet: [`${field.facet ?? ''}:${label}`] }, 1, client);
    const view = pid === undefined ? undefined : await access.viewIfVisible(caller, pid);
    if (!view) return undefined;
    const record = await descriptions.recordOf(view);
    const stored = models
      .of(view.object.record)
      .fields.filter(({ facet, kind }) => facet === field.facet && kind === field.kind)
      .flatMap((one) => valuesOf(record, one))
      .find((value) => facetValueOf(value) === label);
    // A role belongs to the object, not to the person.
    return stored && withPartsOf(field, { ...stored, role: undefined });
  }

  private async fromAuthorities(
    caller: Account,
    field: Field,
    { q, limit }: SuggestionQuery,
    signal: AbortSignal,
  ) {
    const typed = q.trim();
    const answers =
      typed.length < MIN_AUTHORITY_QUERY
        ? []
        : await this.parts.authorities.ask(caller, field.id, typed, signal);
    return {
      items: answers.flatMap((answer) =>
        ('candidates' in answer ? answer.candidates : []).slice(0, limit).map((candidate): Suggestion => ({
          value: withPartsOf(field, valueOfCandidate(field, candidate)),
          label: candidate.name,
          hint: [candidate.description, answer.label].filter(Boolean).join(' · '),
          source: 'authority',
        })),
      ),
      unavailable: answers.filter((answer) => 'reason' in answer),
    };
  }
}

const valueNamed = ({ kind }: Field, text: string): FieldValue =>
  kind === 'agent' ? agentNamed(text) : { text };

function valueOfCandidate(field: Field, { name, iri, types }: Candidate): FieldValue {
  const orcid = orcidIn(iri ?? '');
  if (field.kind !== 'agent') return { text: name, iri, url: iri };
  const isOrganization = types.some((type) => /corporate|organi[sz]ation/i.test(type));
  return {
    ...(isOrganization ? { name, type: 'organization' } : agentNamed(name)),
    ...(orcid ? { orcid } : { iri }),
  };
}
