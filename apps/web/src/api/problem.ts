import { sizeText } from '../language/formats';
import { t, tIfKnown } from '../language/messages';
import type { components } from './schema';

type ProblemDocument = components['schemas']['Problem'];

export type Tombstone = NonNullable<ProblemDocument['tombstone']>;

export type ProblemFacts = Partial<
  Pick<ProblemDocument, 'code' | 'cause' | 'parameters' | 'detail' | 'tombstone'>
> & {
  pid?: string;
  restorable?: boolean;
  /** The ids of the required fields that are missing. */
  fields?: string[];
  headers?: string[];
};

/** Without a cause, our words for these codes cannot say what exactly was wrong. */
const VAGUE_CODES =
  /^(invalid-|malformed-|model-violation|conflict|too-large|damaged|unknown-model|not-implemented)/;

export function wordsOf({ code, cause, parameters }: ProblemFacts): string {
  if (!code) return t('failure.offline');
  if (code === 'quota-exceeded' && parameters) {
    const sizes = { used: sizeText(Number(parameters.used)), limit: sizeText(Number(parameters.limit)) };
    return t('quota.exceeded', sizes);
  }
  return tIfKnown(`problem.${cause ?? code}`, parameters) ?? t('problem.internal');
}

/** An error whose message is in the reader's language. */
export class Refusal extends Error {}

/** The server's refusal or, without a code, the lack of any answer. */
export class Problem extends Refusal {
  constructor(readonly facts: ProblemFacts = {}) {
    super(wordsOf(facts));
  }

  /** The server's own words, in English, where they say more than ours. */
  get detail(): string | undefined {
    const { code = '', cause, detail } = this.facts;
    return !cause && VAGUE_CODES.test(code) ? detail : undefined;
  }
}

export const codeOf = (error: unknown) => (error instanceof Problem ? error.facts.code : undefined);

/** A proxy can answer in the server's place. */
export function problemIn(status: number, text: string): Problem {
  try {
    const facts = JSON.parse(text) as ProblemFacts;
    if (facts.code) return new Problem(facts);
  } catch {
    // It is no problem document.
  }
  return new Problem({ code: status === 413 ? 'too-large' : status === 503 ? 'unavailable' : undefined });
}

/** Whether the same request may well succeed later. */
export const mayPass = (error: unknown): boolean =>
  (error instanceof Problem && error.facts.cause === 'too-many-waiting') ||
  [
    undefined,
    'unavailable',
    'busy',
    'interrupted',
    'index-behind',
    'internal',
    'query-limit',
    'unauthenticated',
  ].includes(codeOf(error));
