import type { OutgoingHttpHeaders } from 'node:http';
import type { Access } from '@scrinium/repository';
import { LRUCache } from 'lru-cache';
import type { Request, Response } from './exchange.js';

const OFTEN_ASKED =
  /^\/api\/v1\/objects\/([\w.-]+)(?::|%3A)([\w.-]+)(?:\/disseminators\/THUMBNAIL(?:\?size=\d+)?)?$/;
/** Any of these can change the answer. */
const TELLING_HEADER = /^(authorization|cookie|x-xsrf-token|range|if-)/;

interface Answer {
  pid: string;
  /** Of the index, from before the answer was made. */
  generation: number;
  headers: OutgoingHttpHeaders;
  body: Buffer;
}

/**
 * Gives visitors an open object's JSON or thumbnail again, without the framework, which costs more than the answer.
 * The policy is asked each time, and any write to any object ends them all.
 */
export function keepingAnswers(access: Access) {
  const answers = new LRUCache<string, Answer>({
    maxSize: 8 * 1024 * 1024,
    sizeCalculation: ({ body }) => body.length + 1000,
    ttl: 5000,
    ttlResolution: 1000,
  });
  const isOpen = (pid: string) =>
    access.viewIfVisible(undefined, pid).then(
      (view) => view?.mayRead('content') === true,
      () => false,
    );

  return (request: Request, response: Response, next: () => void): void => {
    const { generation } = access;
    const url = request.originalUrl;
    const match = request.method === 'GET' && OFTEN_ASKED.exec(url);
    if (
      !match ||
      generation === undefined ||
      Object.keys(request.headers).some((name) => TELLING_HEADER.test(name))
    ) {
      next();
      return;
    }
    const known = answers.get(url);
    if (known?.generation === generation) {
      // Answers that go out together wake their readers less often.
      setImmediate(() => {
        void isOpen(known.pid).then((may) =>
          may ? response.writeHead(200, known.headers).end(known.body) : next(),
        );
      });
      return;
    }
    request.keep = (body) => {
      const headers = Object.fromEntries(
        Object.entries(response.getHeaders()).filter(([name]) => name !== 'x-request-id'),
      );
      answers.set(url, { pid: match.slice(1).join(':'), generation, headers, body });
    };
    next();
  };
}
