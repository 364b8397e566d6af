import { Readable } from 'node:stream';
import { finished } from 'node:stream/promises';
import { Injectable } from '@nestjs/common';
import { declaredTypeOf } from '@scrinium/exchange';
import { codeOf, parseDatastreamId, ScriniumError, type StoredObject } from '@scrinium/model';
import {
  Access,
  type Delivery,
  FedoraDatastreams,
  type HeldVersion,
  History,
  Links,
  type ObjectView,
} from '@scrinium/repository';
import type { Request } from '../http/exchange.js';

/** A stored address can name its own repository so. */
const OWN_SERVER = /^https?:\/\/local\.fedora\.server(?::\d+)?(?=\/)/;

/** Objects and datastreams as they are now, or as they were at a moment. */
@Injectable()
export class FedoraReads {
  constructor(
    private readonly access: Access,
    private readonly history: History,
    private readonly datastreams: FedoraDatastreams,
    private readonly links: Links,
  ) {}

  view({ caller, params }: Request): Promise<ObjectView> {
    return this.access.view(caller, String(params.pid));
  }

  async objectAt(view: ObjectView, time: string | undefined): Promise<StoredObject> {
    const object = time === undefined ? view.object : await this.history.asOf(view, time);
    if (object) return object;
    throw new ScriniumError('not-found', `${view.object.record.pid} did not exist at ${time ?? ''}.`);
  }

  async listAt(view: ObjectView, time: string | undefined): Promise<HeldVersion[]> {
    const histories = await this.datastreams.histories(view);
    return [...histories.values()].flatMap((history) => history.findLast((one) => wasThere(one, time)) ?? []);
  }

  async historyOf(view: ObjectView, id: string): Promise<HeldVersion[]> {
    const history = await this.datastreams.historyOf(view, parseDatastreamId(id));
    if (history.length > 0) return history;
    throw new ScriniumError(
      'not-found',
      `No datastream could be found: ${view.object.record.pid} has no ${id}.`,
    );
  }

  async versionAt(view: ObjectView, id: string, time: string | undefined): Promise<HeldVersion> {
    const history = await this.historyOf(view, id);
    const version = history.findLast((one) => wasThere(one, time));
    if (version) return version;
    if ((history[0]?.created ?? '') <= (time ?? '')) view.demand('inspect');
    throw new ScriniumError(
      'not-found',
      `No datastream could be found: ${view.object.record.pid} had no ${id} at ${time ?? ''}.`,
    );
  }

  async content(view: ObjectView, id: string, time: string | undefined): Promise<Delivery> {
    // The present bytes need no history.
    const present =
      time === undefined &&
      !this.datastreams.isGenerated(view, id) &&
      view.datastreams.find((one) => one.id === id);
    const version: HeldVersion = present
      ? { ...present, versionId: '', object: view.object }
      : await this.versionAt(view, id, time);
    const then = version.isGenerated ? await this.objectAt(view, time) : view.object;
    const content = await (then === view.object
      ? this.datastreams.read(view, version)
      : this.datastreams.readEarlier(view, then, id));
    if ('url' in content) return { ...content, url: content.url.replace(OWN_SERVER, () => this.links.base) };
    return { ...content, declaredType: declaredTypeOf(version) };
  }

  async isValid(view: ObjectView, version: HeldVersion): Promise<boolean> {
    try {
      if (version.digest) await finished(Readable.from(await this.datastreams.open(view, version)).resume());
      return true;
    } catch (error) {
      if (codeOf(error) === 'damaged') return false;
      throw error;
    }
  }
}

const wasThere = ({ lastModified }: HeldVersion, time: string | undefined): boolean =>
  time === undefined || lastModified <= time;
