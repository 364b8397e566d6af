import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { program } from '../apps/cli/src/program.js';
import { environmentSchema } from '../libs/repository/src/platform/settings-schema.js';
import { breaksInCommands, breaksInOpenApi, breaksInSettings } from './harness/breaks.js';
import { ok } from './harness/client.js';
import { PROJECT } from './harness/files.js';
import { describeCommands, describeRoutes, describeSettings } from './harness/interface.js';
import { TestServer } from './harness/server.js';

// Each folder holds what a release offered. Never change or remove one: `npm run record-release` adds the next.
const FIXTURES = join(PROJECT, 'test/fixtures');
const releases = readdirSync(FIXTURES).filter((name) => name.startsWith('interface-'));
const read = (release, part) => JSON.parse(readFileSync(join(FIXTURES, release, `${part}.json`), 'utf8'));

const BREAKS_IN = {
  openapi: breaksInOpenApi,
  commands: breaksInCommands,
  settings: breaksInSettings,
  routes: (old, now) => old.filter((route) => !now.includes(route)),
};

let today;
beforeAll(async () => {
  const server = await new TestServer().start();
  const described = {
    openapi: ok(await server.visitor.get('openapi.json')).body,
    routes: describeRoutes(await server.instrument('routes')),
    commands: describeCommands(program),
    settings: describeSettings(environmentSchema),
  };
  today = JSON.parse(JSON.stringify(described));
  await server.stop();
});

describe.each(releases)('%s', (release) => {
  test.each(Object.keys(BREAKS_IN))('nothing in its %s is lost or narrowed', (part) => {
    expect(BREAKS_IN[part](read(release, part), today[part])).toEqual([]);
  });
});

describe('the comparison notices', () => {
  const users = ({ paths }) => paths['/api/v1/users'];
  const newUser = (document) => users(document).post.requestBody.content['application/json'].schema;
  const limit = (document) => users(document).get.parameters.find(({ name }) => name === 'limit');

  test.each([
    ['a lost operation', 'openapi', (document) => delete users(document).get],
    ['a lost way to sign in', 'openapi', (document) => users(document).get.security.pop()],
    ['a required parameter', 'openapi', (document) => (limit(document).required = true)],
    ['a lower maximum', 'openapi', (document) => limit(document).schema.maximum--],
    ['a lost field of a request', 'openapi', (document) => delete newUser(document).properties.email],
    ['a required field', 'openapi', (document) => newUser(document).required.push('email')],
    ['a lost alternative', 'openapi', (document) => newUser(document).properties.groups.anyOf.pop()],
    [
      'a lost field of an answer',
      'openapi',
      ({ components }) => delete components.schemas.User.properties.name,
    ],
    [
      'another type',
      'openapi',
      ({ components }) => (components.schemas.User.properties.admin.type = 'string'),
    ],
    [
      'a lost error code',
      'openapi',
      ({ components }) => components.schemas.Problem.properties.code.enum.pop(),
    ],
    ['a lost route', 'routes', (routes) => routes.pop()],
    ['a lost command', 'commands', (commands) => delete commands['scrinium user add']],
    ['a lost flag', 'commands', (commands) => delete commands['scrinium import'].flags['--octets']],
    [
      'a required argument',
      'commands',
      (commands) => (commands['scrinium verify'].arguments[0].required = true),
    ],
    ['a lost setting', 'settings', (settings) => delete settings.SCRINIUM_QUOTA],
    ['a refused value', 'settings', (settings) => settings.SCRINIUM_TILE_SIZE.takes.pop()],
    ['another default', 'settings', (settings) => settings.SCRINIUM_PORT.default++],
  ])('%s', (_name, part, narrow) => {
    const narrowed = read(releases[0], part);
    narrow(narrowed);
    expect(BREAKS_IN[part](read(releases[0], part), narrowed)).not.toEqual([]);
  });
});
