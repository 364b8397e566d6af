import { VERSION } from '@scrinium/repository';
import { Command } from 'commander';
import { backupCommand } from './backup.js';
import { bagCommand } from './bag.js';
import { exportCommand } from './export.js';
import { identifiersCommand } from './identifiers.js';
import { importCommand } from './import.js';
import { ingestCommand } from './ingest/ingest.js';
import { modelCommand } from './model.js';
import { proveCommand } from './prove.js';
import { reindexCommand } from './reindex.js';
import { serveCommand } from './serve.js';
import { undoCommand } from './undo.js';
import { userCommand } from './user.js';
import { verifyCommand } from './verify.js';

export const program = new Command('scrinium')
  .description(
    'A digital object repository. Settings come from SCRINIUM_* variables; SCRINIUM_DATA names the data folder.',
  )
  .version(VERSION)
  // Exit code 1 is kept for "ran, and found damage".
  .exitOverride((error) => process.exit(error.exitCode === 0 ? 0 : 2));

for (const add of [
  serveCommand,
  ingestCommand,
  undoCommand,
  importCommand,
  proveCommand,
  exportCommand,
  bagCommand,
  modelCommand,
  verifyCommand,
  backupCommand,
  reindexCommand,
  userCommand,
  identifiersCommand,
])
  add(program);
