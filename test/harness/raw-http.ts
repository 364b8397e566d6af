import { request } from 'node:http';
import { text } from 'node:stream/consumers';

export const FORM_TYPE = 'multipart/form-data; boundary=cut';
export const filePartHead = (name = 'file', filename = 'a.bin') =>
  `--cut\r\nContent-Disposition: form-data; name="${name}"; filename="${filename}"\r\n\r\n`;
export const FORM_END = '\r\n--cut--\r\n';

/** A request whose body the test writes piece by piece. `answer` can come before the body has ended. */
export function openRequest(client, method, path, headers = {}) {
  const outgoing = request(`${client.base()}/api/v1/${path}`, {
    method,
    agent: false,
    headers: { Connection: 'keep-alive', ...client.headers, ...headers },
  });
  const answer = new Promise((resolve, reject) => {
    outgoing.on('error', reject);
    outgoing.on('response', async (response) => {
      const body = await text(response);
      resolve({
        status: response.statusCode,
        headers: response.headers,
        text: body,
        body: body && JSON.parse(body),
      });
      outgoing.destroy();
    });
  });
  // A test that drops the connection never looks at the answer.
  answer.catch(() => {});
  outgoing.flushHeaders();
  return { outgoing, answer };
}
