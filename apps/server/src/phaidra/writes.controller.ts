import { Controller, Param, Req } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import { stateOf } from '@scrinium/exchange';
import { codeOf, PREDICATES, type Relation } from '@scrinium/model';
import { Annotations, type Change, DatastreamWrites, Properties, Relations } from '@scrinium/repository';
import { z } from 'zod';
import type { Request } from '../http/exchange.js';
import { invalidRequest, Route } from '../http/route.js';
import { OK, saved } from './envelope.js';
import { datastreamsIn, relationOf, triplesIn } from './metadata-request.js';
import { type RequestValues, PhaidraRequests } from './phaidra-request.js';

/** The routes that write one key of `metadata`. */
const KEYS: Record<string, string> = {
  jsonld: 'json-ld',
  jsonldprivate: 'json-ld-private',
  rights: 'rights',
  iiifmanifest: 'iiif-manifest',
};
const relationshipsSchema = z.array(z.object({ predicate: z.string(), object: z.string() }));

const lastOf = ({ path }: Request): string => path.replace(/\/$/, '').replace(/.*\//, '');

@ApiExcludeController()
@Controller('api/object/:pid')
export class PhaidraWritesController {
  constructor(
    private readonly requests: PhaidraRequests,
    private readonly properties: Properties,
    private readonly writes: DatastreamWrites,
    private readonly relations: Relations,
    private readonly annotations: Annotations,
  ) {}

  @Route('POST', 'modify', 'signed-in')
  modify(@Req() request: Request) {
    const work = async (change: Change, given: RequestValues) => {
      const state = await given.text('state');
      const owner = await given.text('ownerid');
      if (!state && !owner) return { ...OK, alerts: [{ type: 'info', msg: 'Nothing to modify' }] };
      const changes = { state: state ? stateOf(state) : undefined, owner, makesAccount: true };
      await this.properties.change(change, changes);
      return OK;
    };
    return this.requests.change(request, work, true);
  }

  @Route('POST', 'delete', 'signed-in')
  delete(@Req() request: Request) {
    return this.requests.change(request, (change) =>
      this.properties.change(change, { state: 'Deleted' }).then(() => OK),
    );
  }

  @Route('POST', 'metadata', 'signed-in')
  metadata(@Req() request: Request) {
    return this.requests.change(request, async (change, given) => {
      const metadata = await given.metadata();
      const triples = triplesIn(metadata, given)((name) => (name === 'self' ? change.pid : undefined));
      await this.writes.putAll(change, await datastreamsIn(metadata, given), triples);
      return { ...OK, ...saved('Metadata', change.pid) };
    });
  }

  @Route('POST', Object.keys(KEYS), 'signed-in')
  part(@Req() request: Request) {
    return this.requests.change(request, async (change, given) => {
      const key = KEYS[lastOf(request)] ?? '';
      const bytes = (await given.metadata()).get(key);
      if (!bytes) throw invalidRequest(`No ${key.toUpperCase()} sent`);
      await this.writes.putAll(change, await datastreamsIn(new Map([[key, bytes]]), given), []);
      return saved(key.toUpperCase(), change.pid);
    });
  }

  @Route('POST', 'annotations', 'signed-in')
  annotate(@Req() request: Request) {
    return this.requests.change(request, async (change, given) => {
      const bytes = (await given.metadata()).get('annotations');
      if (!bytes) throw invalidRequest('No ANNOTATIONS sent');
      await this.annotations.replace(change, given.parse(bytes, 'annotations', z.unknown()));
      return saved('ANNOTATIONS', change.pid);
    });
  }

  /** A manifest is refreshed on each read. */
  @Route('POST', 'updateiiifmanifest', 'signed-in')
  refreshManifest(@Req() request: Request) {
    return this.requests.change(request, () => Promise.resolve(OK));
  }

  @Route('POST', ['data', 'datastream/:id'], 'signed-in')
  datastream(@Req() request: Request, @Param('id') id = 'OCTETS') {
    return this.requests.change(request, async (change, given) => {
      const part = given.file('file') ?? given.file('dscontent');
      const text = given.texts.get('dscontent') ?? given.texts.get('location');
      const staged = part?.staged ?? (text === null ? undefined : await given.stage(text));
      if (!staged) throw invalidRequest('No content sent: give "file", "dscontent" or "location".');
      const source = {
        staged,
        filename: part?.filename,
        checksum: await given.checksum(),
        mimeType: await given.text('mimetype'),
      };
      await this.writes.put({ ...change, isIncremental: id === 'OCTETS' || id === 'LINK' }, id, source, {});
      return OK;
    });
  }

  @Route('POST', ['relationship/add', 'relationship/remove'], 'signed-in')
  relationship(@Req() request: Request) {
    return this.relate(request, async (given) => [
      relationOf(await given.required('predicate'), await given.required('object')),
    ]);
  }

  @Route('POST', 'relationships/add', 'signed-in')
  relationships(@Req() request: Request) {
    return this.relate(request, async (given) =>
      (await given.json('relationships', relationshipsSchema)).map(({ predicate, object }) =>
        relationOf(predicate, object),
      ),
    );
  }

  @Route('POST', ['id/add', 'id/remove'], 'signed-in')
  identifier(@Req() request: Request) {
    return this.requests.change(request, async (change, given) => {
      const identifiers = [];
      for (const scheme of ['hdl', 'doi', 'urn']) {
        const value = await given.text(scheme);
        if (value) identifiers.push({ scheme, value });
      }
      if (identifiers.length === 0) throw invalidRequest('Give "hdl", "doi" or "urn".');
      if (lastOf(request) === 'add') await this.relations.addIdentifiers(change, identifiers);
      else await this.relations.removeIdentifiers(change, identifiers);
      return OK;
    });
  }

  private relate(request: Request, read: (given: RequestValues) => Promise<Relation[]>) {
    return this.requests.change(request, async (change, given) => {
      const relations = await read(given);
      const isIncremental = relations.every(({ predicate }) => predicate === PREDICATES.hasModel);
      if (lastOf(request) === 'add')
        await this.relations.change({ ...change, isIncremental }, relations, [], 'Added relations');
      else {
        // Triples form a set, so removing one that is not there is no fault.
        for (const relation of relations)
          await this.relations.remove(change, relation).catch((error: unknown) => {
            if (codeOf(error) !== 'not-found') throw error;
          });
      }
      return OK;
    });
  }
}
