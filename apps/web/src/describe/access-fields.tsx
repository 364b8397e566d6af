import { useWatch } from 'react-hook-form';
import { Choice, Input, type Option, Rows, Select } from '../forms/fields';
import { PrincipalField } from '../forms/principal-field';
import { t } from '../language/messages';
import { type AccessForm, endOf, GRANT_KINDS } from './access-form';

const KINDS = GRANT_KINDS.map((kind): Option => [kind, t(`principal-kind.${kind}`)]);
const BLANK_ROW: AccessForm['allow'][number] = { kind: 'user', name: '', until: '' };

function pastWarning(row: AccessForm['allow'][number]): string | false {
  return Date.parse(endOf(row) ?? '') < Date.now() && t('access.until-past');
}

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
        ]}
      />
      {mode === 'embargo' && <Input name="access.opens.day" label={t('access.opens-on')} type="date" />}
      {mode !== 'open' && (
        <>
          <p className="muted">{mode === 'embargo' ? t('access.who-until') : t('access.who')}</p>
          <Rows name="access.allow" blank={BLANK_ROW} noun={t('access.reader')} add={t('access.add')}>
            {(name, at) => {
              const row = allow[at] ?? BLANK_ROW;
              return (
                <>
                  <Select name={`${name}.kind`} label={t('field.kind')} options={KINDS} />
                  <PrincipalField
                    name={`${name}.name`}
                    kind={row.kind}
                    label={row.kind === 'user' ? t('field.username') : t('field.name')}
                  />
                  <Input
                    name={`${name}.until`}
                    label={t('access.until')}
                    type="date"
                    warning={pastWarning(row)}
                  />
                </>
              );
            }}
          </Rows>
        </>
      )}
    </>
  );
}
