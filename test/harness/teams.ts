import { ok } from './client.js';
import { InProcessServer } from './in-process-server.js';

/** Each of these accounts has the role of its name in a home that `homeOf` makes. */
const ROLES = ['viewer', 'contributor', 'editor', 'curator'];

export async function addTeam(server) {
  for (const username of ['ada', 'bob', ...ROLES])
    await server.addUser(username, { email: `${username}@example.org` });
}

/** One server for a whole suite, with a client for each account. */
export function teamServer(server = new InProcessServer()) {
  beforeAll(async () => addTeam(await server.start()));
  const clients = Object.fromEntries(['ada', 'bob', ...ROLES].map((name) => [name, server.as(name)]));
  return { server, visitor: server.visitor, admin: server.admin, ...clients };
}

export const grant = async (client, { path }, ...items) => ok(await client.put(`${path}/grants`, { items }));

export async function homeOf(owner, rules = undefined, fields = {}) {
  const home = await owner.deposit({ title: 'Home', model: 'Collection', ...fields });
  await grant(owner, home, ...ROLES.map((role) => ({ user: role, role })));
  if (rules) ok(await owner.put(`${home.path}/deposit-rules`, rules));
  return home;
}

export const review = (client, { path }, action, more = {}) =>
  client.post(`${path}/review`, { action, ...more });

export const statusesOf = (clients, path) => Promise.all(clients.map((client) => client.status(path)));

export function expectCause(answer, status, cause) {
  expect([answer.status, answer.body?.cause]).toEqual([status, cause]);
}

export const PRIVATE = { access: 'private' };
