import { useWatch } from 'react-hook-form';
import { Choice, Input, Rows } from '../forms/fields';
import { t } from '../language/messages';
import type { AccessForm } from './access-form';
import { BLANK_ROW } from './principal-row';
import { PrincipalRowFields } from './principal-row-fields';

/** The fields of an `AccessForm` that is under "access" in its form. */
export function AccessFields() {
  const { mode, allow } = useWatch<{ access: AccessForm }, 'access'>({ name: 'access' });
  return (
    <>
      <p className="muted">{t('access.intro')}</p>
      <Choice
        name="access.mode"
        label={t('access.label')}
        options={[
          ['open', t('access.open'), t('access.open-hint')],
          ['embargo', t('access.embargo'), t('access.embargo-hint')],
          ['restricted', t('access.restricted'), t('access.restricted-hint')],
          ['private', t('access.private'), t('access.private-hint')],
        ]}
      />
      {(mode === 'embargo' || mode === 'restricted') && <p className="notice">{t('access.title-public')}</p>}
      {mode === 'embargo' && <Input name="access.opens.day" label={t('access.opens-on')} type="date" />}
      {mode !== 'open' && (
        <>
          <p className="muted">{mode === 'embargo' ? t('access.who-until') : t('access.who')}</p>
          <Rows name="access.allow" blank={BLANK_ROW} noun={t('access.reader')} add={t('access.add')}>
            {(name, at) => <PrincipalRowFields name={name} row={allow[at]} />}
          </Rows>
        </>
      )}
    </>
  );
}
