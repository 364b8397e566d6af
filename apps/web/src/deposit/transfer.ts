import { DetailedError, Upload } from 'tus-js-client';
import { api, csrfToken, forgetCsrfToken } from '../api/client';
import { problemIn, Refusal } from '../api/problem';
import { t } from '../language/messages';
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

/** A browser refuses to read a file that has changed since it was chosen. Sending it would look like a lost connection. */
export async function readable<T>(file: File, reading: Promise<T>): Promise<T> {
  return reading.catch(() => {
    throw new Refusal(t('upload.changed', { name: file.name }));
  });
}

/** What cannot be removed now expires. */
export async function discardUpload(id: string): Promise<void> {
  await api.DELETE('/api/v1/uploads/{id}', { params: { path: { id } } }).catch(() => undefined);
}

/** Sends a file with tus, and gives the upload's id. */
export async function transfer(file: File, options: Options): Promise<string> {
  await Promise.all([readable(file, file.slice(0, 1).arrayBuffer()), csrfToken()]);
  options.signal?.throwIfAborted();
  return sendWithTus(file, options);
}

function sendWithTus(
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
      onError: (error) => {
        const response = error instanceof DetailedError ? error.originalResponse : undefined;
        // The session may have ended, and the next try be made in another.
        forgetCsrfToken();
        reject(problemIn(response?.getStatus() ?? 0, response?.getBody() ?? ''));
      },
    });
    signal?.addEventListener('abort', () => {
      void upload.abort();
      reject(new Error('The upload was stopped.'));
    });
    upload.start();
  });
}
