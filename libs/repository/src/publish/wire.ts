import type { PlatformLayer } from '../platform/wire.js';
import { Events } from './events.js';
import { WebhookDispatcher } from './webhook-dispatcher.js';
import { Webhooks } from './webhooks.js';

export function wirePublish({ catalog, secrets, changes, tasks }: PlatformLayer) {
  const events = new Events(catalog);
  changes.subscribe(() => events.wake());
  const dispatcher = new WebhookDispatcher(secrets.webhooks, events, tasks);
  tasks.handle('webhook', {
    lane: 'outside',
    run: (id, signal) => dispatcher.deliver(id, signal),
    findDue: () => dispatcher.behind(),
    followsWrites: true,
  });
  return { events, webhooks: new Webhooks(secrets.webhooks, events, dispatcher) };
}
