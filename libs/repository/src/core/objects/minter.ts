import { createHash } from 'node:crypto';
import {
  because,
  ScriniumError,
  type ObjectRecord,
  type Registration,
  REGISTRATION_TYPES,
  type RegistrationType,
} from '@scrinium/model';

/** Crockford's, which has no letters that a reader of print could take for others. */
const ALPHABET = '0123456789abcdefghjkmnpqrstvwxyz';

export function notSetUp(type: RegistrationType): ScriniumError {
  const [name, setting] = type === 'doi' ? ['DOIs', 'DATACITE'] : ['Handles', 'HANDLE'];
  return new ScriniumError(
    'conflict',
    `${name} are not set up here. They take SCRINIUM_${setting}_URL and the settings that go with it.`,
    because('identifier-off'),
  );
}

type Named = Pick<ObjectRecord, 'pid' | 'created' | 'registrations'>;

/**
 * Names the DOIs and Handles of objects. A suffix follows from the repository and the object, so no repeat makes a
 * second, and a copy in another repository or under another PID can be told from the object that it belongs to.
 */
export class Minter {
  constructor(
    private readonly uuid: string,
    private readonly services: Record<RegistrationType, { prefix: string } | undefined>,
  ) {}

  /** Those that are set up. */
  get types(): RegistrationType[] {
    return REGISTRATION_TYPES.filter((type) => this.services[type]);
  }

  /** Undefined where the type is not set up. */
  mint(type: RegistrationType, record: Named): string | undefined {
    const prefix = this.services[type]?.prefix;
    return prefix && `${prefix}/${this.suffixOf(record)}`;
  }

  /** Those that this repository looks after. */
  ownOf(record: Named): Registration[] {
    return (record.registrations ?? []).filter(({ value }) => value.endsWith(`/${this.suffixOf(record)}`));
  }

  find(type: RegistrationType, record: Named): Registration | undefined {
    return this.ownOf(record).find((one) => one.type === type);
  }

  /** Stored identifiers are recognised by it, so it must never change. `created` tells apart two uses of one PID. */
  private suffixOf({ pid, created }: Named): string {
    const digest = createHash('sha256').update(`${this.uuid} ${pid} ${created}`).digest();
    const letters = [...digest.subarray(0, 12)].map((byte) => ALPHABET.charAt(byte % 32)).join('');
    return letters.replace(/.{4}(?!$)/g, '$&-');
  }
}
