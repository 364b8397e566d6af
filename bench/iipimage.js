import { availableParallelism } from 'node:os';
import { freePort } from '../test/services/processes.js';
import { program } from './load.js';
import { startNginx } from './nginx.js';
import { launch } from './support.js';

/** IIPImage with a process for each core, behind nginx, serving the TIFFs in `folder` under /iiif/. */
export async function startIipImage(folder, quality) {
  const iipsrv = program('iipsrv.fcgi', 'iipimage-server', '/usr/lib/iipimage-server');
  // No memcached, so no response is cached. Its own cache of decoded tiles stays as it comes.
  const env = {
    FILESYSTEM_PREFIX: `${folder}/`,
    JPEG_QUALITY: String(quality),
    MEMCACHED_SERVERS: '',
    OMP_NUM_THREADS: '1',
  };
  const backends = [];
  for (let count = 0; count < availableParallelism(); count++) {
    backends.push(`127.0.0.1:${await freePort()}`);
    launch(iipsrv, ['--bind', backends.at(-1)], env);
  }
  return startNginx(
    'location ~ ^/iiif/(.*)$ { fastcgi_pass iip; fastcgi_buffers 64 16k; fastcgi_param QUERY_STRING IIIF=$1; fastcgi_param REQUEST_METHOD GET; }',
    `upstream iip { least_conn; ${backends.map((address) => `server ${address};`).join(' ')} }`,
  );
}
