import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';

const ENTITIES = [
  { id: '1', name: 'Mill, Ada', description: '1815–1852', type: [{ id: 'Person', name: 'Person' }] },
  { id: '2', name: 'Mill, Water and Sons', type: [{ id: 'CorporateBody', name: 'Corporate body' }] },
  { id: 'https://example.org/places/3', name: 'Millstatt', type: ['Place'] },
  { id: '4' },
];

/** A reconciliation service on loopback. `answer` can be replaced, to make it misbehave. */
export class MockAuthority {
  requests = [];
  /** How many requests wait for their answer. */
  open = 0;
  answer = undefined;
  manifest = {};
  url;
  #server = createServer((request, response) => void this.#handle(request, response));

  async start() {
    await once(this.#server.listen(0, '127.0.0.1'), 'listening');
    this.url = `http://127.0.0.1:${this.#server.address().port}/reconcile`;
    return this;
  }

  stop() {
    this.#server.close();
    this.#server.closeAllConnections();
  }

  async #handle(request, response) {
    this.open++;
    response.once('close', () => this.open--);
    const prefix = new URL(request.url, this.url).searchParams.get('prefix');
    const queries = JSON.parse(new URLSearchParams(await text(request)).get('queries'));
    this.requests.push(queries ?? request.url);
    if (this.answer) return this.answer(response);
    const found = ({ query, type }) => ({
      result: ENTITIES.filter(
        (one) => (one.name ?? query).includes(query) && (!type || JSON.stringify(one).includes(type)),
      ),
    });
    const manifest = {
      versions: ['0.2'],
      name: 'Mock file',
      identifierSpace: 'https://example.org/entity/',
      schemaSpace: 'https://example.org/schema',
      defaultTypes: [{ id: 'Person', name: 'Person' }],
      suggest: { entity: { service_url: this.url, service_path: '/suggest' } },
      ...this.manifest,
    };
    const results =
      queries && Object.fromEntries(Object.entries(queries).map(([key, one]) => [key, found(one)]));
    response.end(JSON.stringify(results ?? (prefix === null ? manifest : found({ query: prefix }))));
  }
}
