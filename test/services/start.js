import { startCeph } from './ceph.js';
import { startPostgres } from './postgres.js';

/** Before the cluster suites. Each server under test gets a database and a bucket of its own in these. */
export default async function start() {
  const ceph = await startCeph();
  const postgres = await startPostgres(['max_connections=400', 'fsync=off']).catch(async (error) => {
    await ceph.remove();
    throw error;
  });
  globalThis.services = [ceph, postgres];
  Object.assign(process.env, { TEST_S3_URL: ceph.url, TEST_POSTGRES_URL: postgres.url });
}
