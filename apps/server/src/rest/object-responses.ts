import { createHash } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { linkOf, type StoredObject } from '@scrinium/model';
import {
  type DerivativeStatus,
  Disseminators,
  GeneratedDatastreams,
  Links,
  Manifests,
  type ObjectView,
  Preparer,
} from '@scrinium/repository';
import { z } from 'zod';
import { callerHasIt } from '../http/conditions.js';
import type { Request, Response } from '../http/exchange.js';
import { datastreamJson, objectSchema, standingJson, summaryJson } from './object-json.js';

interface Rendered {
  body: Buffer;
  tag: string;
}

function render({ object }: ObjectView, content: object, mark: string): Rendered {
  const body = Buffer.from(JSON.stringify(content));
  return {
    body,
    tag: `${object.version}-${mark}${createHash('sha1').update(body).digest('hex').slice(0, 12)}`,
  };
}

/** Answers with an object, or with a part of it. */
@Injectable()
export class ObjectResponses {
  /** Writing the JSON is a third of a read. `inputs` names all that it depends on besides the object's version. */
  private readonly lastRendered = new WeakMap<StoredObject, Rendered & { inputs: string }>();

  constructor(
    private readonly disseminators: Disseminators,
    private readonly manifests: Manifests,
    private readonly generated: GeneratedDatastreams,
    private readonly preparer: Preparer,
    private readonly links: Links,
  ) {}

  async sendObject(response: Response, view: ObjectView): Promise<void> {
    const status = await this.preparer.statusOf(view);
    const { technical, ...derivatives } = status ?? {};
    const inputs = JSON.stringify([
      standingJson(view),
      linkOf(view.caller),
      derivatives,
      [...(technical?.keys() ?? [])],
    ]);
    let last = this.lastRendered.get(view.object);
    if (last?.inputs !== inputs) {
      last = { inputs, ...render(view, this.jsonOf(view, status), '') };
      this.lastRendered.set(view.object, last);
    }
    this.sendRendered(response, last);
  }

  /** For the result of a job. */
  async objectJson(view: ObjectView): Promise<z.infer<typeof objectSchema>> {
    return this.jsonOf(view, await this.preparer.statusOf(view));
  }

  /** Sends `content` with an ETag that any write to the object takes as its If-Match. */
  send(response: Response, view: ObjectView, content: object, mark = ''): void {
    this.sendRendered(response, render(view, content, mark));
  }

  private sendRendered(response: Response, { body, tag }: Rendered): void {
    const request = response.req as Request;
    const reads = request.method === 'GET' || request.method === 'HEAD';
    const isKnown =
      reads && callerHasIt(request, { isCurrent: (given) => given === tag, lastModified: undefined });
    if (!response.hasHeader('ETag')) response.setHeader('ETag', `"${tag}"`);
    response.setHeader('Cache-Control', 'private, no-cache');
    if (isKnown) {
      response.writeHead(304).end();
      return;
    }
    response.setHeader('Content-Type', 'application/json; charset=utf-8');
    response.setHeader('Content-Length', body.length);
    response.end(body);
  }

  private jsonOf(view: ObjectView, status: DerivativeStatus | undefined): z.infer<typeof objectSchema> {
    const { pid } = view.object.record;
    const names = this.disseminators.namesFor(view);
    const links = this.links.for(view.caller);
    return {
      ...summaryJson(view),
      datastreams: view.datastreams.map((datastream) => ({
        ...datastreamJson(datastream),
        damaged: view.object.damaged?.includes(datastream.digest ?? '') || undefined,
        technical: status?.technical.get(datastream.id),
      })),
      generated: this.generated.idsFor(view).map((id) => ({ id, url: links.datastream(pid, id) })),
      disseminators: names.map((name) => ({
        name,
        url: links.disseminator(pid, name),
      })),
      iiif: {
        manifest: this.manifests.has(view) ? links.manifest(pid) : undefined,
        image: names.includes('IMAGE_PRESENTATION') ? links.image(pid) : undefined,
      },
      derivatives: status && {
        state: status.state,
        reason: status.reason,
        missingFonts: status.missingFonts,
      },
    };
  }
}
