import { isRecord } from '@scrinium/model';
import { z } from 'zod';
import { versionNumber } from '../inventory.js';
import { checkPathBlock, type PathBlock, STATE_CODES } from './check-paths.js';
import type { Report } from './finding.js';

export const URI = /^[A-Za-z][A-Za-z0-9+.-]*:\S+$/;
export const VERSION_NAME = /^v\d+$/;

export interface CheckedVersion {
  state: PathBlock;
  /** Date, message and user, for comparing inventories. */
  metadata: unknown[];
}

export function checkKeys(
  block: Record<string, unknown>,
  known: string[],
  where: string,
  report: Report,
): void {
  for (const key of Object.keys(block))
    if (!known.includes(key)) report('E102', `${where} has the unknown key "${key}"`);
}

/** Checks an inventory's `versions`, and returns them oldest first. */
export function checkVersions(block: unknown, report: Report): Map<string, CheckedVersion> {
  if (!isRecord(block)) {
    report(block === undefined ? 'E041' : 'E045', '"versions" is missing or not a JSON object');
    return new Map();
  }
  const names = checkVersionNames(Object.keys(block), report);
  return new Map(names.map((name) => [name, checkVersion(block[name], name, report)]));
}

function checkVersionNames(keys: string[], report: Report): string[] {
  for (const key of keys) if (!VERSION_NAME.test(key)) report('E104', `"${key}" is not a version name`);
  const names = keys
    .filter((key) => VERSION_NAME.test(key))
    .sort((a, b) => versionNumber(a) - versionNumber(b));
  const [first] = names;
  if (first === undefined) {
    report('E008', 'there is no version');
    return [];
  }
  if (versionNumber(first) !== 1) report('E009', `the versions start at ${first}`);
  else if (names.some((name, index) => versionNumber(name) !== index + 1))
    report('E010', 'a version is missing');
  const padded = first.startsWith('v0');
  if (padded) report('W001', 'version names are padded with zeros');
  for (const name of names) {
    if (padded ? name.length !== first.length : name.startsWith('v0')) {
      report('E012', `${name} is not named as ${first} is`);
    } else if (padded && !name.startsWith('v0')) {
      report('E011', `${name} is padded but does not start with v0`);
      report('E013', `${name} does not follow the naming of earlier versions`);
    }
  }
  return names;
}

function checkVersion(version: unknown, name: string, report: Report): CheckedVersion {
  if (!isRecord(version)) {
    report('E047', `${name} is not a JSON object`);
    return { state: {}, metadata: [] };
  }
  checkKeys(version, ['created', 'state', 'message', 'user'], name, report);
  const { created, state, message, user } = version;
  if (created === undefined || state === undefined) report('E048', `${name} needs "created" and "state"`);
  if (created !== undefined && !isTimestamp(created)) {
    report('E049', `"created" of ${name} is not an RFC 3339 time with seconds and a zone`);
  }
  if (message === undefined || user === undefined) report('W007', `${name} should have "message" and "user"`);
  if (message !== undefined && typeof message !== 'string')
    report('E094', `the message of ${name} is not a string`);
  if (user !== undefined) checkUser(user, name, report);
  return {
    state: checkPathBlock(state ?? {}, `the state of ${name}`, STATE_CODES, report),
    metadata: [created, message, user],
  };
}

const timestamp = z.iso.datetime({ offset: true });

function isTimestamp(value: unknown): boolean {
  if (typeof value !== 'string' || !/T\d\d:\d\d:\d\d/i.test(value)) return false;
  // RFC 3339 allows a lower-case T and Z, and leap seconds.
  return timestamp.safeParse(value.toUpperCase().replace(/(T\d\d:\d\d):60/, '$1:59')).success;
}

function checkUser(user: unknown, name: string, report: Report): void {
  if (!isRecord(user) || typeof user.name !== 'string') report('E054', `the user of ${name} has no name`);
  else if (user.address === undefined) report('W008', `the user of ${name} should have an address`);
  else if (typeof user.address !== 'string') report('E054', `the user's address in ${name} is not a string`);
  else if (!URI.test(user.address)) report('W009', `the user's address in ${name} should be a URI`);
}
