import type { GraphPattern, GraphTriple } from '@scrinium/catalog';

/** As SPARQL's JSON results write it. */
export interface RdfTerm {
  type: 'uri' | 'literal' | 'bnode';
  value: string;
  'xml:lang'?: string;
  datatype?: string;
}

export type SparqlResult =
  | { boolean: boolean }
  | { variables: string[]; rows: Record<string, RdfTerm>[] }
  | { triples: [RdfTerm, RdfTerm, RdfTerm][] };

export type ToEngine =
  | { kind: 'query'; query: string; rows: number }
  /** Undefined at the end. */
  | { kind: 'triples'; match: number; triples: GraphTriple[] | undefined };

export type FromEngine =
  | { kind: 'match'; match: number; pattern: GraphPattern }
  | { kind: 'answer'; result: SparqlResult }
  | { kind: 'answer'; code: 'invalid-query' | 'query-limit'; message: string };
