import { useQuery } from '@tanstack/react-query';
import { useController, useFormContext, useWatch } from 'react-hook-form';
import { homesQuery, levelOf, useUser } from '../api/queries';
import { Select } from '../forms/fields';
import { forGoodWords } from '../identifiers/queries';
import { t } from '../language/messages';
import { Note } from '../parts/note';
import { Failure } from '../parts/notices';
import { optionsOf } from '../team/home';
import type { DepositValues } from './values';

/** What the account and the chosen home allow. */
export interface Terms {
  /** What can be done besides saving a draft. Neither, while the home is not known. */
  next: 'publish' | 'submit' | undefined;
  agreement: string | undefined;
}

export function useTerms(home: string): Terms {
  const mayPublish = levelOf(useUser()) === 'publish';
  const terms = useQuery(homesQuery).data?.find(({ pid }) => pid === home)?.terms;
  if (!terms) return { next: !home && mayPublish ? 'publish' : undefined, agreement: undefined };
  return {
    next: terms.mayPublish ? 'publish' : 'submit',
    agreement: terms.mayPublish && terms.isCurator ? undefined : terms.agreement,
  };
}

/** The home of a deposit with its agreement, and a Collection that only lists it. */
export function HomeFields({ terms: { next, agreement } }: { terms: Terms }) {
  const home = useWatch({ control: useFormContext<DepositValues>().control, name: 'home' });
  const { data, error, refetch } = useQuery(homesQuery);
  const homes = data ?? [];
  const lists = homes.filter(({ permissions }) => permissions.edit);
  const forGood = forGoodWords(homes.find(({ pid }) => pid === home)?.terms.identifiers);
  const none = t('deposit.no-collection');
  return (
    <section className="panel">
      <h2>{t('home.collections')}</h2>
      {(homes.length > 0 || home !== '') && (
        <Select
          name="home"
          label={t('deposit.home')}
          hint={next === 'submit' ? t('deposit.home-reviewed') : t('deposit.home-hint')}
          warning={data && home && !next && t('deposit.home-closed')}
          options={[['', none], ...optionsOf(homes)]}
        />
      )}
      {data && !home && !next && <p className="notice">{t('deposit.drafts-only')}</p>}
      {forGood && <p className="notice">{forGood}</p>}
      {agreement && <Agreement text={agreement} />}
      {(lists.length > 0 || homes.length === 0) && (
        <Select
          name="collection"
          label={t('deposit.add-to')}
          hint={data?.length === 0 ? t('deposit.no-collections') : t('deposit.add-to-hint')}
          options={[['', none], ...optionsOf(lists)]}
        />
      )}
      <Failure error={data ? null : error} what={t('deposit.collections-failed')} onRetry={refetch} />
    </section>
  );
}

/** The tick holds the text that it was for, so it goes when the text changes. */
function Agreement({ text }: { text: string }) {
  const { field, fieldState } = useController<DepositValues, 'agreed'>({ name: 'agreed' });
  const { value, onChange, ...control } = field;
  return (
    <div>
      <div className="agreement" role="region" tabIndex={0} aria-label={t('agreement.title')}>
        <Note text={text} />
      </div>
      <label className="check">
        <input
          type="checkbox"
          {...control}
          checked={value === text}
          aria-invalid={fieldState.invalid}
          onChange={({ target }) => onChange(target.checked ? text : '')}
        />
        {t('agreement.agree')}
      </label>
      {fieldState.error && (
        <small className="wrong" role="alert">
          {fieldState.error.message}
        </small>
      )}
    </div>
  );
}
