import { z } from 'zod';

/** An address that an admin gives the server to call. */
export const endpointSchema = z
  .url({ protocol: /^https?$/, abort: true, error: 'must be an http or https URL' })
  .max(2000)
  .refine(
    (text) => !new URL(text).username && !new URL(text).password,
    'cannot hold a user name or a password',
  );
