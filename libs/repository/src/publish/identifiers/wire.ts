import { REGISTRATION_TYPES } from '@scrinium/model';
import type { CoreLayer } from '../../core/wire.js';
import { VERSION } from '../../platform/package-root.js';
import type { PlatformLayer } from '../../platform/wire.js';
import { Identifiers } from './identifiers.js';
import { Listings } from './listings.js';
import { registrarOf } from './registrars.js';
import { RegistrationSync } from './registration-sync.js';
import { Tombstones } from './tombstones.js';

export function wireIdentifiers(
  { settings, catalog, secrets, links, tasks }: PlatformLayer,
  { archive, minter, registrationRules: rules, useCases: { access, editor, descriptions } }: CoreLayer,
) {
  const store = secrets.registrations;
  const listings = new Listings(descriptions, links, settings.name);
  const setup = JSON.stringify([VERSION, settings.publicUrl, settings.name]);
  const parts = { archive, access, catalog, store, minter, rules, listings, setup };
  for (const type of REGISTRATION_TYPES) {
    const sync = new RegistrationSync(type, registrarOf(settings, type), parts);
    // One at a time, so that a service which hangs leaves room in the lane.
    tasks.handle(type, {
      lane: 'outside',
      atOnce: 1,
      run: (pid, signal) => sync.run(pid, signal),
      findDue: () => sync.findDue(),
    });
  }
  return {
    identifiers: new Identifiers({ editor, descriptions, minter, rules, store, tasks }),
    tombstones: new Tombstones(archive, editor),
  };
}
