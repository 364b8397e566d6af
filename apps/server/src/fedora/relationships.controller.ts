import { Readable } from 'node:stream';
import { Controller, Param, Req, Res } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import { tag, writeRelsExt } from '@scrinium/metadata';
import { codeOf, parseRelation, pidToUri, quoted, type Relation } from '@scrinium/model';
import { Editor, FedoraDatastreams, Relations } from '@scrinium/repository';
import { deliver } from '../http/deliver.js';
import { parameterOf, type Request, type Response } from '../http/exchange.js';
import { invalidRequest, leftOut, Route } from '../http/route.js';
import { FedoraReads } from './fedora-reads.js';
import { changeOf, isSet } from './fedora-request.js';
import { sendText, sendXml } from './fedora-xml.js';

function isAboutObject(request: Request): boolean {
  const pid = String(request.params.pid);
  return [undefined, pid, pidToUri(pid)].includes(parameterOf(request, 'subject'));
}

function relationIn(request: Request): Relation {
  if (!isAboutObject(request))
    throw leftOut('A relationship of another subject than the object', 'Write RELS-INT as a datastream.');
  const predicate = parameterOf(request, 'predicate');
  const object = parameterOf(request, 'object');
  if (predicate === undefined || object === undefined) throw invalidRequest('Give "predicate" and "object".');
  return parseRelation({ predicate, object, literal: isSet(request, 'isLiteral') });
}

@ApiExcludeController()
@Controller('fedora/objects/:pid/relationships')
export class FedoraRelationshipsController {
  constructor(
    private readonly reads: FedoraReads,
    private readonly datastreams: FedoraDatastreams,
    private readonly relations: Relations,
    private readonly editor: Editor,
  ) {}

  @Route('GET', '', 'anyone')
  async list(@Req() request: Request, @Param('pid') pid: string, @Res() response: Response): Promise<void> {
    const wanted = parameterOf(request, 'predicate');
    const found: Relation[] = [];
    for await (const relation of this.datastreams.relations(await this.reads.view(request))) {
      if (isAboutObject(request) && (wanted ?? relation.predicate) === relation.predicate)
        found.push(relation);
    }
    const format = parameterOf(request, 'format')?.toLowerCase() ?? 'xml';
    if (['xml', 'rdf/xml'].includes(format))
      return deliver(request, response, {
        mimeType: 'application/rdf+xml',
        isPublic: false,
        chunks: writeRelsExt(pid, Readable.from(found)),
      });
    if (format === 'sparql') {
      const results = found.map(({ predicate, object, literal }) =>
        tag('result', [
          tag('subject', '', { uri: pidToUri(pid) }),
          tag('predicate', '', { uri: predicate }),
          literal ? tag('object', object) : tag('object', '', { uri: object }),
        ]),
      );
      sendXml(
        response,
        'http://www.w3.org/2001/sw/DataAccess/rf1/result',
        tag('sparql', [tag('results', results)]),
      );
      return;
    }
    if (!['n-triples', 'ntriples', 'turtle'].includes(format))
      throw invalidRequest(`The format ${quoted(format)} is none of: xml, n-triples, turtle, sparql.`);
    const lines = found.map(
      ({ predicate, object, literal }) =>
        `<${pidToUri(pid)}> <${predicate}> ${literal ? JSON.stringify(object) : `<${object}>`} .\n`,
    );
    sendText(response, lines.join(''), format === 'turtle' ? 'application/x-turtle' : 'text/plain');
  }

  @Route('POST', 'new', 'signed-in')
  async add(@Req() request: Request, @Res() response: Response): Promise<void> {
    await this.relations.add(changeOf(request), relationIn(request));
    sendText(response, 'true');
  }

  @Route('DELETE', '', 'signed-in')
  async purge(@Req() request: Request, @Res() response: Response): Promise<void> {
    const change = changeOf(request);
    await this.editor.check(change);
    const wasThere = await this.relations
      .remove(change, relationIn(request))
      .then(Boolean, (error: unknown) => {
        if (codeOf(error) === 'not-found') return false;
        throw error;
      });
    sendText(response, String(wasThere));
  }
}
