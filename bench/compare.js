import { median } from './support.js';

/** Runs the measurements in turn, round after round, and gives the median of each. */
export async function inTurns(rounds, ...measures) {
  const results = measures.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const [at, measure] of measures.entries()) results[at].push(await measure(round));
  }
  return results.map(median);
}

const rounded = (value) => (value >= 100 ? Math.round(value) : Number(value.toPrecision(3)));

/** Prints a figure beside its baseline. A missed target fails the run. */
export function report(name, [ours, baseline], unit, { atLeast, atMost }) {
  const ratio = ours / baseline;
  const holds = ratio >= (atLeast ?? 0) && ratio <= (atMost ?? Infinity);
  const target = atLeast ? `at least ${atLeast}` : atMost ? `at most ${atMost}` : 'no target';
  console.log(
    `${name}: ${rounded(ours)} against ${rounded(baseline)} ${unit}, ratio ${ratio.toFixed(2)} (${target}${holds ? '' : ': MISSED'})`,
  );
  if (!holds) process.exitCode = 1;
}
