import { Readable } from 'node:stream';
import { parentPort } from 'node:worker_threads';
import { QueryEngine } from '@comunica/query-sparql-rdfjs-lite';
import type * as RDF from '@rdfjs/types';
import type { GraphTriple } from '@scrinium/catalog';
import { Parser } from '@traqula/parser-sparql-1-2';
import { DataFactory } from 'rdf-data-factory';
import type { FromEngine, RdfTerm, SparqlResult, ToEngine } from './messages.js';

// This build of Comunica has no HTTP client, so nothing in a query can make it fetch.

const XSD = 'http://www.w3.org/2001/XMLSchema#';

// SPARQL orders text by code point, but the engine asks the locale. Nothing else runs in this thread.
String.prototype.localeCompare = function (this: string, other: string) {
  return Buffer.compare(Buffer.from(this), Buffer.from(other));
};

const engine = new QueryEngine();
const parser = new Parser();
const rdf = new DataFactory();
const waiting = new Map<number, (triples: GraphTriple[] | undefined) => void>();
let matches = 0;

const send = (message: FromEngine): void => parentPort?.postMessage(message);

class TooManyRows extends Error {}

type Pattern = (RDF.Term | null | undefined)[];
const isBound = (term: Pattern[number]): term is RDF.Term => Boolean(term) && term?.termType !== 'Variable';

async function* quadsLike([subject, predicate, object, graph]: Pattern): AsyncGenerator<RDF.Quad> {
  const [s, p, o] = [subject, predicate, object].map((term) => (isBound(term) ? term.value : undefined));
  for (const match = ++matches; ;) {
    const triples = await new Promise<GraphTriple[] | undefined>((resolve) => {
      waiting.set(match, resolve);
      send({ kind: 'match', match, pattern: { subject: s, predicate: p, object: o } });
    });
    if (!triples) return;
    yield* triples.map(quadOf).filter((quad) => {
      const found = [quad.subject, quad.predicate, quad.object, quad.graph];
      return [subject, predicate, object, graph].every(
        (term, at) => !isBound(term) || term.equals(found[at]),
      );
    });
  }
}

function quadOf({ subject, predicate, object, kind, language }: GraphTriple): RDF.Quad {
  const tag = kind === 'time' ? rdf.namedNode(`${XSD}dateTime`) : language || undefined;
  return rdf.quad(
    rdf.namedNode(subject),
    rdf.namedNode(predicate),
    kind === 'iri' ? rdf.namedNode(object) : rdf.literal(object, tag),
  );
}

const source = {
  match: (...pattern: Pattern) => Readable.from(quadsLike(pattern)),
  /** Only to order joins by. Without it, the engine would read every match in order to count. */
  countQuads: (...[subject, predicate, object]: Pattern) =>
    isBound(subject) ? 2 : isBound(object) ? 100 : isBound(predicate) ? 100_000 : 1_000_000,
};

function termOf(term: RDF.Term): RdfTerm {
  if (term.termType === 'Quad') throw new Error('A result cannot hold a triple as a term.');
  if (term.termType !== 'Literal')
    return { type: term.termType === 'BlankNode' ? 'bnode' : 'uri', value: term.value };
  const { value, language, datatype } = term;
  if (language) return { type: 'literal', value, 'xml:lang': language };
  return { type: 'literal', value, ...(datatype.value !== `${XSD}string` && { datatype: datatype.value }) };
}

function callsService(node: unknown): boolean {
  if (typeof node !== 'object' || node === null) return false;
  return ('subType' in node && node.subType === 'service') || Object.values(node).some(callsService);
}

async function collect<T, U>(stream: AsyncIterable<T>, limit: number, map: (item: T) => U): Promise<U[]> {
  const all: U[] = [];
  for await (const item of stream) if (all.push(map(item)) > limit) throw new TooManyRows();
  return all;
}

async function answer(query: string, limit: number): Promise<SparqlResult> {
  const parsed = parser.parse(query);
  if (parsed.type !== 'query')
    throw new Error('This endpoint is read-only: updates, LOAD among them, are not allowed.');
  if (callsService(parsed)) throw new Error('SERVICE is not allowed.');
  const result = await engine.query(query, { sources: [source], readOnly: true });
  if (result.resultType === 'void') throw new Error('It is no SELECT, ASK, CONSTRUCT or DESCRIBE.');
  if (result.resultType === 'boolean') return { boolean: await result.execute() };
  if (result.resultType === 'quads') {
    const tripleOf = (quad: RDF.Quad): [RdfTerm, RdfTerm, RdfTerm] => [
      termOf(quad.subject),
      termOf(quad.predicate),
      termOf(quad.object),
    ];
    return { triples: await collect(await result.execute(), limit, tripleOf) };
  }
  const rowOf = (bindings: RDF.Bindings) =>
    Object.fromEntries([...bindings].map(([{ value }, term]) => [value, termOf(term)]));
  const variables = (await result.metadata()).variables.map(({ value }) => value);
  return { variables, rows: await collect(await result.execute(), limit, rowOf) };
}

parentPort?.on('message', (message: ToEngine) => {
  if (message.kind === 'triples') {
    waiting.get(message.match)?.(message.triples);
    waiting.delete(message.match);
    return;
  }
  // What the last query left waiting must not go on under another caller's rights.
  waiting.clear();
  answer(message.query, message.rows).then(
    (result) => send({ kind: 'answer', result }),
    (error: unknown) => {
      if (error instanceof TooManyRows) {
        const text = `The result has more than the limit of ${message.rows} rows. Page it with LIMIT and OFFSET.`;
        send({ kind: 'answer', code: 'query-limit', message: text });
      } else {
        const reason = (error instanceof Error ? error.message : String(error))
          .replace(/\s+Error messages of failing actors.*/s, '')
          .slice(0, 500);
        send({ kind: 'answer', code: 'invalid-query', message: `The query cannot be answered: ${reason}` });
      }
    },
  );
});
parentPort?.postMessage('ready');
