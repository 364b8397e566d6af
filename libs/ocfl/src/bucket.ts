import type { Storage } from './storage.js';

/** `s3://bucket/prefix` is the storage root. What is disposable goes beside it, under `prefix.work`. */
export async function openBucket(
  url: string,
  timeoutSeconds = 60,
): Promise<{ archive: Storage; work: Storage; close(): void }> {
  // The SDK is slow to load, so it is imported only where a bucket is used.
  const { s3Client } = await import('./s3-client.js');
  const { S3Storage } = await import('./s3-storage.js');
  const [bucket = '', ...path] = url.slice('s3://'.length).split('/').filter(Boolean);
  const client = s3Client();
  const prefix = path.join('/') || 'ocfl';
  return {
    archive: new S3Storage(client, bucket, prefix, timeoutSeconds * 1000),
    work: new S3Storage(client, bucket, `${prefix}.work`, timeoutSeconds * 1000),
    close: () => client.destroy(),
  };
}
