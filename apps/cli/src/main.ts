#!/usr/bin/env node
import { codeOf, messageOf, traceOf } from '@scrinium/model';
import { VERSION } from '@scrinium/repository';
import { Command } from 'commander';
import { reindexCommand } from './reindex.js';
import { serveCommand } from './serve.js';
import { userCommand } from './user.js';
import { verifyCommand } from './verify.js';

const program = new Command('scrinium')
  .description(
    'A digital object repository. Settings come from SCRINIUM_* variables; SCRINIUM_DATA names the data folder.',
  )
  .version(VERSION)
  // Exit code 1 is kept for "ran, and found damage".
  .exitOverride((error) => process.exit(error.exitCode === 0 ? 0 : 2));

for (const add of [serveCommand, verifyCommand, reindexCommand, userCommand]) add(program);

try {
  await program.parseAsync();
} catch (error) {
  console.error(`scrinium: ${codeOf(error) ? messageOf(error) : traceOf(error)}`);
  process.exitCode = 2;
}
