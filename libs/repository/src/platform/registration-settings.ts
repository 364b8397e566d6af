// The settings of the services that register identifiers.
import { X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { type RegistrationType, ScriniumError } from '@scrinium/model';
import { z } from 'zod';

export interface RegistrationService {
  url: string;
  prefix: string;
  user: string;
  password: string;
  seconds: number;
  /** The path of the one certificate to trust. */
  certificate?: string | undefined;
}

/** A password goes there, so plain HTTP is only for this machine. */
const serviceUrl = z
  .url({ abort: true, error: 'must be an https URL' })
  .regex(/^(https:|http:\/\/(localhost|127(\.\d+){3}|\[::1\])(:|\/|$))/, 'must be an https URL')
  .refine((text) => !/[?#@]/.test(text), 'cannot have a query, a fragment or a user name')
  .transform((text) => text.replace(/\/+$/, ''));

function isCertificate(file: string): boolean {
  try {
    const text = readFileSync(file, 'utf8');
    return new X509Certificate(text).raw.length > 0;
  } catch {
    return false;
  }
}

export const registrationSettings = z.object({
  SCRINIUM_DATACITE_URL: serviceUrl.optional(),
  SCRINIUM_DATACITE_PREFIX: z
    .string()
    .regex(/^10\.\d{4,5}$/, 'must be like 10.12345')
    .optional(),
  SCRINIUM_DATACITE_USER: z.string().optional(),
  SCRINIUM_DATACITE_PASSWORD: z.string().optional(),
  SCRINIUM_HANDLE_URL: serviceUrl.optional(),
  SCRINIUM_HANDLE_PREFIX: z
    .string()
    .regex(/^(?!10\.)\d[\w.]{0,63}$/, 'must be like 20.500.12345')
    .optional(),
  SCRINIUM_HANDLE_USER: z
    .string()
    .regex(/^\d{1,9}:\S+\/\S+$/, 'must be an index and a Handle, such as 300:20.500.12345/ADMIN')
    .optional(),
  SCRINIUM_HANDLE_PASSWORD: z.string().optional(),
  SCRINIUM_HANDLE_CERTIFICATE: z
    .string()
    .transform((text) => resolve(text))
    .refine(isCertificate, 'must be the path of a certificate in PEM')
    .optional(),
});

type Values = z.infer<typeof registrationSettings> & {
  SCRINIUM_PUBLIC_URL?: string | undefined;
  SCRINIUM_REGISTRATION_SECONDS: number;
};

function serviceOf(values: Values, name: 'DATACITE' | 'HANDLE'): RegistrationService | undefined {
  const names = (['URL', 'PREFIX', 'USER', 'PASSWORD'] as const).map(
    (part) => `SCRINIUM_${name}_${part}` as const,
  );
  const given = names.find((one) => values[one] !== undefined);
  if (!given) return undefined;
  const missing = [...names, 'SCRINIUM_PUBLIC_URL' as const].filter((one) => values[one] === undefined);
  if (missing.length > 0)
    throw new ScriniumError('invalid-setup', `${given} needs ${missing.join(', ')} too.`);
  const [url = '', prefix = '', user = '', password = ''] = names.map((one) => values[one]);
  const certificate = name === 'HANDLE' ? values.SCRINIUM_HANDLE_CERTIFICATE : undefined;
  return { url, prefix, user, password, certificate, seconds: values.SCRINIUM_REGISTRATION_SECONDS };
}

/** A service is off unless it is set up, and one that is set up in part stops the start. */
export function registrationServicesOf(
  values: Values,
): Record<RegistrationType, RegistrationService | undefined> {
  return { doi: serviceOf(values, 'DATACITE'), handle: serviceOf(values, 'HANDLE') };
}
