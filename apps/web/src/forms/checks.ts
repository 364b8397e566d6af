import { t } from '../language/messages';
import { type Fault, faultIf } from './form';

/** An empty field passes. */
export const emailFaults = (email: string): Fault[] =>
  faultIf(!/^([^\s@]+@[^\s@]+\.\w+)?$/.test(email.trim()), 'email', t('users.email-fault'));

export const isWebUrl = (text: string): boolean => /^https?:\/\/\S+$/i.test(text.trim());

/** Of the day on which a token or a link is to end. An empty field passes. */
export const lastDayFaults = (lastDay: string): Fault[] =>
  faultIf(lastDay && !(Date.parse(`${lastDay}T23:59:59`) > Date.now()), 'lastDay', t('tokens.past'));
