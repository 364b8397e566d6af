import { readFile } from 'node:fs/promises';
import {
  algorithmOf,
  type DeliveryFinding,
  FileFinder,
  readChecksumList,
  type StatedChecksum,
} from '@scrinium/exchange';
import { checkMetadataSize, decodeText } from '@scrinium/metadata';
import { groupBy, quoted, ScriniumError } from '@scrinium/model';
import { digestsOf, streamOf } from '@scrinium/ocfl';
import { checksumText } from '../../core/archive/checksum.js';
import type { Advance } from '../../core/operations/jobs.js';
import { MAX_LISTING_BYTES } from './book-survey.js';
import type { Item } from './recognise.js';

const notChecked = (path: string, detail: string): DeliveryFinding => ({
  kind: 'not-checked',
  refuses: false,
  path,
  detail,
});

async function listIn({ path, staged }: Item, finder: FileFinder<Item>) {
  try {
    checkMetadataSize(staged.size, quoted(path), { metadataBytes: MAX_LISTING_BYTES, metadataDepth: 0 });
    return await readChecksumList(
      path,
      decodeText(await readFile(staged.file), quoted(path), 'invalid-delivery'),
      finder,
    );
  } catch (error) {
    if (!(error instanceof ScriniumError)) throw error;
    return { checksums: [], findings: [notChecked(path, error.message)] };
  }
}

/** Compares the checksums of the METS and of the lists beside the files. Those that are right are noted with their files. */
export async function verifyChecksums(
  items: Item[],
  ofMets: StatedChecksum<Item>[],
  advance: Advance,
): Promise<DeliveryFinding[]> {
  const finder = new FileFinder(items);
  const lists = [];
  for (const list of items.filter(({ tells }) => tells === 'checksums'))
    lists.push(await listIn(list, finder));
  const findings = lists.flatMap((list) => list.findings);
  const byFile = groupBy([...ofMets, ...lists.flatMap((list) => list.checksums)], ({ file }) => file);
  let done = 0;
  const total = [...byFile.keys()].reduce((sum, { size }) => sum + size, 0);
  for (const [item, given] of byFile) {
    advance({ step: 'comparing checksums', done, total });
    done += item.size;
    const { path, staged } = item;
    const stated = given.map((one) => ({
      ...one,
      algorithm: one.algorithm || (algorithmOf(one.hex) ?? 'unnamed'),
    }));
    const known = stated
      .map(({ algorithm }) => algorithm)
      .filter((name) => /^(md5|sha(1|224|256|384|512))$/.test(name));
    const digests = await digestsOf(streamOf(staged.file), known);
    for (const { algorithm, hex, source } of stated) {
      const found = digests.get(algorithm);
      if (found === hex) item.checksums.push(checksumText({ algorithm, hex }));
      else if (found === undefined)
        findings.push(
          notChecked(
            path,
            `The checksum of ${quoted(path)} is of the type ${quoted(algorithm)}, which is not compared.`,
          ),
        );
      else
        findings.push({
          kind: 'wrong-checksum',
          refuses: true,
          path,
          detail: `The ${algorithm} checksum of ${quoted(path)} is ${found}, but ${quoted(source)} gives ${hex.slice(0, 128)}.`,
        });
    }
  }
  return findings;
}
