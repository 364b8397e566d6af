import { tag, xmlDocument } from '@scrinium/metadata';
import type { RdfTerm, SparqlResult } from '@scrinium/repository';

/** The media type and the text: JSON unless XML is asked for first, and N-Triples for a graph. */
export function writeResult(result: SparqlResult, accept: string): [string, string] {
  if ('triples' in result) {
    const lines = new Set(result.triples.map((terms) => `${terms.map(asNTriples).join(' ')} .\n`));
    // N-Triples is Turtle too.
    return [accept.includes('text/turtle') ? 'text/turtle' : 'application/n-triples', [...lines].join('')];
  }
  if (/json|sparql-results\+xml/.exec(accept)?.[0].endsWith('xml'))
    return ['application/sparql-results+xml', asXml(result)];
  const json =
    'boolean' in result
      ? { head: {}, ...result }
      : { head: { vars: result.variables }, results: { bindings: result.rows } };
  return ['application/sparql-results+json', JSON.stringify(json)];
}

function asXml(result: Exclude<SparqlResult, { triples: unknown }>): string {
  const binding = ([name, { type, value, ...attributes }]: [string, RdfTerm]) =>
    tag('binding', [tag(type, value, attributes)], { name });
  const parts =
    'boolean' in result
      ? [tag('head', []), tag('boolean', String(result.boolean))]
      : [
          tag(
            'head',
            result.variables.map((name) => tag('variable', [], { name })),
          ),
          tag(
            'results',
            result.rows.map((row) => tag('result', Object.entries(row).map(binding))),
          ),
        ];
  return xmlDocument(tag('sparql', parts), 'xmlns="http://www.w3.org/2005/sparql-results#"');
}

const iri = (text: string): string =>
  `<${text.replace(/[\0- <>"{}|^`\\]/g, (character) => encodeURIComponent(character))}>`;

function asNTriples({ type, value, datatype, 'xml:lang': language }: RdfTerm): string {
  if (type !== 'literal') return type === 'uri' ? iri(value) : `_:${value.replace(/\W/g, '_')}`;
  return JSON.stringify(value) + (language ? `@${language}` : datatype ? `^^${iri(datatype)}` : '');
}
