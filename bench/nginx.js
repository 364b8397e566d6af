import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { freePort } from '../test/services/processes.js';
import { program } from './load.js';
import { launch, temporaryFolder } from './support.js';

/** nginx on loopback, with these directives for its one server. */
export async function startNginx(server, upstreams = '') {
  const [folder, port] = [temporaryFolder(), await freePort()];
  const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map(
    (name) => `${name}_temp_path ${folder}/${name};`,
  );
  writeFileSync(
    join(folder, 'nginx.conf'),
    `daemon off; master_process off; pid ${folder}/nginx.pid; events {}
http {
  access_log off; keepalive_requests 1000000; sendfile on; ${temporary.join(' ')}
  ${upstreams}
  server { listen 127.0.0.1:${port}; ${server} }
}
`,
  );
  launch(program('nginx', 'nginx-light'), ['-e', 'stderr', '-c', join(folder, 'nginx.conf')]);
  await sleep(1000);
  return `http://127.0.0.1:${port}`;
}
