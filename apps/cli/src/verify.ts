import {
  type DataFolder,
  demandKnown,
  isRootSound,
  repairRoot,
  ROOT_NAME,
  Settings,
  verify,
  withData,
} from '@scrinium/repository';
import type { Command } from 'commander';
import { open } from './open.js';
import { Progress } from './progress.js';

export function verifyCommand(program: Command): void {
  program
    .command('verify [pids...]')
    .description('check every stored byte, or those of some objects; exits 1 and lists what is damaged')
    .option('--repair-from <dir>', 'mend it from a backup; the server must be stopped')
    .action(async (pids: string[], { repairFrom }: { repairFrom?: string }) => {
      const left = await withData(new Settings(process.env), async (data) => {
        if (repairFrom !== undefined) return repair(data, pids, repairFrom);
        await demandKnown(data, pids);
        return (await check(data, pids)).size;
      });
      if (left > 0) process.exitCode = 1;
    });
}

/** The names of what is damaged, each with its OCFL id where that can be told. */
async function check(data: DataFolder, pids: string[]): Promise<Map<string, string | undefined>> {
  const progress = new Progress('Checked');
  const damaged = new Map<string, string | undefined>();
  let archived = 0;
  await verify(
    data,
    {
      progress: (count) => progress.update(count),
      findings(name, findings, id) {
        for (const { code, message } of findings) progress.print(`${name}: ${code} ${message}`);
        if (findings.some(({ kind }) => kind === 'damage')) damaged.set(name, id);
        if (findings.some(({ kind }) => kind === 'unchecked')) archived++;
      },
    },
    pids,
  );
  const unchecked = archived > 0 ? `; ${archived} with archived files that were not checked` : '';
  const result = damaged.size + archived === 0 ? 'all sound' : `${damaged.size} damaged${unchecked}`;
  progress.print(`Checked ${progress.count} OCFL objects; ${result}.`);
  return damaged;
}

/** Repairs objects from a backup, and returns how many are still damaged. */
async function repair(data: DataFolder, pids: string[], backup: string): Promise<number> {
  const progress = new Progress('Mended');
  for (const name of await repairRoot(data, backup)) progress.print(`storage root: mended ${name}`);
  const { repository } = await open({ mustExist: true, mustBeAlone: true });
  let mended = 0;
  let left = 0;
  let needsRebuild = false;
  try {
    const { repair: repairs } = repository.useCases;
    const found = await check(data, pids);
    const ids = new Set([...found.values()].filter((id) => id !== undefined));
    for await (const id of repairs.marked())
      if (pids.length === 0 || pids.includes(id.replace(/.*\//, ''))) ids.add(id);
    if (pids.length === 0) for await (const id of repairs.lost(backup)) ids.add(id);
    // Sorted, so that objects come before their lists of members.
    for (const id of [...ids].sort()) {
      const result = await repairs.mend(backup, id);
      for (const path of result.mended) progress.print(`${result.name}: mended ${path}`);
      if (!result.isSound)
        progress.print(`${result.name}: still damaged, as the backup does not have what it needs`);
      if (result.lost) progress.print(`${result.name}: ${result.lost}`);
      if (result.isClosed)
        progress.print(
          `${result.name}: closed until someone has looked at it, as the backup may lack its latest changes`,
        );
      left += Number(!result.isSound || result.lost !== undefined);
      mended += Number(result.isSound && result.mended.length > 0);
      needsRebuild ||= result.needsRebuild;
    }
    // Damage outside any object is repaired only as a side effect, as when a restored object fills an empty folder.
    const nameless = [...found].filter(([, id]) => id === undefined);
    left += nameless.filter(([name]) => name !== ROOT_NAME).length;
    if (nameless.length > 0 && !(await isRootSound(data))) left++;
  } finally {
    await repository.close();
  }
  if (needsRebuild) await (await open({ rebuildIndex: true })).repository.close();
  progress.print(`Mended ${mended} OCFL objects; ${left === 0 ? 'all sound' : `${left} still damaged`}.`);
  return left;
}
