import { writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { program } from './load.js';
import { launch } from './support.js';

async function freePort() {
  const server = createServer();
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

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
  const port = await freePort();
  const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map(
    (name) => `${name}_temp_path ${folder}/${name};`,
  );
  writeFileSync(
    join(folder, 'nginx.conf'),
    `daemon off; master_process off; pid ${folder}/nginx.pid; events {}
http {
  access_log off; keepalive_requests 1000000; ${temporary.join(' ')}
  upstream iip { least_conn; ${backends.map((address) => `server ${address};`).join(' ')} }
  server {
    listen 127.0.0.1:${port};
    location ~ ^/iiif/(.*)$ { fastcgi_pass iip; fastcgi_buffers 64 16k; fastcgi_param QUERY_STRING IIIF=$1; fastcgi_param REQUEST_METHOD GET; }
  }
}
`,
  );
  launch(program('nginx', 'nginx-light'), ['-e', 'stderr', '-c', join(folder, 'nginx.conf')]);
  await sleep(1000);
  return `http://127.0.0.1:${port}`;
}
