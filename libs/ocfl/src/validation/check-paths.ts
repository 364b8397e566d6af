import { isRecord } from '@scrinium/model';
import type { Report } from './finding.js';

export type PathBlock = Record<string, string[]>;

/** The codes for the faults that a manifest, a state or a fixity block can have. */
export interface BlockCodes {
  shape: string;
  repeatedDigest?: string;
  element: string;
  slash: string;
  conflict: string;
}

export const MANIFEST_CODES = {
  shape: 'E092',
  repeatedDigest: 'E096',
  element: 'E099',
  slash: 'E100',
  conflict: 'E101',
};
export const FIXITY_CODES = {
  ...MANIFEST_CODES,
  shape: 'E057',
  repeatedDigest: 'E097',
};
export const STATE_CODES = {
  shape: 'E050',
  element: 'E052',
  slash: 'E053',
  conflict: 'E095',
};

/** Checks a map of digests to paths, and returns the part of it that is safe to follow. */
export function checkPathBlock(value: unknown, where: string, codes: BlockCodes, report: Report): PathBlock {
  if (!isRecord(value)) {
    report(codes.shape, `${where} is not a JSON object`);
    return {};
  }
  const digests = new Set<string>();
  const entries = Object.entries(value).map(([digest, paths]): [string, string[]] => {
    if (codes.repeatedDigest && digests.has(digest.toLowerCase())) {
      report(codes.repeatedDigest, `${where} has the digest ${digest} twice, in different letter case`);
    }
    digests.add(digest.toLowerCase());
    if (Array.isArray(paths) && paths.every((path) => typeof path === 'string')) {
      return [digest, paths.filter((path) => checkPath(path, where, codes, report))];
    }
    report(codes.shape, `${where} has no list of paths for ${digest}`);
    return [digest, []];
  });
  checkConflicts(
    entries.flatMap(([, paths]) => paths),
    where,
    codes,
    report,
  );
  return Object.fromEntries(entries);
}

function checkPath(path: string, where: string, codes: BlockCodes, report: Report): boolean {
  const slashed = path.startsWith('/') || path.endsWith('/');
  const elements = path.replace(/^\/|\/$/g, '').split('/');
  const dotted = elements.some((element) => ['', '.', '..'].includes(element));
  if (slashed) report(codes.slash, `${where} has the path "${path}", which begins or ends with a slash`);
  if (dotted) report(codes.element, `${where} has the path "${path}", with an empty, "." or ".." element`);
  return !slashed && !dotted;
}

function checkConflicts(paths: string[], where: string, codes: BlockCodes, report: Report): void {
  const seen = new Set<string>();
  for (const path of paths) {
    if (seen.has(path)) report(codes.conflict, `${where} has the path "${path}" twice`);
    seen.add(path);
  }
  for (const path of seen) {
    for (let slash = path.indexOf('/'); slash !== -1; slash = path.indexOf('/', slash + 1)) {
      const folder = path.slice(0, slash);
      if (seen.has(folder))
        report(codes.conflict, `${where} uses "${folder}" both as a file and as a folder`);
    }
  }
}
