import 'reflect-metadata';
import { AccessGuard } from './access.guard.js';

test('a route that declares no access level is closed', async () => {
  const guard = new AccessGuard(undefined, undefined, undefined);
  await expect(guard.canActivate({ getHandler: () => () => 'secret' })).rejects.toMatchObject({
    code: 'forbidden',
  });
});
