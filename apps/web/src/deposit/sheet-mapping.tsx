import { wordingIn } from '@scrinium/model';
import { useQuery } from '@tanstack/react-query';
import { useFormContext, useWatch } from 'react-hook-form';
import { api, body, type Schemas } from '../api/client';
import { Field, type Option, Options } from '../forms/fields';
import { t, tIfKnown } from '../language/messages';
import { Loaded } from '../parts/notices';
import { site } from '../site';
import type { DepositValues } from './values';

const PASSED_OVER = '-';

/** Lets each of a sheet's own headers be given a column, so that the sheet need not be edited. */
export function SheetMapping({ headers }: { headers: Schemas['CheckedSheet']['headers'] }) {
  const { control, setValue } = useFormContext<DepositValues>();
  const map = useWatch({ control, name: 'sheet.map' }) ?? [];
  const columns = useQuery({
    queryKey: ['sheet columns'],
    queryFn: async () => (await body(api.GET('/api/v1/sheets/columns'))).items,
    staleTime: 'static',
  });
  const mappedOf = (header: string) => map.find(([name]) => name === header);
  const choose = (header: string, column: string) => {
    const others = map.filter(([name]) => name !== header);
    const own: typeof map = column ? [[header, column === PASSED_OVER ? null : column]] : [];
    setValue('sheet.map', [...others, ...own], { shouldDirty: true });
  };
  const optionOf = ({ name, label }: NonNullable<typeof columns.data>[number]): Option => {
    const words = tIfKnown(`sheet.column.${name}`) ?? (label && wordingIn(label, site.language));
    return [name, words ?? name];
  };
  return (
    <details className="panel" open={headers.some(({ header, column }) => !column || mappedOf(header))}>
      <summary>{t('sheet.mapping')}</summary>
      <p className="muted">{t('sheet.mapping-hint')}</p>
      <Loaded query={columns}>
        {(all) => (
          <div className="mapping">
            {headers.map(({ header, column = '' }) => {
              const [, mapped = column] = mappedOf(header) ?? [];
              const value = mapped ?? PASSED_OVER;
              const options: Option[] = [
                ['', t('form.choose')],
                [PASSED_OVER, t('sheet.pass-over')],
                ...all.map(optionOf),
              ];
              return (
                <Field key={header} label={header}>
                  {(ids) => (
                    <select {...ids} value={value} onChange={({ target }) => choose(header, target.value)}>
                      <Options {...{ value, options }} />
                    </select>
                  )}
                </Field>
              );
            })}
          </div>
        )}
      </Loaded>
    </details>
  );
}
