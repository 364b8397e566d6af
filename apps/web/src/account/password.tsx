import { Input } from '../forms/fields';
import { type Fault, faultIf } from '../forms/form';
import { t } from '../language/messages';

const MIN_LENGTH = 8;

export const PASSWORD_HINT = t('password.length', { count: MIN_LENGTH });

export const passwordFaults = (password: string): Fault[] =>
  faultIf(password.length < MIN_LENGTH, 'password', t('password.short'));

export const newPasswordFaults = ({ password, again }: { password: string; again: string }): Fault[] => [
  ...passwordFaults(password),
  ...faultIf(again !== password, 'again', t('password.differ')),
];

export function NewPasswordFields() {
  const field = { type: 'password', autoComplete: 'new-password' };
  return (
    <>
      <Input name="password" label={t('password.new')} hint={PASSWORD_HINT} {...field} />
      <Input name="again" label={t('password.again')} {...field} />
    </>
  );
}
