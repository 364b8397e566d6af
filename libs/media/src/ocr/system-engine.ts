import { execFile, type ExecFileException } from 'node:child_process';
import { environmentWithoutSecrets } from '../decoding/environment.js';
import { lowerPriority } from '../decoding/priority.js';
import { killWithParent } from '../decoding/watchdog.js';
import { fromDecoder, interrupted } from '../undecodable.js';

const MAX_OUTPUT = 32 * 1024 * 1024;

/** Gives what the program prints. */
export function runTesseract(
  program: string,
  args: string[],
  seconds: number,
  signal?: AbortSignal,
): Promise<string> {
  const options = {
    // Its threads spin while they wait for each other, so pages side by side are much faster.
    env: { ...environmentWithoutSecrets(), OMP_THREAD_LIMIT: '1' },
    timeout: seconds * 1000,
    maxBuffer: MAX_OUTPUT,
    killSignal: 'SIGKILL',
  } as const;
  const errorOf = ({ code, killed }: ExecFileException, complaints: string): Error => {
    if (signal?.aborted) return signal.reason as Error;
    if (killed) return interrupted(`it took longer than the limit of ${seconds} seconds`);
    return typeof code === 'number' ? fromDecoder(complaints) : interrupted('Tesseract crashed');
  };
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    const kill = () => child.kill('SIGKILL');
    const child = execFile(program, args, options, (error, output, complaints) => {
      signal?.removeEventListener('abort', kill);
      if (error) reject(errorOf(error, complaints));
      else resolve(output);
    });
    signal?.addEventListener('abort', kill, { once: true });
    killWithParent(child);
    lowerPriority(child);
  });
}

/** `picture` must be our own drawing: Tesseract takes a file that is no picture for a list of files and URLs. */
export function readWithSystem(
  program: string,
  languages: string[],
  picture: string,
  seconds: number,
  signal: AbortSignal,
): Promise<string> {
  const output = ['-c', 'tessedit_create_tsv=1', '-c', 'tessedit_create_txt=0'];
  return runTesseract(program, [picture, 'stdout', '-l', languages.join('+'), ...output], seconds, signal);
}
