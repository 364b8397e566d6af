import type { Catalog } from '@scrinium/catalog';
import { identifiersOf, identifierText, licencesOf, type ObjectIdentifier } from '@scrinium/metadata';
import {
  harvestStatusOf,
  type LogEntry,
  outcomeOf,
  MODEL_NAMESPACE,
  type StoredObject,
  targetOf,
  viewerOf,
} from '@scrinium/model';
import type { z } from 'zod';
import { objectId } from '../platform/ids.js';
import type { Loader } from '../core/archive/loader.js';
import type { Links } from '../platform/links.js';
import type { Access } from '../core/access/access.js';
import type { ObjectView } from '../core/access/object-view.js';
import { rightsOf } from '../core/objects/properties.js';
import type { checkSchema, OaisInformation } from './oais-schemas.js';
import type { Representations } from './representations.js';
import type { Statements } from './statements.js';
import type { Timeline } from './timeline.js';

interface Parts {
  catalog: Catalog;
  loader: Loader;
  access: Access;
  statements: Statements;
  timeline: Timeline;
  representations: Representations;
  links: Links;
}

type Part<Name extends keyof OaisInformation> = Promise<OaisInformation[Name]>;

/** An object states at most as many; those from others can be more, and are paged at its `relations`. */
const RELATIONS = 1000;

const linkTo = ({ record: { pid, label, model } }: StoredObject) => ({ pid, label, model });

/** A DOI is bare, and what was stated keeps its type and value. The rest is as in Dublin Core, typed by its prefix. */
export function identifierJson(identifier: ObjectIdentifier): { type: string; value: string } {
  const { scheme = 'other', value, source } = identifier;
  if (scheme === 'doi') return { type: 'DOI', value };
  if (source === 'statement') return { type: scheme, value };
  const text = identifierText(identifier);
  return { type: /^([a-z]+):(?!\/\/)/i.exec(text)?.[1]?.toUpperCase() ?? 'other', value: text };
}

export function checkJson(check: LogEntry, inDetail: boolean): z.infer<typeof checkSchema> {
  const { time, faults = [], unchecked } = check;
  return { time, outcome: outcomeOf(check), ...(inDetail && { faults, unchecked }) };
}

/** What OAIS asks an archive to know of an object, as far as the caller may see it. */
export class Oais {
  constructor(private readonly parts: Parts) {}

  async all(view: ObjectView): Promise<OaisInformation> {
    return {
      identification: await this.identification(view),
      reference: await this.reference(view),
      provenance: await this.provenance(view),
      context: await this.context(view),
      fixity: await this.fixity(view),
      accessRights: await this.accessRights(view),
      representation: await this.representation(view),
    };
  }

  async identification(view: ObjectView): Part<'identification'> {
    const { object } = view;
    return {
      ...linkTo(object),
      version: object.version,
      package: objectId(object.record.pid),
      repository: this.parts.links.repositoryId,
      stated: await this.parts.statements.of(view, 'identification'),
    };
  }

  async reference(view: ObjectView): Part<'reference'> {
    const { loader, links, statements } = this.parts;
    const { record } = view.object;
    const described = identifiersOf(await loader.descriptionOrNone(view.object), record);
    const identifiers = [
      { type: 'PID', value: record.pid },
      { type: 'URL', value: links.persistent(record.pid) },
      ...(harvestStatusOf(view.object) ? [{ type: 'OAI', value: links.oaiIdentifier(record.pid) }] : []),
      ...described.map(identifierJson),
    ];
    return { identifiers, stated: await statements.of(view, 'reference') };
  }

  async provenance(view: ObjectView): Part<'provenance'> {
    return {
      ...(await this.parts.timeline.of(view)),
      stated: await this.parts.statements.of(view, 'provenance'),
    };
  }

  async context(view: ObjectView): Part<'context'> {
    const { catalog, statements } = this.parts;
    const { pid } = view.object.record;
    const viewer = viewerOf(view.caller);
    const relations = [];
    for (const direction of ['outbound', 'inbound'] as const) {
      const { items } = await catalog.relations.list(
        pid,
        { direction, limit: RELATIONS },
        viewer,
        view.may('inspect'),
      );
      relations.push(
        ...items.map((one) => ({
          subject: one.subject,
          predicate: one.predicate,
          object: targetOf(one) ?? one.object,
        })),
      );
    }
    const partOf = (await catalog.members.holdersOf(pid, viewer)).map(linkTo);
    return { partOf, relations, stated: await statements.of(view, 'context') };
  }

  async fixity(view: ObjectView): Part<'fixity'> {
    const { record, damaged = [] } = view.object;
    const check = (await this.parts.catalog.archived.find(objectId(record.pid)))?.lastCheck;
    // Without a sound inventory, a check tells nothing of the content.
    const isTelling = check?.faults?.every(({ digest }) => digest !== undefined);
    const datastreams = view.datastreams.flatMap(({ id, size = 0, digest, checksums = [], lastModified }) => {
      if (digest === undefined) return [];
      const wasChecked = check && isTelling && check.time >= lastModified;
      return {
        id,
        size,
        digest,
        checksums,
        status: damaged.includes(digest) ? 'damaged' : wasChecked ? 'sound' : 'unchecked',
      } as const;
    });
    const lastCheck = check ? checkJson(check, view.may('inspect')) : null;
    return { lastCheck, datastreams, stated: await this.parts.statements.of(view, 'fixity') };
  }

  async accessRights(view: ObjectView): Part<'accessRights'> {
    const { access, loader, statements } = this.parts;
    const guards = await access.viewsOf(view.caller, [
      ...new Set(view.guards.flatMap(({ object }) => object ?? [])),
    ]);
    return {
      access: view.access,
      openFrom: view.openFrom,
      licences: licencesOf(await loader.descriptionOrNone(view.object)),
      governedBy: guards.filter((guard) => guard.may('see')).map(({ object }) => linkTo(object)),
      rights: view.may('inspect') ? rightsOf(view) : undefined,
      stated: await statements.of(view, 'access-rights'),
    };
  }

  async representation(view: ObjectView): Part<'representation'> {
    return {
      model: `${MODEL_NAMESPACE}:${view.object.record.model}`,
      datastreams: await this.parts.representations.of(view),
      stated: await this.parts.statements.of(view, 'representation'),
    };
  }
}
