// Stand-ins for DataCite and a Handle server, on loopback.
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { createServer as createHttpsServer } from 'node:https';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { selfSigned } from './certificate.js';
import { basic, ok } from './client.js';
import { temporaryFolder } from './files.js';
import { until } from './server.js';

export const PUBLIC_URL = 'https://archive.example.org';

/**
 * `trouble` lasts until it is taken away: `hang`, `lose` (the work is done, and the answer lost), or an answer as
 * `[status, body, headers]`.
 */
class StandIn {
  requests = [];
  /** By identifier. */
  held = new Map();
  trouble = undefined;
  url;
  server;

  async listen(server, scheme) {
    this.server = server.on('request', (request, response) => void this.#handle(request, response));
    await once(server.listen(0, '127.0.0.1'), 'listening');
    this.url = `${scheme}://127.0.0.1:${server.address().port}`;
    return this;
  }

  stop() {
    this.server.close();
    this.server.closeAllConnections();
  }

  requestsFor = (value) => this.requests.filter(({ id }) => id === value);

  async #handle(incoming, response) {
    const { method, url, headers } = incoming;
    const sent = await text(incoming).catch(() => '');
    const id = decodeURIComponent(url.replace(/^\/(dois|api\/handles)\//, ''));
    const request = { method, url, headers, id, body: sent ? JSON.parse(sent) : undefined };
    const { trouble } = this;
    this.requests.push(request);
    if (trouble === 'hang') return;
    const [status, body, more] = Array.isArray(trouble) ? trouble : this.answer(request);
    if (trouble === 'lose') response.destroy();
    else response.writeHead(status, more).end(body && JSON.stringify(body));
  }
}

const refusal = (status, title, source = undefined) => [status, { errors: [{ source, title }] }];

const TRANSITIONS = {
  publish: { draft: 'findable', registered: 'findable' },
  register: { draft: 'registered' },
  hide: { findable: 'registered' },
};

export class MockDataCite extends StandIn {
  /** Gives what is wrong with a request, which is then refused and noted in `faults`. */
  validate = () => undefined;
  faults = [];

  start = () => this.listen(createServer(), 'http');

  get settings() {
    return {
      SCRINIUM_PUBLIC_URL: PUBLIC_URL,
      SCRINIUM_DATACITE_URL: this.url,
      SCRINIUM_DATACITE_PREFIX: '10.5072',
      SCRINIUM_DATACITE_USER: 'EXAMPLE.ARCHIVE',
      SCRINIUM_DATACITE_PASSWORD: 'datacite-secret',
    };
  }

  answer(request) {
    const { method, headers, id, body } = request;
    if (headers.authorization !== basic('EXAMPLE.ARCHIVE', 'datacite-secret').Authorization)
      return refusal(401, 'Bad credentials.');
    if (!id.startsWith('10.5072/')) return refusal(403, 'You are not authorized to access this resource.');
    const fault = this.validate(request);
    if (fault) return this.faults.push(fault) && refusal(422, fault);
    const old = this.held.get(id);
    if (method === 'DELETE') {
      if (old?.state !== 'draft') return refusal(old ? 405 : 404, 'It is no draft.');
      this.held.delete(id);
      return [204];
    }
    const { event, xml, url = old?.url } = body.data.attributes;
    const before = old?.state ?? 'draft';
    const state = TRANSITIONS[event]?.[before] ?? before;
    const doi = { state, url, xml: xml ? Buffer.from(xml, 'base64').toString() : old?.xml };
    if (state !== 'draft' && !(doi.url && doi.xml)) return refusal(422, "Can't be blank", 'url');
    if (xml && !doi.xml.includes(`identifierType="DOI">${id}<`)) return refusal(422, 'Is another', 'doi');
    this.held.set(id, doi);
    return [old ? 200 : 201, { data: { id, type: 'dois', attributes: { doi: id, state, url } } }];
  }
}

/** Over HTTPS, with a certificate of its own that names no host. */
export class MockHandleServer extends StandIn {
  certificate = join(temporaryFolder(), 'server.pem');

  start() {
    const pair = selfSigned();
    writeFileSync(this.certificate, pair.cert);
    return this.listen(createHttpsServer(pair), 'https');
  }

  get settings() {
    return {
      SCRINIUM_PUBLIC_URL: PUBLIC_URL,
      SCRINIUM_HANDLE_URL: this.url,
      SCRINIUM_HANDLE_PREFIX: '20.500.1',
      SCRINIUM_HANDLE_USER: '300:20.500.1/ADMIN',
      SCRINIUM_HANDLE_PASSWORD: 'handle-secret',
      SCRINIUM_HANDLE_CERTIFICATE: this.certificate,
    };
  }

  answer({ method, headers, id: handle, body }) {
    const coded = (status, responseCode) => [status, { responseCode, handle }];
    if (headers.authorization !== basic('300%3A20.500.1/ADMIN', 'handle-secret').Authorization)
      return coded(403, 403);
    if (!handle.startsWith('20.500.1/')) return coded(400, 301);
    if (method === 'DELETE') return this.held.delete(handle) ? coded(200, 1) : coded(404, 100);
    const valueOf = (wanted) => body.values.find(({ type }) => type === wanted)?.data.value;
    const isNew = !this.held.has(handle);
    this.held.set(handle, { url: valueOf('URL'), admin: valueOf('HS_ADMIN') });
    return coded(isNew ? 201 : 200, 1);
  }
}

/** Both, for a whole suite. */
export async function suiteRegistrars() {
  const datacite = await new MockDataCite().start();
  const handles = await new MockHandleServer().start();
  afterEach(() => {
    datacite.trouble = undefined;
    handles.trouble = undefined;
  });
  afterAll(() => [datacite, handles].forEach((one) => one.stop()));
  return { datacite, handles, settings: { ...datacite.settings, ...handles.settings } };
}

/** Gives the identifier. */
export const register = async (client, { path }, type = 'doi') =>
  ok(await client.post(`${path}/identifiers`, { type })).body.value;

export const identifiersOf = async (client, { path }) =>
  ok(await client.get(`${path}/identifiers`)).body.items;

/** Waits until the services have been told of all, without waiting for the time of a retry. */
export const synced = ({ admin }) =>
  until(async () => {
    let waiting = 0;
    for (const kind of ['doi', 'handle']) {
      const { items } = ok(await admin.get(`tasks?kind=${kind}`)).body;
      if (items.some(({ attempts }) => attempts > 0)) ok(await admin.post('tasks/retry', { kind }));
      waiting += items.length;
    }
    return waiting === 0;
  });
