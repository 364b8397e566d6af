import { median, millisecondsOf } from '../support.js';
import { AS_ADMIN, send } from './client.js';
import { proseWriter } from './prose.js';

const TERMS = 250_000;
const PATH = '/api/v1/vocabularies/large';

function turtle() {
  const write = proseWriter(11);
  const concept = (_, at) =>
    `:${at} a s:Concept; s:prefLabel "${write(2)} ${at}"@en, "${write(3)}"@de; s:altLabel "${write(3)}"@en .`;
  const prefixes =
    '@prefix s: <http://www.w3.org/2004/02/skos/core#> . @prefix : <https://example.org/terms/> .';
  return [prefixes, ...Array.from({ length: TERMS }, concept)].join('\n');
}

/** A vocabulary as large as one can be. The second row needs the first. */
export function vocabularyRequests({ server }) {
  return {
    [`load a vocabulary of ${TERMS} terms`]: () => {
      const body = Buffer.from(turtle());
      return () =>
        send(server, PATH, { method: 'PUT', headers: AS_ADMIN, body }).then(() => `${body.length} bytes`);
    },

    'find terms in that vocabulary': () => async () => {
      const medians = [];
      for (const q of ['a', 'the of', '249999', 'nowhere']) {
        const times = [];
        for (let run = 0; run < 11; run++)
          times.push(await millisecondsOf(() => send(server, `${PATH}/terms?q=${encodeURIComponent(q)}`)));
        medians.push(`"${q}" ${Math.round(median(times))} ms`);
      }
      return medians.join(', ');
    },
  };
}
