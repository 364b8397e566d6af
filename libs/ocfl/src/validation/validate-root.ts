import { isRecord } from '@scrinium/model';
import type { HierarchyFolder } from '../storage-root.js';
import type { Storage } from '../storage.js';
import { checkExtensions, type Finding, isRegisteredExtension, type Report } from './finding.js';

/** Checks the top of a storage root: its declaration, layout file and extensions. */
export async function validateRootFiles(storage: Storage): Promise<Finding[]> {
  const findings: Finding[] = [];
  const report: Report = (code, message) => findings.push({ code, message });
  const entries = await storage.list('');
  const [name, ...others] = entries.map((entry) => entry.name).filter((entry) => entry.startsWith('0='));
  if (name === undefined) report('E069', 'the declaration 0=ocfl_1.1 is missing');
  else if (others.length > 0) report('E076', 'there is more than one declaration');
  else if (!/^0=ocfl_1\.[01]$/.test(name)) report('E079', `${name} does not declare OCFL 1.0 or 1.1`);
  else if (String(await storage.read(name)) !== `${name.slice(2)}\n`)
    report('E080', `${name} has the wrong content`);

  for (const entry of entries)
    if (entry.kind === 'other') report('E090', `${entry.name} is a link or a special file`);
  const layout = await storage.read('ocfl_layout.json');
  if (layout) checkLayoutFile(layout, report);
  checkExtensions(await storage.list('extensions'), { file: 'E112', unknown: 'W016' }, report);
  return findings;
}

function checkLayoutFile(bytes: Buffer, report: Report): void {
  let layout: unknown;
  try {
    layout = JSON.parse(bytes.toString());
  } catch {
    // Reported below.
  }
  if (!isRecord(layout) || layout.extension === undefined || layout.description === undefined) {
    report('E070', 'ocfl_layout.json must be JSON with "extension" and "description"');
  } else if (!isRegisteredExtension(layout.extension)) {
    report('E071', 'ocfl_layout.json does not name a registered extension');
  }
}

/** Checks a folder between the root and the objects. */
export function validateHierarchyFolder({ path, entries }: HierarchyFolder): Finding[] {
  if (entries.length === 0) return [{ code: 'E073', message: `${path} is an empty folder` }];
  return entries
    .filter(({ kind }) => kind !== 'folder')
    .map(({ name, kind }) => ({
      code: kind === 'file' ? 'E084' : 'E090',
      message: `${path}/${name} is not part of an object`,
    }));
}
