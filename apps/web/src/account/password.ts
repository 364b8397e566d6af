import { type Fault, faultIf } from '../forms/form';
import { t } from '../language/messages';

const MIN_LENGTH = 8;

export const PASSWORD_HINT = t('password.length', { count: MIN_LENGTH });

export const passwordFaults = (password: string): Fault[] =>
  faultIf(password.length < MIN_LENGTH, 'password', t('password.short'));
