import { jest } from '@jest/globals';
import { ScriniumError } from '@scrinium/model';
import { ErrorFilter } from './error.filter.js';

test('an error page that cannot be made ends its connection, and not the server', async () => {
  const pages = {
    sendProblem() {
      throw new Error('EMFILE');
    },
  };
  const log = jest.fn();
  const filter = new ErrorFilter(
    () => () => ({ status: 404 }),
    pages,
    { explain: async (error) => error },
    log,
  );
  const request = {
    method: 'GET',
    path: '/',
    headers: { accept: 'text/html', 'sec-fetch-dest': 'document' },
  };
  const response = { setHeader() {}, removeHeader() {}, destroy: jest.fn() };
  const host = { switchToHttp: () => ({ getRequest: () => request, getResponse: () => response }) };
  await filter.catch(new ScriniumError('not-found', 'None.'), host);
  expect([response.destroy.mock.calls.length, log.mock.calls[0][0]]).toEqual([
    1,
    expect.stringContaining('EMFILE'),
  ]);
});
