import { S3Client, S3ServiceException } from '@aws-sdk/client-s3';
import { codeOf, inColdStorage, messageOf, outage } from '@scrinium/model';
import { loadConfig, NODE_REGION_CONFIG_FILE_OPTIONS, NODE_REGION_CONFIG_OPTIONS } from '@smithy/core/config';

/** Without `s3:ListBucket`, a key that is merely missing is denied too. */
const PERMISSIONS =
  'Scrinium needs s3:ListBucket, s3:GetObject, s3:PutObject, s3:DeleteObject and s3:AbortMultipartUpload';

export const statusOf = (error: unknown) =>
  error instanceof S3ServiceException ? error.$metadata.httpStatusCode : undefined;
export const isMissing = (error: unknown): boolean =>
  error instanceof S3ServiceException && error.name === 'NoSuchKey';

/** A failed request says nothing about the stored files, so its error must not be taken for damage. */
export function failed(error: unknown): never {
  if (isMissing(error))
    throw Object.assign(new Error('There is no such key in the bucket.'), { code: 'ENOENT' });
  if (!(error instanceof S3ServiceException))
    throw outage(`the bucket: ${codeOf(error) ?? messageOf(error)}`);
  const answer = `${error.name}: ${error.message}`;
  if (error.name === 'InvalidObjectState') throw inColdStorage(answer);
  if (statusOf(error) === 507 || error.name === 'QuotaExceeded')
    throw Object.assign(new Error(`ENOSPC, the bucket: ${answer}`), { code: 'ENOSPC' });
  throw outage(`the bucket: ${answer}${error.name === 'AccessDenied' ? ` (${PERMISSIONS})` : ''}`);
}

/** The credentials, the region and the endpoint come from the SDK's own settings. */
export function s3Client(): S3Client {
  // The SDK's version is pinned for this Node, and its warning about that would break a JSON log.
  process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED ??= 'true';
  return new S3Client({
    // The SDK's own last resort is to ask the cloud's metadata service, and then to fail.
    region: loadConfig(
      { ...NODE_REGION_CONFIG_OPTIONS, default: 'us-east-1' },
      NODE_REGION_CONFIG_FILE_OPTIONS,
    ),
    forcePathStyle: Boolean(process.env.AWS_ENDPOINT_URL_S3 ?? process.env.AWS_ENDPOINT_URL),
    requestChecksumCalculation: 'WHEN_REQUIRED',
    responseChecksumValidation: 'WHEN_REQUIRED',
    // Each download has a connection for as long as its reader takes.
    requestHandler: {
      connectionTimeout: 5000,
      httpAgent: { maxSockets: 2000 },
      httpsAgent: { maxSockets: 2000 },
    },
  });
}
