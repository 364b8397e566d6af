import 'reflect-metadata';
import type { Server } from 'node:http';
import { type AddressInfo, isIPv6 } from 'node:net';
import { format } from 'node:util';
import type { LoggerService } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { type NestNodeApplication, NodeAdapter } from '@nestjs/platform-node';
import { codeOf, messageOf, ScriniumError } from '@scrinium/model';
import type { Log, Repository, Settings } from '@scrinium/repository';
import { AppModule } from './app.module.js';
import { asFedoraFault, isFedoraPath } from './fedora/fedora-request.js';
import { abandonBody, hasBody } from './http/body.js';
import { commonHeaders } from './http/common-headers.js';
import { ErrorFilter } from './http/error.filter.js';
import { isPhaidraPath, type Request, type Response } from './http/exchange.js';
import { Metrics } from './http/metrics.js';
import { observing } from './http/observe.js';
import { takeShareToken } from './http/share-token.js';
import { readsTogether } from './http/together.js';
import { ValidationPipe } from './http/validation.pipe.js';
import { Shell } from './pages/shell.js';
import { asEnvelope } from './phaidra/envelope.js';
import { serveOpenApi } from './rest/openapi.js';
import { asProblem } from './rest/problem.js';
import { Site } from './site/site.js';
import { tusMethodOverride } from './tus/method-override.js';

/** How long requests in hand get to finish when the server stops. */
const GRACE_MS = 10_000;

export interface RunningServer {
  /** The public URL. */
  url: string;
  port: number;
  close(): Promise<void>;
}

export async function startServer(repository: Repository, log: Log): Promise<RunningServer> {
  const { settings, links, events, purges } = repository.useCases;
  const site = await Site.load(settings.site, log);
  const app = await NestFactory.create<NestNodeApplication>(
    AppModule.serving(repository, site),
    new NodeAdapter({ maxParamLength: 2048 }),
    { bodyParser: false, logger: nestLogger(log), abortOnError: false },
  );
  app.use(takeShareToken);
  app.use(observing(settings, app.get(Metrics), log));
  app.use(readsTogether());
  app.use(commonHeaders);
  app.use(tusMethodOverride);
  app.useGlobalFilters(
    new ErrorFilter(
      (path) => (isPhaidraPath(path) ? asEnvelope : isFedoraPath(path) ? asFedoraFault : asProblem),
      app.get(Shell),
      purges,
      log,
    ),
  );
  app.useGlobalPipes(new ValidationPipe());
  serveOpenApi(app, links);
  await app.init();

  const server = app.getHttpServer();
  // Longer than clients and proxies keep a connection, so that they never reuse one that is just being closed.
  server.keepAliveTimeout = 75_000;
  welcomeLongUploads(server);
  const port = await listen(server, settings);
  links.base = settings.publicUrl ?? localUrl(settings.host, port);
  return {
    url: links.base,
    port,
    close() {
      // An event stream never ends by itself.
      events.close();
      return close(server);
    },
  };
}

/** Nest's own would write coloured text, whatever the log's format. */
function nestLogger(log: Log): LoggerService {
  return {
    log: () => undefined,
    warn: (...parts: unknown[]) => log(format(...parts), { level: 'warn' }),
    error: (...parts: unknown[]) => log(format(...parts)),
  };
}

function welcomeLongUploads(server: Server): void {
  // Node would end any request after five minutes. `openBody` ends only those that stall.
  server.requestTimeout = 0;
  // `openBody` sends the "100 Continue", once the request has passed its checks.
  server.on('checkContinue', (request, response) => server.emit('request', request, response));
  server.prependListener('request', (request: Request, response: Response) => {
    if (hasBody(request)) response.once('finish', () => abandonBody(request));
  });
}

function listen(server: Server, { host, port }: Settings): Promise<number> {
  return new Promise((resolve, reject) => {
    server.once('error', (error) => {
      const reason = codeOf(error) === 'EADDRINUSE' ? 'the port is in use' : messageOf(error);
      const message = `Cannot listen on ${host}, port ${port}: ${reason}. Set SCRINIUM_HOST or SCRINIUM_PORT.`;
      reject(new ScriniumError('invalid-setup', message));
    });
    server.listen(port, host, () => resolve((server.address() as AddressInfo).port));
  });
}

function localUrl(host: string, port: number): string {
  const name = ['0.0.0.0', '::'].includes(host) ? 'localhost' : isIPv6(host) ? `[${host}]` : host;
  return `http://${name}:${port}`;
}

async function close(server: Server): Promise<void> {
  const deadline = setTimeout(() => server.closeAllConnections(), GRACE_MS);
  const idle = setInterval(() => server.closeIdleConnections(), 50);
  await new Promise((resolve) => server.close(resolve));
  clearTimeout(deadline);
  clearInterval(idle);
}
