import { Controller, Get, HttpCode, Post, Req, Res } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import { ScriniumError } from '@scrinium/model';
import { bytesOfText, Settings, Sparql } from '@scrinium/repository';
import { Allow } from '../http/access.guard.js';
import { mediaTypeOf, readBody } from '../http/body.js';
import { clientOf } from '../http/client.js';
import { deliver } from '../http/deliver.js';
import { queryOf, type Request, type Response } from '../http/exchange.js';
import { writeResult } from './results.js';

const MAX_QUERY_BYTES = 64 * 1024;

/** The query operation of the SPARQL 1.1 protocol. */
@ApiExcludeController()
@Controller('sparql')
export class SparqlController {
  constructor(
    private readonly sparql: Sparql,
    private readonly settings: Settings,
  ) {}

  @Get()
  @Allow('anyone')
  async get(@Req() request: Request, @Res() response: Response): Promise<void> {
    await this.answer(new URLSearchParams(queryOf(request)), request, response);
  }

  @Post()
  @HttpCode(200)
  @Allow('anyone-reading')
  async post(@Req() request: Request, @Res() response: Response): Promise<void> {
    const name = /^application\/sparql-(query|update)$/.exec(mediaTypeOf(request))?.[1];
    const body = new TextDecoder().decode(
      await readBody(request, 'The query', this.settings, MAX_QUERY_BYTES),
    );
    const given = name ? `${name}=${encodeURIComponent(body)}` : body;
    await this.answer(new URLSearchParams(`${queryOf(request)}&${given}`), request, response);
  }

  private async answer(parameters: URLSearchParams, request: Request, response: Response): Promise<void> {
    const [query, ...more] = parameters.getAll('query');
    if (parameters.has('update')) throw new ScriniumError('invalid-query', 'This endpoint is read-only.');
    if (!query || more.length > 0)
      throw new ScriniumError('invalid-query', 'Send one SPARQL query, as the parameter "query".');
    if (parameters.has('default-graph-uri') || parameters.has('named-graph-uri'))
      throw new ScriniumError('invalid-query', 'There is only the default graph.');
    const [mimeType, body] = writeResult(
      await this.sparql.query(request.caller, query, clientOf(request)),
      request.headers.accept ?? '',
    );
    response.setHeader('Vary', 'Accept');
    await deliver(request, response, bytesOfText(body, mimeType, false));
  }
}
