#!/usr/bin/env node
import { setFlagsFromString } from 'node:v8';
import { codeOf, messageOf, traceOf } from '@scrinium/model';
import { program } from './program.js';
import { printable } from './progress.js';

// By default V8 lets the heap reach up to four times what is in use, so a long run's peak creeps up.
setFlagsFromString('--heap-growing-percent=50');

try {
  await program.parseAsync();
} catch (error) {
  console.error(`scrinium: ${codeOf(error) ? printable(messageOf(error)) : traceOf(error)}`);
  process.exitCode = 2;
}
