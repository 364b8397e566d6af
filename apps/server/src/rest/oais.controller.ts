import { Body, Controller, Delete, Get, Param, Put, Query, Req, Res } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import {
  type Caller,
  type NewStatement,
  OAIS_PARTS,
  type OaisPart,
  parseWith,
  STATEMENT_INPUTS,
} from '@scrinium/model';
import {
  Access,
  bytesOfText,
  networkSchema,
  Oais,
  oaisSchema,
  type ObjectView,
  PreservationRecords,
  Representations,
  Statements,
} from '@scrinium/repository';
import { z } from 'zod';
import { Who } from '../http/access.guard.js';
import { deliver } from '../http/deliver.js';
import type { Request, Response } from '../http/exchange.js';
import { invalidRequest } from '../http/route.js';
import { changeOf } from './change.js';
import { ObjectResponses } from './object-responses.js';
import { Operation } from './operation.js';
import { type ChangeQuery, changeQuery } from './schemas.js';

const partName = z.enum(OAIS_PARTS, { error: `the part must be one of: ${OAIS_PARTS.join(', ')}` });
const partSchema = z.union(Object.values(oaisSchema.shape));
const partQuery = z.strictObject({
  format: z.enum(['json', 'premis']).optional().describe('PREMIS 3 is for provenance and fixity.'),
});
const anyStatement = z.union(Object.values(STATEMENT_INPUTS));

const keyOf = (part: OaisPart) => (part === 'access-rights' ? 'accessRights' : part);

/** One statement, or a list of them. */
function statementsIn(part: OaisPart, body: unknown): NewStatement[] {
  const schema: z.ZodType<Omit<NewStatement, 'part'>> = STATEMENT_INPUTS[part];
  const given = Array.isArray(body)
    ? parseWith(z.array(schema).max(1000), body, `The ${part} information`)
    : [parseWith(schema, body, `The ${part} information`)];
  return given.map((statement) => ({ part, ...statement }));
}

@ApiTags('Preservation')
@Controller('api/v1/objects/:pid/oais')
export class OaisController {
  constructor(
    private readonly access: Access,
    private readonly oais: Oais,
    private readonly statements: Statements,
    private readonly representations: Representations,
    private readonly records: PreservationRecords,
    private readonly responses: ObjectResponses,
  ) {}

  @Get()
  @Operation({ summary: 'Read all its preservation information', access: 'anyone', returns: oaisSchema })
  async read(@Who() caller: Caller, @Param('pid') pid: string, @Res() response: Response): Promise<void> {
    const view = await this.view(caller, pid);
    this.responses.send(response, view, await this.oais.all(view));
  }

  @Put()
  @Operation({
    summary: 'Add statements to several parts',
    access: 'signed-in',
    returns: oaisSchema,
    takesJson: true,
    conditional: true,
  })
  async add(
    @Query({ schema: changeQuery }) query: ChangeQuery,
    @Body({ schema: z.partialRecord(oaisSchema.keyof(), z.unknown()) }) body: Record<string, unknown>,
    @Req() request: Request,
    @Res() response: Response,
  ): Promise<void> {
    const given = OAIS_PARTS.flatMap((part) => statementsIn(part, body[keyOf(part)] ?? []));
    const view = await this.statements.add(changeOf(request, query), given);
    this.responses.send(response, view, await this.oais.all(view));
  }

  @Get('network')
  @Operation({ summary: 'Read its whole representation network', access: 'anyone', returns: networkSchema })
  async network(@Who() caller: Caller, @Param('pid') pid: string) {
    return this.representations.network(await this.view(caller, pid));
  }

  @Get('pds4')
  @Operation({ summary: 'Read a PDS4 label for its files', access: 'anyone', returns: 'bytes' })
  async pds4(@Param('pid') pid: string, @Req() request: Request, @Res() response: Response): Promise<void> {
    const label = this.records.pds4(await this.access.view(request.caller, pid));
    await deliver(request, response, bytesOfText(label, 'application/xml', !request.caller));
  }

  @Get(':part')
  @Operation({ summary: 'Read one part', access: 'anyone', returns: partSchema })
  async readPart(
    @Param('pid') pid: string,
    @Param('part', { schema: partName }) part: OaisPart,
    @Query({ schema: partQuery }) { format }: z.infer<typeof partQuery>,
    @Req() request: Request,
    @Res() response: Response,
  ): Promise<void> {
    const view = await this.view(request.caller, pid);
    const hasPremis = part === 'provenance' || part === 'fixity';
    const prefersXml = /^(application|text)\/(premis\+)?xml\b/.test(request.headers.accept ?? '');
    response.setHeader('Vary', 'Accept');
    if (hasPremis && (format ? format === 'premis' : prefersXml))
      return deliver(
        request,
        response,
        bytesOfText(await this.records.premis(view, part), 'application/xml', false),
      );
    if (format === 'premis') throw invalidRequest('Only provenance and fixity come as PREMIS.');
    this.responses.send(response, view, await this.oais[keyOf(part)](view));
  }

  @Put(':part')
  @Operation({
    summary: 'Add a statement, or a list of them, to one part',
    access: 'signed-in',
    returns: partSchema,
    takesJson: z.union([anyStatement, z.array(anyStatement)]),
    conditional: true,
  })
  async addToPart(
    @Param('part', { schema: partName }) part: OaisPart,
    @Query({ schema: changeQuery }) query: ChangeQuery,
    @Req() request: Request,
    @Res() response: Response,
  ): Promise<void> {
    const view = await this.statements.add(changeOf(request, query), statementsIn(part, request.body));
    this.responses.send(response, view, await this.oais[keyOf(part)](view));
  }

  @Delete(':part/:statement')
  @Operation({ summary: 'Withdraw a statement', access: 'signed-in', conditional: true })
  async withdraw(
    @Param('part', { schema: partName }) part: OaisPart,
    @Param('statement') id: string,
    @Query({ schema: changeQuery }) query: ChangeQuery,
    @Req() request: Request,
  ): Promise<void> {
    await this.statements.withdraw(changeOf(request, query), part, id);
  }

  /** A deleted object is still kept, so its owner can still ask about it. */
  private view(caller: Caller, pid: string): Promise<ObjectView> {
    return this.access.view(caller, pid, { evenDeleted: true });
  }
}
