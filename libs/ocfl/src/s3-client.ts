import { S3Client, S3ServiceException } from '@aws-sdk/client-s3';
import { codeOf, messageOf, outage } from '@scrinium/model';

export const statusOf = (error: unknown) =>
  error instanceof S3ServiceException ? error.$metadata.httpStatusCode : undefined;
export const isMissing = (error: unknown): boolean =>
  error instanceof S3ServiceException && error.name === 'NoSuchKey';

/** Whatever goes wrong says nothing of the files, so none of it may be taken for damage. */
export function failed(error: unknown): never {
  if (isMissing(error))
    throw Object.assign(new Error('There is no such key in the bucket.'), { code: 'ENOENT' });
  throw outage(
    `the bucket: ${error instanceof S3ServiceException ? error.name : (codeOf(error) ?? messageOf(error))}`,
  );
}

/** The credentials, the region and the endpoint come from the SDK's own settings. */
export function s3Client(): S3Client {
  // Its version is pinned for this Node, and the warning would be no JSON in a log.
  process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED ??= 'true';
  return new S3Client({
    region: process.env.AWS_REGION ?? 'us-east-1',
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
