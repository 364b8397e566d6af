import { Controller, Param, Req, Res } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import { controlGroupOf, declaredTypeOf } from '@scrinium/exchange';
import { tag } from '@scrinium/metadata';
import {
  type Account,
  type Datastream,
  type FedoraFacts,
  findDatastream,
  labelFrom,
  parseWith,
  ScriniumError,
} from '@scrinium/model';
import {
  DatastreamChecks,
  type DatastreamSource,
  DatastreamWrites,
  Editor,
  FedoraDatastreams,
  type Intake,
  Links,
  parseChecksum,
  ResumableUploads,
  Staging,
  STRUCTURE_IDS,
  UPLOADED,
  useOfDatastream,
} from '@scrinium/repository';
import { z } from 'zod';
import { Who } from '../http/access.guard.js';
import { mediaTypeOf } from '../http/body.js';
import { Counting } from '../http/counting.js';
import { deliver } from '../http/deliver.js';
import { parameterOf, queryOf, type Request, type Response } from '../http/exchange.js';
import { invalidRequest, leftOut, Route } from '../http/route.js';
import { Uploads } from '../http/uploads.js';
import { FedoraReads } from './fedora-reads.js';
import { changeOf, contentOf, isSet, momentIn, stateIn } from './fedora-request.js';
import { ACCESS, datastreamProfile, MANAGEMENT, sendText, sendXml } from './fedora-xml.js';

const ONE = 'objects/:pid/datastreams/:id';
const groupSchema = z.enum(['X', 'M', 'E', 'R']);
/** These say how the body is sent, and nothing of its content. */
const ENVELOPES = /^(multipart\/|application\/x-www-form-urlencoded|$)/;

@ApiExcludeController()
@Controller('fedora')
export class FedoraDatastreamsController {
  constructor(
    private readonly reads: FedoraReads,
    private readonly datastreams: FedoraDatastreams,
    private readonly writes: DatastreamWrites,
    private readonly editor: Editor,
    private readonly checks: DatastreamChecks,
    private readonly staging: Staging,
    private readonly uploads: Uploads,
    private readonly kept: ResumableUploads,
    private readonly links: Links,
    private readonly counting: Counting,
  ) {}

  @Route('GET', 'objects/:pid/datastreams', 'anyone')
  async list(@Req() request: Request, @Param('pid') pid: string, @Res() response: Response): Promise<void> {
    const time = momentIn(request, 'asOfDateTime');
    const state = stateIn(request, 'dsState');
    const all = await this.reads.listAt(await this.reads.view(request), time);
    const items = all
      .filter((one) => (state ?? one.state) === one.state)
      .map((one) =>
        isSet(request, 'profiles')
          ? datastreamProfile(pid, one, undefined, 'apim:')
          : tag('datastream', '', { dsid: one.id, label: one.label, mimeType: declaredTypeOf(one) }),
      );
    sendXml(
      response,
      ACCESS,
      tag('objectDatastreams', items, {
        pid,
        baseURL: `${this.links.base}/fedora/`,
        ...(time && { asOfDateTime: time }),
      }),
    );
  }

  @Route('GET', ONE, 'anyone')
  async profile(@Req() request: Request, @Param('id') id: string, @Res() response: Response): Promise<void> {
    const view = await this.reads.view(request);
    const version = await this.reads.versionAt(view, id, momentIn(request, 'asOfDateTime'));
    const isValid = isSet(request, 'validateChecksum') ? await this.reads.isValid(view, version) : undefined;
    sendXml(response, MANAGEMENT, datastreamProfile(view.object.record.pid, version, isValid));
  }

  @Route('GET', [`${ONE}/history`, `${ONE}/versions`], 'anyone')
  async history(
    @Req() request: Request,
    @Param('pid') pid: string,
    @Param('id') id: string,
    @Res() response: Response,
  ): Promise<void> {
    const history = await this.reads.historyOf(await this.reads.view(request), id);
    sendXml(
      response,
      MANAGEMENT,
      tag('datastreamHistory', history.map((one) => datastreamProfile(pid, one)).reverse(), {
        pid,
        dsID: id,
      }),
    );
  }

  @Route('GET', `${ONE}/content`, 'anyone')
  async content(@Req() request: Request, @Param('id') id: string, @Res() response: Response): Promise<void> {
    const view = await this.reads.view(request);
    const content = await this.reads.content(view, id, momentIn(request, 'asOfDateTime'));
    this.counting.note(request, view, useOfDatastream(id));
    await deliver(request, response, content, isSet(request, 'download'));
  }

  @Route('POST', ONE, 'signed-in')
  add(@Req() request: Request, @Param('id') id: string, @Res() response: Response): Promise<void> {
    return this.modify(request, id, response);
  }

