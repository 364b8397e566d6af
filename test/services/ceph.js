import { execFile } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { freePort, startDaemon } from './processes.js';

export const S3_KEYS = { id: 'scrinium', secret: 'only-for-this-gateway' };

const configuration = (folder, fsid, monitorPort, port) => `
[global]
fsid = ${fsid}
mon_host = v2:127.0.0.1:${monitorPort}
public_addr = 127.0.0.1
cluster_addr = 127.0.0.1
auth_cluster_required = none
auth_service_required = none
auth_client_required = none
ms_mon_client_mode = crc
run_dir = ${folder}
admin_socket =
log_file =
mon_cluster_log_file =
mon_data = ${folder}/mon
mon_data_avail_crit = 1
osd_data = ${folder}/osd
osd_objectstore = memstore
memstore_device_bytes = 16G
osd_pool_default_size = 1
osd_pool_default_pg_num = 1
osd_crush_chooseleaf_type = 0
rgw_data = ${folder}
rgw_frontends = beast endpoint=127.0.0.1:${port} tcp_nodelay=1
debug_rgw = 0
`;

/** A new S3 gateway on loopback, which keeps its objects in memory. It needs radosgw, ceph-mon and ceph-osd. */
export async function startCeph() {
  const [folder, fsid] = [mkdtempSync(join(tmpdir(), 'scrinium-ceph-')), randomUUID()];
  const [monitorPort, port] = [await freePort(), await freePort()];
  const options = { env: { ...process.env, CEPH_CONF: join(folder, 'ceph.conf') }, timeout: 120_000 };
  const run = (program, ...args) => promisify(execFile)(program, args, options);
  const stops = [];
  const start = async (program, args, isReady = () => true) =>
    stops.push(await startDaemon(program, ['-f', ...args], isReady, { env: options.env }));
  const remove = async () => {
    await Promise.all(stops.map((stop) => stop()));
    rmSync(folder, { recursive: true });
  };

  const [url, map] = [`http://127.0.0.1:${port}`, join(folder, 'monmap')];
  try {
    writeFileSync(options.env.CEPH_CONF, configuration(folder, fsid, monitorPort, port));
    await run('monmaptool', '--create', '--fsid', fsid, '--addv', 'a', `v2:127.0.0.1:${monitorPort}`, map);
    await run('ceph-mon', '--mkfs', '-i', 'a', '--monmap', map);
    await start('ceph-mon', ['-i', 'a', '--public-addrv', `v2:127.0.0.1:${monitorPort}`]);
    const disk = randomUUID();
    await run('ceph', 'osd', 'new', disk);
    mkdirSync(join(folder, 'osd'));
    await run('ceph-osd', '-i', '0', '--mkfs', '--osd-uuid', disk);
    await start('ceph-osd', ['-i', '0']);
    await start('radosgw', [], () => fetch(url).catch(() => false));
    const keys = ['--access-key', S3_KEYS.id, '--secret', S3_KEYS.secret];
    await run('radosgw-admin', 'user', 'create', '--uid', 'scrinium', '--display-name', 'Scrinium', ...keys);
  } catch (error) {
    await remove();
    throw error;
  }
  return { url, remove };
}
