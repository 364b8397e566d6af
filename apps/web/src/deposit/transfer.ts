import { DetailedError, Upload } from 'tus-js-client';
import { csrfToken, problemIn } from '../api/client';
import { ROOT } from '../site';

/** Small enough for the usual limits of proxies. */
const CHUNK_BYTES = 32 * 1024 * 1024;
/** In all about ten minutes, counted anew whenever bytes get through. */
const RETRY_DELAYS = [0, 1000, 2000, 3000, 5000, ...Array<number>(60).fill(10_000)];

interface Options {
  /** Of an upload to go on with. */
  id?: string;
  metadata?: Record<string, string>;
  signal?: AbortSignal;
  onId?: (id: string) => void;
  onProgress: (bytes: number) => void;
  onRetry?: () => void;
}

/** Sends a file with tus, and gives the upload's id. */
export function transfer(
  file: File,
  { id, metadata, signal, onId, onProgress, onRetry }: Options,
): Promise<string> {
  return new Promise((resolve, reject) => {
    const idNow = () => upload.url?.split('/').at(-1) ?? '';
    const upload = new Upload(file, {
      endpoint: `${ROOT}/api/v1/uploads`,
      uploadUrl: id && `${ROOT}/api/v1/uploads/${id}`,
      metadata: { filename: file.name, ...metadata },
      chunkSize: CHUNK_BYTES,
      retryDelays: RETRY_DELAYS,
      storeFingerprintForResuming: false,
      onBeforeRequest: async (request) => request.setHeader('X-CSRF-Token', await csrfToken()),
      onShouldRetry: ({ originalResponse }) => {
        const isPassing = [0, 408, 409, 500, 502, 503, 504].includes(originalResponse?.getStatus() ?? 0);
        if (isPassing) onRetry?.();
        return isPassing;
      },
      onUploadUrlAvailable: () => onId?.(idNow()),
      onProgress,
      onSuccess: () => resolve(idNow()),
      onError: (error) =>
        reject(problemIn(error instanceof DetailedError ? (error.originalResponse?.getBody() ?? '') : '')),
    });
    signal?.addEventListener('abort', () => {
      void upload.abort();
      reject(new Error('The upload was stopped.'));
    });
    upload.start();
  });
}
