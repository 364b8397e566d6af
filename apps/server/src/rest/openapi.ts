import type { INestApplication } from '@nestjs/common';
import { DocumentBuilder, type OpenAPIObject, SwaggerModule } from '@nestjs/swagger';
import { CAUSES } from '@scrinium/model';
import { type Links, shownTombstoneSchema, VERSION } from '@scrinium/repository';
import { z } from 'zod';
import { SESSION_COOKIE } from '../http/session-cookie.js';
import { STATUS_OF } from '../http/error.filter.js';
import type { Request, Response } from '../http/exchange.js';

const PAGE = /^\/api\/v1\/docs(\/|\/index\.html)?$/;
const PAGE_POLICY = `default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; object-src 'none'; base-uri 'none'`;

/** The document is made when it is first asked for. */
export function serveOpenApi(app: INestApplication, links: Links): void {
  app.use((request: Request, response: Response, next: () => void) => {
    if (PAGE.test(request.path)) response.setHeader('Content-Security-Policy', PAGE_POLICY);
    next();
  });
  SwaggerModule.setup('api/v1/docs', app, () => describe(app, links), {
    jsonDocumentUrl: 'api/v1/openapi.json',
    raw: ['json'],
    customSiteTitle: 'Scrinium API',
    // The page would otherwise send the document's address to a validator elsewhere.
    swaggerOptions: { validatorUrl: null },
  });
}

function describe(app: INestApplication, links: Links): OpenAPIObject {
  const base = new DocumentBuilder()
    .setTitle('Scrinium')
    .setDescription('A digital object repository for libraries, archives and museums.')
    .setVersion(VERSION)
    .setLicense('Apache-2.0', 'https://www.apache.org/licenses/LICENSE-2.0')
    // A path alone, so that the page works under whichever name the server was reached.
    .addServer(new URL(links.base).pathname)
    .addBasicAuth()
    .addBearerAuth({ type: 'http', scheme: 'bearer', bearerFormat: 'opaque' })
    .addCookieAuth(SESSION_COOKIE)
    .build();
  const document = SwaggerModule.createDocument(app, base, {
    operationIdFactory: (controller, method) => `${controller.replace(/Controller$/, '')}_${method}`,
  });
  for (const [path, item] of Object.entries(document.paths)) declarePathParameters(path, item);
  const text = { type: 'string' };
  const Problem = {
    type: 'object',
    required: ['status', 'code', 'detail'],
    properties: {
      type: text,
      title: text,
      status: { type: 'integer' },
      code: { ...text, enum: Object.keys(STATUS_OF) },
      detail: text,
      cause: { ...text, enum: [...CAUSES], description: 'Finer than the code, where there is more to say.' },
      parameters: {
        type: 'object',
        description: 'The names and numbers in the detail, for a client that words it itself.',
        additionalProperties: { oneOf: [text, { type: 'number' }] },
      },
      tombstone: z.toJSONSchema(shownTombstoneSchema, { target: 'openapi-3.0' }) as object,
    },
  };
  return {
    ...document,
    components: {
      ...document.components,
      schemas: { ...document.components?.schemas, Problem },
    },
  };
}

/** Swagger sees only the parameters that a handler takes by name. */
function declarePathParameters(path: string, item: OpenAPIObject['paths'][string]): void {
  for (const operation of [item.get, item.post, item.put, item.patch, item.delete]) {
    if (!operation) continue;
    const declared = operation.parameters ?? [];
    const missing = [...path.matchAll(/{(\w+)}/g)]
      .map(([, name = '']) => ({
        name,
        in: 'path' as const,
        required: true,
        schema: { type: 'string' },
      }))
      .filter(
        ({ name }) =>
          !declared.some((other) => 'name' in other && other.in === 'path' && other.name === name),
      );
    operation.parameters = [...missing, ...declared];
  }
}
