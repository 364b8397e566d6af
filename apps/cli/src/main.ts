#!/usr/bin/env node
import { setFlagsFromString } from 'node:v8';
import { codeOf, messageOf, traceOf } from '@scrinium/model';
import { VERSION } from '@scrinium/repository';
import { Command } from 'commander';
import { backupCommand } from './backup.js';
import { bagCommand } from './bag.js';
import { exportCommand } from './export.js';
import { importCommand } from './import.js';
import { ingestCommand } from './ingest/ingest.js';
import { modelCommand } from './model.js';
import { printable } from './progress.js';
import { reindexCommand } from './reindex.js';
import { serveCommand } from './serve.js';
import { userCommand } from './user.js';
import { verifyCommand } from './verify.js';

// By default V8 lets the heap reach up to four times what is in use, so a long run's peak creeps up.
setFlagsFromString('--heap-growing-percent=50');

const program = new Command('scrinium')
  .description(
    'A digital object repository. Settings come from SCRINIUM_* variables; SCRINIUM_DATA names the data folder.',
  )
  .version(VERSION)
  // Exit code 1 is kept for "ran, and found damage".
  .exitOverride((error) => process.exit(error.exitCode === 0 ? 0 : 2));

for (const add of [
  serveCommand,
  ingestCommand,
  importCommand,
  exportCommand,
  bagCommand,
  modelCommand,
  verifyCommand,
  backupCommand,
  reindexCommand,
  userCommand,
])
  add(program);

try {
  await program.parseAsync();
} catch (error) {
  console.error(`scrinium: ${codeOf(error) ? printable(messageOf(error)) : traceOf(error)}`);
  process.exitCode = 2;
}
