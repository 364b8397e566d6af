import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { hash, PROJECT } from './files.js';

const VERSION = '4.0.0';
const INTEGRITY =
  'sha512-uWsE9e2oqSc/lUu+vVwDGhTsycuhGsfZ2KfX6CLfXiT3wgGy6qT9+q5M3V9Zz72hkdIgsJugKesaowmRtYmvrA==';

/** Only its tarball is taken from the registry: as a dev package, it and all that it needs would come with `npm start`. */
function bundle() {
  const cwd = join(PROJECT, 'node_modules/.cache/mirador');
  const tarball = join(cwd, `mirador-${VERSION}.tgz`);
  mkdirSync(cwd, { recursive: true });
  if (!existsSync(tarball))
    execFileSync(
      'npm',
      ['pack', `mirador@${VERSION}`, '--silent', '--ignore-scripts', '--pack-destination', cwd],
      { cwd },
    );
  if (`sha512-${Buffer.from(hash(readFileSync(tarball)), 'hex').toString('base64')}` !== INTEGRITY) {
    rmSync(tarball);
    throw new Error(`The tarball of Mirador ${VERSION} did not have its hash, and was removed.`);
  }
  return execFileSync('tar', ['-xzOf', tarball, 'package/dist/mirador.min.js'], { maxBuffer: Infinity });
}

const PAGE = `<!doctype html><meta charset="utf-8"><link rel="icon" href="data:,"><div id="viewer"></div><script src="/mirador.js"></script><script>
  const manifestId = new URLSearchParams(location.search).get('manifest');
  mirador = Mirador.viewer({ id: 'viewer', windows: [{ id: 'book', manifestId, sideBarOpen: true, sideBarPanel: 'search', view: 'single' }] });
</script>`;

/** Mirador on another origin, for a whole suite. The function that it returns gives the address that opens a manifest. */
export function suiteMirador() {
  let server;
  beforeAll(async () => {
    const script = bundle();
    server = createServer(({ url }, response) => {
      const isScript = url === '/mirador.js';
      response
        .setHeader('Content-Type', isScript ? 'text/javascript' : 'text/html')
        .end(isScript ? script : PAGE);
    });
    await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  });
  afterAll(() => server?.close());
  return (manifest) => `http://127.0.0.1:${server.address().port}/?${new URLSearchParams({ manifest })}`;
}
