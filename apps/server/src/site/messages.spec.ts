import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { CAUSES, GRANT_KINDS, TASK_KINDS } from '@scrinium/model';
import { PACKAGE_ROOT, placeholdersIn } from '@scrinium/repository';
import { STATUS_OF } from '../http/error.filter.js';

const read = (...path) => readFileSync(join(PACKAGE_ROOT, ...path), 'utf8');
const namesIn = (folder, options) => readdirSync(join(PACKAGE_ROOT, folder), options);
const english = JSON.parse(read('messages/en.json'));
const ids = Object.keys(english);

const source = ['apps/web/src', 'apps/server/src/pages', 'libs/repository/src/publish']
  .flatMap((folder) =>
    namesIn(folder, { recursive: true })
      .filter((name) => /(?<!\.d)\.tsx?$/.test(name))
      .map((name) => read(folder, name)),
  )
  .join('\n');
const models = namesIn('content-models').map((name) => name.replace('.yaml', ''));

/** Ids that are made from data, with all that there must be of them. The type checker holds the others to en.json. */
const COMPOSED = {
  problem: [...Object.keys(STATUS_OF), ...CAUSES],
  model: models.flatMap((id) => [id, `${id}.description`]),
  task: TASK_KINDS,
  'principal-kind': GRANT_KINDS,
};

test.each(Object.entries(COMPOSED))('there is one message for each %s', (prefix, names) => {
  expect(ids.filter((id) => id.startsWith(`${prefix}.`)).sort()).toEqual(
    names.map((name) => `${prefix}.${name}`).sort(),
  );
});

test('every message is used, and every id that is used has a message', () => {
  const prefixes = [...source.matchAll(/`((?:[a-z-]+\.)+)\$\{/g)]
    .map(([, prefix]) => prefix)
    .filter((prefix) => !/^(access|own|people|notes|allow|typed)\./.test(prefix));
  expect(
    ids.filter((id) => !source.includes(`'${id}'`) && !prefixes.some((prefix) => id.startsWith(prefix))),
  ).toEqual([]);
  const used = [...source.matchAll(/\b(?:t|rich|say|format)\(\s*(?:reader, )?'([^']+)'/g)].map(
    ([, id]) => id,
  );
  expect([used.length > 500, used.filter((id) => !(id in english))]).toEqual([true, []]);
});

test.each(namesIn('messages'))('%s has every message, with the placeholders of the English one', (name) => {
  const placeholders = (messages) =>
    Object.fromEntries(
      Object.entries(messages).map(([id, message]) => [id, [...placeholdersIn(message)].sort()]),
    );
  expect(placeholders(JSON.parse(read('messages', name)))).toEqual(placeholders(english));
});
