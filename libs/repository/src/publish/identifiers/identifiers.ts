import type { Secrets } from '@scrinium/catalog';
import { resolverUrlOf } from '@scrinium/metadata';
import { type Registration, REGISTRATION_TYPES, type RegistrationType, ScriniumError } from '@scrinium/model';
import { z } from 'zod';
import type { ObjectView } from '../../core/access/object-view.js';
import { urlOfRegistration } from '../../core/access/tombstone.js';
import type { Descriptions } from '../../core/objects/descriptions.js';
import { type Minter, notSetUp } from '../../core/objects/minter.js';
import type { Draft } from '../../core/writes/draft.js';
import type { Change, Editor } from '../../core/writes/editor.js';
import type { RegistrationRules } from '../../core/writes/registration-rules.js';
import type { Tasks } from '../../platform/tasks/tasks.js';
import { resolves } from './registrar.js';

const NAMES: Record<RegistrationType, string> = { doi: 'DOI', handle: 'Handle' };

export const identifierSchema = z
  .object({
    type: z.string().optional().describe('doi, handle, urn, or the scheme that was given with it.'),
    value: z.string(),
    url: z.string().optional().describe('Of a DOI or a Handle.'),
    source: z.enum(['registration', 'record', 'relation', 'statement']),
    state: z
      .enum(['reserved', 'registered', 'hidden'])
      .optional()
      .describe('Of one that this repository looks after. This and the rest are for those who may inspect.'),
    resolves: z.boolean().optional().describe("By the service's last answer."),
    sync: z
      .enum(['done', 'pending', 'failed', 'refused', 'off'])
      .optional()
      .describe('Whether the service knows of that state, and of the present description.'),
    error: z.string().optional().describe("The last failure, or the service's refusal."),
    time: z.string().optional().describe('Of the last answer or failure.'),
  })
  .meta({ id: 'Identifier' });
type ShownIdentifier = z.infer<typeof identifierSchema>;

export const identifiersSchema = z
  .object({
    items: z.array(identifierSchema),
    onPublishing: z
      .array(z.enum(REGISTRATION_TYPES))
      .optional()
      .describe('What is registered when the object becomes public. For those who may inspect it.'),
    tombstoneWithheld: z.literal(true).optional(),
  })
  .meta({ id: 'Identifiers' });

interface Parts {
  editor: Editor;
  descriptions: Descriptions;
  minter: Minter;
  rules: RegistrationRules;
  store: Secrets['registrations'];
  tasks: Tasks;
}

/** An object's identifiers, and the way to a DOI or a Handle. No request waits for a service. */
export class Identifiers {
  constructor(private readonly parts: Parts) {}

  async list(view: ObjectView): Promise<z.infer<typeof identifiersSchema>> {
    const { descriptions, minter, rules } = this.parts;
    const mayInspect = view.may('inspect');
    const own = mayInspect ? minter.ownOf(view.object.record) : [];
    const others = (await descriptions.identifiers(view))
      .filter(({ value }) => !own.some((one) => one.value === value.toLowerCase()))
      .map((one) => ({
        type: one.scheme === 'hdl' ? 'handle' : one.scheme,
        value: one.value,
        url: resolverUrlOf(one),
        source: one.source,
      }));
    const items = [...(await Promise.all(own.map((one) => this.shown(view, one)))), ...others];
    if (!mayInspect) return { items };
    const onPublishing = view.isPublic('see') ? [] : await rules.dueOnPublishing(view);
    return { items, onPublishing, tombstoneWithheld: view.object.record.tombstone?.withheld };
  }

  /** Reserves one, which the commit registers if the object is public. A repeat gives the same, and tries the service again. */
  async add(
    change: Change,
    type: RegistrationType,
  ): Promise<{ identifier: ShownIdentifier; isNew: boolean }> {
    const { editor, minter, store, tasks } = this.parts;
    const { pid } = change;
    const outcome = { isNew: false };
    const edit = (draft: Draft) => {
      const value = minter.mint(type, draft.record);
      if (!value) throw notSetUp(type);
      outcome.isNew = !minter.find(type, draft.record);
      if (outcome.isNew) draft.reserve(type, value);
      return `Gave it a ${NAMES[type]}`;
    };
    const view = await editor.edit(change, edit, { action: 'publish' });
    const registration = minter.find(type, view.object.record);
    if (!registration) throw new ScriniumError('damaged', `${pid} was written but lacks its ${NAMES[type]}.`);
    if (!outcome.isNew) {
      await store.forgetRefusal({ pid, type });
      await tasks.queue(type, pid);
    }
    return { ...outcome, identifier: await this.shown(view, registration) };
  }

  private async shown(view: ObjectView, registration: Registration): Promise<ShownIdentifier> {
    const { minter, store, tasks } = this.parts;
    const { type, value, registered } = registration;
    const { pid } = view.object.record;
    const task = await tasks.store.find(type, pid);
    const { refused, state, time } = await store.find({ pid, type });
    const failure = refused ? 'refused' : 'failed';
    const sync = !task ? 'done' : task.attempts > 0 ? failure : 'pending';
    return {
      type,
      value,
      url: urlOfRegistration(registration),
      source: 'registration',
      state: registered === undefined ? 'reserved' : view.isPublic('see') ? 'registered' : 'hidden',
      resolves: resolves(state),
      sync: minter.types.includes(type) ? sync : 'off',
      error: task?.error ?? undefined,
      time: time ?? undefined,
    };
  }
}
