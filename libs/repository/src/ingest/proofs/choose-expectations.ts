import { type Source, unusable } from '@scrinium/exchange';
import type { Expectations } from './expectation.js';

/** The reader of what a source's objects are expected to be here, by the source's kind. */
export function expectationsOf(source: Source): Expectations {
  throw unusable(`A ${source.kind} cannot be proved.`);
}
