import { REGISTRATION_TYPES, type RegistrationType } from '@scrinium/model';
import type { Settings } from '../../platform/settings.js';
import { DataCite } from './datacite.js';
import { HandleServer } from './handle-server.js';
import type { Registrar } from './registrar.js';
import { ServiceError } from './service-client.js';

export function registrarOf(settings: Settings, type: RegistrationType): Registrar | undefined {
  const service = settings.registration[type];
  if (!service) return undefined;
  return type === 'doi' ? new DataCite(service) : new HandleServer(service, settings.publicUrl ?? '');
}

/** Tries each service that is set up. It opens no repository, so a server can be running. */
export async function* checkRegistrars(
  settings: Settings,
): AsyncGenerator<{ type: RegistrationType; fault: string | undefined }> {
  for (const type of REGISTRATION_TYPES) {
    const registrar = registrarOf(settings, type);
    if (!registrar) continue;
    const fault = await registrar.check(new AbortController().signal).then(
      () => undefined,
      (error: unknown) => {
        if (error instanceof ServiceError) return error.message;
        throw error;
      },
    );
    yield { type, fault };
  }
}
