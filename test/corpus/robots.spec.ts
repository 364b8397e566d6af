import { readFileSync } from 'node:fs';
import { Agents, readRobots } from '../../libs/repository/src/publish/statistics/agents.js';
import { corpusPath } from '../harness/files.js';
import { FIREFOX } from '../harness/statistics.js';

const LIST = corpusPath('vocabularies/counter-robots.json');
const patterns = JSON.parse(readFileSync(LIST, 'utf8')).map(({ pattern }) => pattern);

/** A text that the pattern finds. */
const sampleOf = (pattern) =>
  pattern
    .replace(/^\^|\$$/g, '')
    .replace(/\(\\s\|\\\+\)|\[\\\+\\s\]|\\s/g, ' ')
    .replace(/\\d(\{1,2\})?|\[0-9\]/g, '1')
    .replace(/\[\^a\]|\[_\+\]/g, '_')
    .replace(/\.\?|\(oa\)\?|\\%\?/g, '')
    .replace(/\\(.)/g, '$1');

const samples = patterns.map(sampleOf);
const names = patterns.filter((pattern) => !pattern.startsWith('^')).map(sampleOf);
const thoseOf = (kind, agents, all) => all.filter((agent) => agents.kindOf(agent) === kind);

test("each of COUNTER's patterns has a sample", () => {
  expect(patterns.length).toBeGreaterThan(300);
  expect(patterns.filter((pattern, at) => !new RegExp(pattern, 'i').test(samples[at]))).toEqual([]);
});

test("nothing on COUNTER's list is taken for a person, by its name or as a compatible browser", () => {
  const agents = [...samples, ...names.map((name) => `Mozilla/5.0 (compatible; ${name}/1.0)`)];
  expect(thoseOf('person', new Agents(), agents)).toEqual([]);
});

test("with the list itself, neither is a name behind a browser's", () => {
  const agents = [FIREFOX, ...names.map((name) => `${FIREFOX} ${name}`)];
  expect(thoseOf('person', new Agents(readRobots(LIST)), agents)).toEqual([FIREFOX]);
});

test('of the list, only tools for any purpose are machine access', () => {
  expect(thoseOf('machine', new Agents(readRobots(LIST)), samples).join(' ')).toBe(
    'ruby aria2/1 axios/1 curl/ java/1.1 libcurl lwp okhttp PHP/ PycURL python Wget',
  );
});
