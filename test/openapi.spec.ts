import { Validator } from '@seriousme/openapi-schema-validator';
import { expectProblem, ok } from './harness/client.js';
import { suiteServer } from './harness/server.js';

const { visitor } = suiteServer();
const OPEN_WRITES = /\/(session|forgotten-password|new-password|{pid}\/access-requests)$/;

test('the OpenAPI document is valid, and its page is served', async () => {
  const validator = new Validator();
  expect(await validator.validate((await visitor.get('openapi.json')).body)).toEqual({ valid: true });
  expect(() => validator.resolveRefs()).not.toThrow();
  expect(ok(await visitor.get('docs')).text).toContain('swagger-ui');
});

test('every operation declares its path parameters, and turns visitors away if it says so', async () => {
  const { paths } = (await visitor.get('openapi.json')).body;
  const operations = Object.entries(paths).flatMap(([path, item]) =>
    Object.entries(item).map(([method, rest]) => ({ path, method, ...rest })),
  );
  expect(operations.length).toBeGreaterThan(35);
  for (const { path, method, parameters, security } of operations) {
    const declared = parameters.filter((parameter) => parameter.in === 'path').map(({ name }) => `{${name}}`);
    expect([path, declared.sort()]).toEqual([path, (path.match(/{\w+}/g) ?? []).sort()]);
    const isOpen = security.some((scheme) => Object.keys(scheme).length === 0);
    if (!['get', 'head'].includes(method) && !OPEN_WRITES.test(path))
      expect([method, path, isOpen]).toEqual([method, path, false]);
    if (!isOpen)
      expectProblem(
        await visitor.send(method.toUpperCase(), path.replace(/{\w+}/g, 'o:1')),
        401,
        'unauthenticated',
      );
  }
});

test('an unknown route and a broken URL are problem documents too', async () => {
  expectProblem(await visitor.get('nothing'), 404, 'not-found');
  expectProblem(await visitor.get('objects/%ff'), 400, 'invalid-request');
});
