import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { S3_KEYS } from '../services/ceph.js';
import { psql } from '../services/postgres.js';

/** Whether this run puts every server on PostgreSQL and S3. */
export const isCluster = globalThis.IS_CLUSTER === true;

const newName = () => `test${randomBytes(6).toString('hex')}`;

/** Through curl, which shares no code with the server. */
export function s3(method, path, body = undefined) {
  const [key, query = ''] = path.split('?');
  const url = `${process.env.TEST_S3_URL}/${key.split('/').map(encodeURIComponent).join('/')}`;
  const signing = ['--aws-sigv4', 'aws:amz:us-east-1:s3', '-u', `${S3_KEYS.id}:${S3_KEYS.secret}`];
  const args = [
    ...['-fsS', '-X', method, '-H', 'x-amz-content-sha256: UNSIGNED-PAYLOAD', ...signing],
    ...(body === undefined ? [] : ['-H', 'Content-Type: application/octet-stream', '--data-binary', '@-']),
    query ? `${url}?${query}` : url,
  ];
  return execFileSync('curl', args, { input: body, maxBuffer: Infinity, stdio: 'pipe' });
}

export function keysIn(bucket, prefix) {
  const keys = [];
  for (let isCut = true; isCut;) {
    const query = `marker=${encodeURIComponent(keys.at(-1) ?? '')}&prefix=${encodeURIComponent(prefix)}`;
    const page = s3('GET', `${bucket}?${query}`).toString();
    keys.push(...[...page.matchAll(/<Key>(.*?)<\/Key>/g)].map(([, key]) => key));
    isCut = page.includes('<IsTruncated>true');
  }
  return keys;
}

export function newDatabase(server = process.env.TEST_POSTGRES_URL) {
  const name = newName();
  psql(server, `CREATE DATABASE ${name}`);
  return { SCRINIUM_DATABASE_URL: server.replace(/\w+$/, name) };
}

export function newBucket() {
  const name = newName();
  s3('PUT', name);
  return {
    SCRINIUM_STORAGE_URL: `s3://${name}/ocfl`,
    AWS_ENDPOINT_URL: process.env.TEST_S3_URL,
    AWS_ACCESS_KEY_ID: S3_KEYS.id,
    AWS_SECRET_ACCESS_KEY: S3_KEYS.secret,
    AWS_EC2_METADATA_DISABLED: 'true',
  };
}

/** The settings of a new repository: none, unless this is a cluster run. */
export const newPlaces = () => (isCluster ? { ...newDatabase(), ...newBucket() } : {});
