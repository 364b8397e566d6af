import type { ReactNode } from 'react';
import { Input, type Option, Select } from '../forms/fields';
import { PrincipalField } from '../forms/principal-field';
import { t } from '../language/messages';
import { BLANK_ROW, endOf, GRANT_KINDS, type PrincipalRow } from './principal-row';

const KINDS = GRANT_KINDS.map((kind): Option => [kind, t(`principal-kind.${kind}`)]);

const pastWarning = (row: PrincipalRow): string | false =>
  Date.parse(endOf(row) ?? '') < Date.now() && t('access.until-past');

/** The fields of a `PrincipalRow`. `children` come before its last day. */
export function PrincipalRowFields({
  name,
  row = BLANK_ROW,
  children,
}: {
  name: string;
  row: PrincipalRow | undefined;
  children?: ReactNode;
}) {
  return (
    <>
      <Select name={`${name}.kind`} label={t('field.kind')} options={KINDS} />
      <PrincipalField
        name={`${name}.name`}
        kind={row.kind}
        label={row.kind === 'user' ? t('field.username') : t('field.name')}
      />
      {children}
      <Input name={`${name}.until`} label={t('access.until')} type="date" warning={pastWarning(row)} />
    </>
  );
}
