import { availableParallelism, cpus } from 'node:os';
import { cleanUp } from './support.js';

const BENCHMARKS = [
  'tiles',
  'previews',
  'ocr',
  'reads',
  'counting',
  'large',
  'deposits',
  'bulk',
  'audit',
  'scale',
  'million',
  'machines',
  'teams',
  'batches',
  'migration',
  'finding',
  'reading',
  'start',
  'huge',
  'saves',
  'growth',
  'sizing',
  'stalls',
  'crowd',
];

const asked = process.argv.slice(2);
const unknown = asked.filter((name) => !BENCHMARKS.includes(name));
if (unknown.length > 0) {
  console.error(`There is no benchmark ${unknown.join(', ')}. There are: ${BENCHMARKS.join(', ')}.`);
  process.exit(2);
}

console.log(`Node ${process.version}, ${availableParallelism()} cores, ${cpus()[0].model}`);
for (const name of asked.length > 0 ? asked : BENCHMARKS) {
  console.log(`\n${name}`);
  try {
    await (await import(`./${name}.js`)).default();
  } finally {
    await cleanUp();
  }
}
