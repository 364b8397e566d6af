// Why an aggregator would refuse a record. The pages use this, so it imports no schema.

export const AGGREGATORS = ['openaire', 'europeana'] as const;
export type Aggregator = (typeof AGGREGATORS)[number];

export const REFUSAL_REASONS = [
  'openaire-title',
  'openaire-creator',
  'openaire-funder',
  'europeana-title',
  'europeana-topic',
  'europeana-language',
  'europeana-rights',
] as const;
export type RefusalReason = (typeof REFUSAL_REASONS)[number];

export const reasonsOf = (aggregator: Aggregator): RefusalReason[] =>
  REFUSAL_REASONS.filter((reason) => reason.startsWith(`${aggregator}-`));

/** The reasons are kept as a facet, so that they are found and counted as one. No declared facet has such a name. */
export const REFUSAL_FACET = 'refused for';
