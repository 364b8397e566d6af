import { quoted } from '@scrinium/model';
import { leavesBag } from '../archive/unpack.js';
import { type Fault, pathCandidates } from './tag-files.js';

/** BagIt's names are Node's, and each digest has this many hex digits. */
export const ALGORITHMS = new Map(
  Object.entries({ md5: 32, sha1: 40, sha224: 56, sha256: 64, sha384: 96, sha512: 128 }),
);

/** Files that an operating system makes and removes by itself. */
const SYSTEM_FILE = /(^|\/)(\.DS_Store|Thumbs\.db|desktop\.ini)$/;

export interface Faults {
  error: Fault;
  warning: Fault;
}

/** Finds the file that a manifest means. Names can change their Unicode form on the way between systems. */
export class Names {
  private readonly byForm = new Map<string, string>();
  private readonly byCase = new Map<string, string>();

  constructor(
    private readonly paths: Set<string>,
    { warning }: Faults,
  ) {
    for (const path of paths) {
      const form = path.normalize('NFC');
      if (this.byForm.has(form)) warning(`Two files are named ${quoted(path)}, in different Unicode forms.`);
      this.byForm.set(form, path);
      this.byCase.set(form.toLowerCase(), path);
    }
  }

  find(written: string): string | undefined {
    const readings = pathCandidates(written);
    return (
      readings.find((path) => this.paths.has(path)) ??
      readings.map((path) => this.byForm.get(path.normalize('NFC'))).find(Boolean)
    );
  }

  inAnotherCase(written: string): string | undefined {
    return this.byCase.get(written.normalize('NFC').toLowerCase());
  }
}

export interface Manifest {
  name: string;
  algorithm: string;
  /** The listed digests, by the path that each file really has. */
  digests: Map<string, string>;
  /** Whether the manifest lists a missing system file, such as `.DS_Store`, which only warns. */
  hasGaps: boolean;
}

interface Context extends Faults {
  names: Names;
  version: string;
  /** The paths in fetch.txt. */
  toFetch: Set<string>;
}

export function parseManifest(
  name: string,
  algorithm: string,
  lines: [number, string][],
  context: Context,
): Manifest {
  const { names, version, error, warning } = context;
  const manifest: Manifest = { name, algorithm, digests: new Map(), hasGaps: false };
  const missing = new Map<string, string>();
  for (const [number, line] of lines) {
    const [, hex = '', listed = ''] = /^([0-9a-f]+)[ \t]+(.+)$/is.exec(line) ?? [];
    if (hex.length !== ALGORITHMS.get(algorithm)) {
      error(`${name}, line ${number}, is not a ${algorithm} checksum followed by a path.`);
      continue;
    }
    const written = listed.replace(/^\*?(\.\/)*/, '');
    if (written !== listed)
      warning(`${name} starts a path with ${quoted(listed.slice(0, -written.length))}.`);
    const path = names.find(written);
    const digest = hex.toLowerCase();
    const earlier = manifest.digests.get(path ?? '');
    if (leavesBag(written)) error(`${name} lists ${quoted(written)}, which is outside the bag.`);
    else if (written.startsWith('data/') === name.startsWith('tag'))
      error(
        `${name} lists ${quoted(written)}, which is ${name.startsWith('tag') ? 'in' : 'not in'} the payload.`,
      );
    else if (path === undefined) missing.set(written, digest);
    else if (earlier === undefined) manifest.digests.set(path, digest);
    else if (earlier !== digest) error(`${name} lists ${quoted(path)} twice, with different checksums.`);
    else (version === '1.0' ? error : warning)(`${name} lists ${quoted(path)} twice.`);
  }
  for (const [written, digest] of missing) reportMissing(manifest, written, digest, context);
  return manifest;
}

function reportMissing(manifest: Manifest, written: string, digest: string, context: Context): void {
  const { names, toFetch, error, warning } = context;
  const listing = `${manifest.name} lists ${quoted(written)}`;
  if (manifest.digests.get(names.inAnotherCase(written) ?? '') === digest) {
    warning(`${listing} and the same file in another letter case.`);
  } else if (SYSTEM_FILE.test(written)) {
    manifest.hasGaps = true;
    warning(`${listing}, a system file that is not there.`);
  } else {
    const hint = toFetch.has(written)
      ? ' It is in fetch.txt, which is never followed: fetch it into the bag first.'
      : '';
    error(`${listing}, which is missing.${hint}`);
  }
}
