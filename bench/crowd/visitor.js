import { Agent, get } from 'node:http';

const HEADERS = {
  'User-Agent': 'Mozilla/5.0 (X11; Linux x86_64; rv:128.0) Gecko/20100101 Firefox/128.0',
  'Accept-Language': 'en',
};

/** A browser that is not signed in, at a loopback address of its own. Its function reads a whole answer. */
export function visitorAt(localAddress, port) {
  const agent = new Agent({ keepAlive: true, localAddress });
  const ask = (path) =>
    new Promise((resolve, reject) => {
      get({ host: '127.0.0.1', port, path: encodeURI(path), agent, headers: HEADERS }, (response) => {
        response
          .on('error', reject)
          .on('end', () => resolve(response))
          .resume();
      }).on('error', reject);
    });
  return { ask, leave: () => agent.destroy() };
}
