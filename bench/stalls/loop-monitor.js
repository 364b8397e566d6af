// Loaded into the server with --import. It answers each message with the event loop's longest delay since the last.
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { isMainThread } from 'node:worker_threads';

if (isMainThread) {
  // Forked processes would inherit the option, and answer their parent's messages.
  process.execArgv = process.execArgv.filter((option) => !option.includes(import.meta.url));
  const delays = monitorEventLoopDelay({ resolution: 2 });
  delays.enable();
  process.on('message', () => {
    process.send(delays.max / 1e6);
    delays.reset();
  });
  process.channel.unref();
}
