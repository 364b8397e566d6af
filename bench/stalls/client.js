import { connect } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { AUTHORIZATION } from '../support.js';

const PATIENCE_MS = 15 * 60 * 1000;

export const AS_ADMIN = { Authorization: AUTHORIZATION };
export const JSON_TYPE = { 'Content-Type': 'application/json' };

/** A visitor's request, unless `options` has credentials. It fails on any other status than `status`. */
export async function send({ url }, path, { status = 200, ...options } = {}) {
  const response = await fetch(url + path, options);
  const body = await response.text();
  if (response.status !== status) throw new Error(`${path} gave ${response.status}: ${body}`);
  return body;
}

export async function search(server, query) {
  return JSON.parse(await send(server, `/api/v1/objects?limit=24&q=${encodeURIComponent(query)}`));
}

export async function untilSearchable(server, word) {
  const deadline = performance.now() + PATIENCE_MS;
  while ((await search(server, word)).total === 0) {
    if (performance.now() > deadline) throw new Error(`"${word}" did not become searchable.`);
    await sleep(200);
  }
}

/** Sends a GET, and reads no more than the start of the answer. The caller destroys the socket. */
export function openIdle({ url }, path, headers = {}) {
  const { hostname, port, host } = new URL(url);
  const lines = Object.entries({ Host: host, ...headers }).map(([name, value]) => `${name}: ${value}\r\n`);
  return new Promise((resolve, reject) => {
    const socket = connect(port, hostname).on('error', reject);
    socket.once('data', (start) => {
      socket.pause();
      resolve({ socket, status: Number(start.toString('latin1', 9, 12)) });
    });
    socket.write(`GET ${path} HTTP/1.1\r\n${lines.join('')}\r\n`);
  });
}

/** Sends a request, and leaves after `ms` if it has not been answered. */
export async function abandon(server, path, ms, method = 'GET') {
  try {
    await send(server, path, { method, signal: AbortSignal.timeout(ms) });
  } catch (error) {
    if (!['TimeoutError', 'AbortError'].includes(error.name)) throw error;
  }
}
