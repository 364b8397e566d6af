#!/usr/bin/env node
// The command's entry. It is CommonJS, because loading an ES module already starts Node's pool of threads.

// A flush holds its thread while it waits, and a disk takes many flushes together in less time than four by four.
process.env.UV_THREADPOOL_SIZE ??= '32';

void import('./main.js');
