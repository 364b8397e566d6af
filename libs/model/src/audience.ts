import { NOBODY } from './account.js';
import { ADMINS, EVERYONE, type Governed, grantsOf, userPrincipal } from './grants.js';

/** Who sees an object, its Containers apart. Objects with the same audience are counted together. */
export interface Audience {
  /** `EVERYONE`, `ADMINS`, or else the owner. */
  principal: string;
  /** Those who see it beside the owner, each until a time. */
  others: { principal: string; until: number }[];
}

/** Stands for all who have a role in this home that lets them see what is in it. */
export const homePrincipal = (pid: string): string => `home:${pid}`;

export function audienceOf(object: Governed): Audience {
  const { hold, home, owner } = object.record;
  if (hold) return { principal: ADMINS, others: [] };
  const seeing = grantsOf(object).filter(({ abilities }) => abilities.includes('see'));
  if (seeing.some(({ principal }) => principal === EVERYONE)) return { principal: EVERYONE, others: [] };
  const others = seeing
    .slice(1)
    .filter(({ principal }) => principal !== userPrincipal(NOBODY))
    .map(({ principal, until }) => ({ principal, until }));
  if (home !== undefined) others.push({ principal: homePrincipal(home), until: Infinity });
  return { principal: userPrincipal(owner), others };
}