  @Route('PUT', ONE, 'signed-in')
  async modify(@Req() request: Request, @Param('id') id: string, @Res() response: Response): Promise<void> {
    const change = changeOf(request, id);
    const before = await this.editor.check(change);
    const old = findDatastream(before.object.record, id);
    const isGenerated = this.datastreams.isGenerated(before, id);
    if (request.method === 'PUT' && !old && !isGenerated)
      throw new ScriniumError('not-found', `${change.pid} has no datastream ${id}. Add it with POST.`);
    const label = parameterOf(request, 'dsLabel');
    const view = await this.staging.receiving(async (intake) => {
      const source = await this.sourceOf(request, id, old, intake);
      if (!source && !old && !isGenerated)
        throw invalidRequest('A new datastream needs content, or a dsLocation.');
      if (STRUCTURE_IDS.includes(id))
        return source ? (await this.writes.put(change, id, source, {})).view : before;
      const facts = {
        label: label && labelFrom(label),
        state: stateIn(request, 'dsState'),
        fedora: (current: Datastream | undefined) => factsOf(request, current, source),
      };
      if (!source) return old ? this.writes.describe(change, id, facts) : before;
      return (await this.writes.put(change, id, source, facts)).view;
    });
    await this.kept.spend(change.caller, [parameterOf(request, 'dsLocation') ?? ''], change.pid);
    if (request.method === 'POST') response.status(201).setHeader('Location', this.links.base + request.path);
    sendXml(
      response,
      MANAGEMENT,
      datastreamProfile(change.pid, await this.reads.versionAt(view, id, undefined)),
    );
  }

  @Route('DELETE', ONE, 'signed-in')
  async purge(@Req() request: Request, @Param('id') id: string, @Res() response: Response): Promise<void> {
    const change = changeOf(request, id);
    const times = (await this.reads.historyOf(await this.editor.check(change), id)).map(
      ({ lastModified }) => lastModified,
    );
    const from = momentIn(request, 'startDT') ?? '';
    const to = momentIn(request, 'endDT') ?? '~';
    if (times.some((time) => time < from || time > to))
      throw leftOut("Purging some of a datastream's versions", 'A version is never changed.');
    await this.writes.remove(change, id);
    sendText(response, JSON.stringify(times), 'application/json');
  }

  @Route('POST', ['upload', 'management/upload'], 'signed-in')
  async upload(@Who() caller: Account, @Req() request: Request, @Res() response: Response): Promise<void> {
    const id = await this.staging.receiving(async (intake) => {
      const content = await contentOf(request, this.uploads, intake);
      if (!content) throw invalidRequest('Send the file as the part "file" of a form.');
      return this.kept.keep(caller, content.staged);
    });
    sendText(response.status(202), UPLOADED + id);
  }

  private async sourceOf(
    request: Request,
    id: string,
    old: Datastream | undefined,
    intake: Intake,
  ): Promise<DatastreamSource | undefined> {
    const location = parameterOf(request, 'dsLocation');
    const mimeType = parameterOf(request, 'mimeType');
    if (location && !location.startsWith(UPLOADED)) {
      if (['E', 'R'].includes(parameterOf(request, 'controlGroup') ?? (old ? controlGroupOf(old) : 'M')))
        return { url: location, mimeType: /^[\w.+-]+\/[\w.+-]+/.exec(mimeType ?? old?.mimeType ?? '')?.[0] };
      throw invalidRequest(
        'The server fetches no URL. Send the content itself, or use the control group E or R.',
      );
    }
    const content = location
      ? await this.kept.stage(request.caller as Account, location, intake)
      : isSet(request, 'ignoreContent')
        ? undefined
        : await contentOf(request, this.uploads, intake, (size) => this.checks.early(id, size));
    const type = parameterOf(request, 'checksumType') ?? 'MD5';
    const hex = parameterOf(request, 'checksum') ?? 'none';
    const checksum =
      hex === 'none' || type === 'DISABLED'
        ? undefined
        : parseChecksum(`${type === 'DEFAULT' ? 'MD5' : type}:${hex}`);
    return content && { ...content, mimeType, checksum };
  }
}

function factsOf(
  request: Request,
  old: Datastream | undefined,
  source: DatastreamSource | undefined,
): FedoraFacts {
  const sent =
    source && !ENVELOPES.test(mediaTypeOf(request)) && !('url' in source) ? mediaTypeOf(request) : undefined;
  const versionable = parameterOf(request, 'versionable');
  const group = parameterOf(request, 'controlGroup') ?? (old && controlGroupOf(old));
  const isStored = source && 'staged' in source;
  const natural = isStored && /xml$/.test(source.staged.type.mimeType) ? 'X' : 'M';
  return {
    controlGroup: parseWith(
      groupSchema,
      isStored && /[ER]/.test(group ?? '') ? 'M' : (group ?? natural),
      'controlGroup',
    ),
    versionId: source ? undefined : old?.fedora?.versionId,
    mimeType: parameterOf(request, 'mimeType') ?? sent ?? old?.fedora?.mimeType,
    versionable: versionable === undefined ? old?.fedora?.versionable : versionable.toLowerCase() === 'true',
    formatUri: parameterOf(request, 'formatURI') ?? old?.fedora?.formatUri,
    altIds: new URLSearchParams(queryOf(request)).getAll('altIDs').join(' ').trim() || old?.fedora?.altIds,
  };
}
