import type { CoreLayer } from '../core/wire.js';
import type { PlatformLayer } from '../platform/wire.js';
import { Events } from './events.js';
import { Mailer } from './mailer.js';
import { Notifier } from './notifier.js';
import { WebhookDispatcher } from './webhook-dispatcher.js';
import { Webhooks } from './webhooks.js';

export function wirePublish(
  { settings, catalog, secrets, links, changes, tasks, outbox }: PlatformLayer,
  core: CoreLayer,
) {
  const events = new Events(catalog);
  changes.subscribe(() => events.wake());
  const dispatcher = new WebhookDispatcher(secrets.webhooks, events, tasks);
  tasks.handle('webhook', {
    lane: 'outside',
    run: (id, signal) => dispatcher.deliver(id, signal),
    findDue: () => dispatcher.behind(),
    followsWrites: true,
  });
  const { access, shareLinks, passwordLinks } = core.useCases;
  const notifier = new Notifier(catalog, secrets, access, outbox);
  const mailer = new Mailer({ outbox, settings, links, catalog, shareLinks, passwordLinks });
  tasks.handle('notify', {
    lane: 'quick',
    atOnce: 1,
    run: (key) => notifier.run(key),
    findDue: () => notifier.findDue(),
    followsWrites: outbox.isOn,
  });
  tasks.handle('mail', {
    lane: 'outside',
    atOnce: 2,
    run: (id) => mailer.send(id),
    findDue: () => outbox.takeDue(),
  });
  return { events, webhooks: new Webhooks(secrets.webhooks, events, dispatcher) };
}
