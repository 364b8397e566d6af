// Loaded into the real server with --import: what a slow machine and careless libraries do to its output.
const realNow = Date.now;
let delay = 0;
// Only the progress count sees time fly.
Date.now = () => realNow() + (new Error().stack.includes('/progress.js') ? (delay += 3000) : 0);

process.once('SIGUSR2', () => {
  console.warn('A library warns\non two lines');
  console.error('A library complains');
  process.emitWarning('Node warns');
  setImmediate(() => {
    throw new Error('Nobody catches this');
  });
});
