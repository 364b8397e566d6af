import { ok } from './client.js';

export const pidsOf = (objects) => objects.map(({ pid }) => pid);

/** Every item of a paged list. `path` has a query already. */
export async function allOf(client, path) {
  const items = [];
  for (let cursor = ''; ;) {
    const { body } = ok(await client.get(path + cursor));
    items.push(...body.items);
    if (!body.next) {
      expect(body.total).toBe(items.length);
      return items;
    }
    cursor = `&cursor=${body.next}`;
  }
}

export const membersOf = async (client, { path }, limit = 3) =>
  pidsOf(await allOf(client, `${path}/members?limit=${limit}`));

export const addMembers = (client, { path }, members, more = {}) =>
  client.post(`${path}/members`, { members: pidsOf(members), ...more });

export const search = async (client, q, query = '') =>
  ok(await client.get(`objects?q=${encodeURIComponent(q)}&${query}`)).body;

export const hits = async (client, q, query = '') => pidsOf((await search(client, q, query)).items);

export async function depositMany(client, count, fields = {}) {
  const objects = [];
  for (let at = 1; at <= count; at++) objects.push(await client.deposit({ title: `Item ${at}`, ...fields }));
  return objects;
}
