import { once } from 'node:events';
import { createServer, request as send } from 'node:http';

/** Answers as S3 does when it refuses a request. */
export function refuse(response, status, code, message) {
  response
    .writeHead(status, { 'Content-Type': 'application/xml' })
    .end(
      `<?xml version="1.0" encoding="UTF-8"?><Error><Code>${code}</Code><Message>${message}</Message></Error>`,
    );
}

/**
 * A proxy in front of the tests' Ceph, for answers that only other stores give. A test sets `handle`, which
 * answers a request itself or calls `forward`. That takes a function to deal with Ceph's answer in its place.
 */
export function suiteS3Proxy() {
  const passThrough = (_request, _response, forward) => forward();
  const proxy = { url: '', handle: passThrough };
  const server = createServer({ noDelay: true }, (request, response) => {
    const relay = (answer) => answer.pipe(response.writeHead(answer.statusCode, answer.headers));
    const forward = (onAnswer = undefined) => {
      const { method, headers } = request;
      const onward = send(process.env.TEST_S3_URL + request.url, { method, headers }, (answer) =>
        onAnswer ? onAnswer(answer, () => relay(answer)) : relay(answer),
      );
      request.pipe(onward.on('error', () => response.destroy()));
    };
    proxy.handle(request, response, forward);
  });
  beforeAll(async () => {
    await once(server.listen(0, '127.0.0.1'), 'listening');
    proxy.url = `http://127.0.0.1:${server.address().port}`;
  });
  afterEach(() => (proxy.handle = passThrough));
  afterAll(() => server.close().closeAllConnections());
  return proxy;
}
