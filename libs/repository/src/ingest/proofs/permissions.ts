import type { Permission } from './expectation.js';

export const YES: Permission = { answer: 'yes' };
export const no = (because: string): Permission => ({ answer: 'no', because });
export const unknown = (because: string): Permission => ({ answer: 'unknown', because });

/** What is left when all of them must allow it. */
export function strictest(...permissions: (Permission | undefined)[]): Permission {
  const first = (answer: Permission['answer']) => permissions.find((one) => one?.answer === answer);
  return first('no') ?? first('unknown') ?? YES;
}
