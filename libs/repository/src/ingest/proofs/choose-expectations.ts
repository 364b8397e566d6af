import { DspaceSource, type Source, unusable } from '@scrinium/exchange';
import { DspaceExpectations } from './dspace/dspace-expectations.js';
import type { Expectations } from './expectation.js';
import { FedoraExpectations } from './fedora/fedora-expectations.js';

/** The reader of what a source's objects are expected to be here, by the source's kind. */
export function expectationsOf(source: Source): Expectations {
  if (source instanceof DspaceSource) return new DspaceExpectations(source.packages);
  if (/Fedora|FOXML|Islandora/.test(source.kind)) return new FedoraExpectations(source);
  throw unusable(`A ${source.kind} cannot be proved.`);
}
