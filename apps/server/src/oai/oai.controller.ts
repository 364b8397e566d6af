import { Controller, Get, Post, Req, Res } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import { element, XSI } from '@scrinium/metadata';
import { Harvests, Links, Settings } from '@scrinium/repository';
import { Allow } from '../http/access.guard.js';
import { readBody } from '../http/body.js';
import { queryOf, type Request, type Response } from '../http/exchange.js';
import { OaiError, type OaiRequest, parseOaiRequest } from './oai-request.js';
import { OaiVerbs, toSeconds } from './oai-verbs.js';

const NAMESPACE = 'http://www.openarchives.org/OAI/2.0/';
/** What the schema surely takes as a URI. */
const ECHOED_IDENTIFIER = /^[A-Za-z][A-Za-z0-9+.-]*:(?!\/\/)([\w.!~*'();/?:@&=+$,-]|%[0-9A-Fa-f]{2})+$/;
const MAX_FORM_BYTES = 64 * 1024;

/** OAI-PMH 2.0. */
@ApiExcludeController()
@Controller(['oai', 'api/oai', 'fedora/oai'])
export class OaiController {
  constructor(
    private readonly verbs: OaiVerbs,
    private readonly harvests: Harvests,
    private readonly links: Links,
    private readonly settings: Settings,
  ) {}

  @Get()
  @Allow('as-visitor')
  async get(@Req() request: Request, @Res() response: Response): Promise<void> {
    await this.answer(request.path, queryOf(request), response);
  }

  @Post()
  @Allow('as-visitor')
  async post(@Req() request: Request, @Res() response: Response): Promise<void> {
    const form = await readBody(request, 'The form', this.settings, MAX_FORM_BYTES);
    await this.answer(request.path, `${queryOf(request)}&${new TextDecoder().decode(form)}`, response);
  }

  private async answer(path: string, query: string, response: Response): Promise<void> {
    const responseDate = toSeconds(await this.harvests.safeNow());
    let request: OaiRequest | undefined;
    let content: string;
    try {
      request = parseOaiRequest(new URLSearchParams(query));
      content = `<${request.verb}>\n${(await this.verbs.answer(request, path)).join('\n')}\n</${request.verb}>`;
    } catch (error) {
      if (!(error instanceof OaiError)) throw error;
      content = element('error', error.message, { code: error.code });
    }
    const identifier = ECHOED_IDENTIFIER.exec(request?.identifier ?? '')?.[0];
    response.writeHead(200, {
      'Content-Type': 'text/xml; charset=utf-8',
    });
    response.end(`<?xml version="1.0" encoding="UTF-8"?>
<OAI-PMH xmlns="${NAMESPACE}" ${XSI} xsi:schemaLocation="${NAMESPACE} ${NAMESPACE}OAI-PMH.xsd">
${element('responseDate', responseDate)}
${element('request', this.links.base + path, { ...request, identifier })}
${content}
</OAI-PMH>
`);
  }
}
