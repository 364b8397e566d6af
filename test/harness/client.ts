/** A small client for the REST API. Paths are relative to /api/v1 unless they start with a slash. */
export class Client {
  base;
  headers;

  constructor(base, headers = {}) {
    this.base = base;
    this.headers = headers;
  }

  /** Objects go as JSON. The answer has `bytes`, `text` and, where it is JSON, `body`. */
  async send(method, path, body = undefined, headers = {}) {
    const isJson = body !== undefined && [Object, Array].includes(body.constructor);
    const response = await fetch(this.base() + (path.startsWith('/') ? path : `/api/v1/${path}`), {
      method,
      redirect: 'manual',
      headers: {
        // A robot is not counted, so no write of statistics comes between a test's own.
        'User-Agent': 'test-robot',
        ...(isJson && { 'Content-Type': 'application/json' }),
        ...this.headers,
        ...headers,
      },
      body: isJson ? JSON.stringify(body) : body,
    });
    const bytes = Buffer.from(await response.arrayBuffer());
    const text = bytes.toString();
    const parsed =
      /json/.test(response.headers.get('content-type')) && text
        ? JSON.parse(text.replace(/^\uFEFF/, ''))
        : undefined;
    return {
      status: response.status,
      headers: Object.fromEntries(response.headers),
      bytes,
      text,
      body: parsed,
    };
  }

  get = (path, headers = {}) => this.send('GET', path, undefined, headers);
  head = (path, headers = {}) => this.send('HEAD', path, undefined, headers);
  post = (path, body = undefined, headers = {}) => this.send('POST', path, body, headers);
  put = (path, body = undefined, headers = {}) => this.send('PUT', path, body, headers);
  patch = (path, body, headers = {}) => this.send('PATCH', path, body, headers);
  delete = (path, headers = {}) => this.send('DELETE', path, undefined, headers);

  status = async (path, headers = {}) => (await this.get(path, headers)).status;

  /** Deposits, and returns the new object with its `path`. */
  async deposit(fields) {
    const object = ok(await this.post('objects', form(fields))).body;
    return { ...object, path: `objects/${object.pid}` };
  }
}

export function ok(answer) {
  if (answer.status >= 300) throw new Error(`Expected success, but got ${answer.status}: ${answer.text}`);
  return answer;
}

export function expectProblem(answer, status, code, detail = /./) {
  expect(answer.body).toMatchObject({
    status,
    code,
    detail: expect.stringMatching(detail),
  });
  expect(answer.status).toBe(status);
  expect(answer.headers['content-type']).toBe('application/problem+json');
}

export const file = (bytes, name = 'file.bin', type = '') => new File([bytes], name, { type });

/** A list gives a field several times, and an object goes as JSON text. */
export function form(fields) {
  const data = new FormData();
  for (const [name, values] of Object.entries(fields)) {
    for (const value of [values].flat()) {
      data.append(name, value.constructor === Object ? JSON.stringify(value) : value);
    }
  }
  return data;
}

export const basic = (username, password) => ({
  Authorization: `Basic ${Buffer.from(`${username}:${password}`).toString('base64')}`,
});
