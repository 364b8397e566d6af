import { useEffect } from 'react';
import { useWatch } from 'react-hook-form';
import { api, type Schemas } from '../api/client';
import { codeOf } from '../api/problem';
import { useChange } from '../api/queries';
import { emailFaults } from '../forms/checks';
import { Input, Select } from '../forms/fields';
import { Form, required, useCheckedForm } from '../forms/form';
import { differ } from '../forms/values';
import { languageName } from '../language/formats';
import { t } from '../language/messages';
import { Button } from '../parts/buttons';
import { Failure, Success } from '../parts/notices';
import { useUnsaved } from '../parts/unsaved';
import { site } from '../site';

/** Where mail goes, and in which language. */
export function MailSettings({ user, hasPassword }: { user: Schemas['User']; hasPassword: boolean }) {
  const { username, email, emailUnverified = false, identity } = user;
  const stored = { email, language: user.language ?? site.language, currentPassword: '' };
  const form = useCheckedForm(stored, (values) =>
    differ(values.email, email)
      ? [...emailFaults(values.email), ...(hasPassword ? required(values, 'currentPassword') : [])]
      : [],
  );
  // The language switch changes the account while this form is open.
  useEffect(() => form.setValue('language', stored.language), [form, stored.language]);
  const typed = useWatch({ control: form.control });
  const isNewAddress = differ(typed.email, email);
  const asksPassword = hasPassword && (isNewAddress || emailUnverified);
  useUnsaved(isNewAddress);
  const save = useChange(async ({ language, ...values }: typeof stored) => {
    const currentPassword = (asksPassword && values.currentPassword) || undefined;
    const address = isNewAddress || currentPassword ? values.email.trim() : undefined;
    await api.PATCH('/api/v1/users/{username}', {
      params: { path: { username } },
      body: { language, email: address, currentPassword },
    });
    form.setValue('currentPassword', '');
  });
  const isWrong = codeOf(save.error) === 'bad-credentials';
  return (
    <section className="panel">
      <h2>{t('account.mail')}</h2>
      <p className="muted">{site.hasMail ? t('account.mail-intro') : t('account.mail-off')}</p>
      <Form form={form} isBusy={save.isPending} onSubmit={(values) => save.mutate(values)}>
        <div className="row">
          <Input
            name="email"
            label={t('field.email')}
            inputMode="email"
            autoComplete="email"
            readOnly={identity !== undefined}
            hint={identity && t('account.email-from-provider')}
            warning={hasPassword && emailUnverified && t('account.email-unverified')}
          />
          <Select
            name="language"
            label={t('account.mail-language')}
            hint={t('account.mail-language-hint')}
            options={site.languages.map((language) => [language, languageName(language)])}
          />
        </div>
        {asksPassword && (
          <Input
            name="currentPassword"
            label={t('account.confirm-password')}
            hint={t('account.confirm-hint')}
            type="password"
            autoComplete="current-password"
            warning={isWrong && t('password.wrong')}
          />
        )}
        <Failure error={isWrong ? null : save.error} />
        <Success>{save.isSuccess && !differ(typed, stored) && t('account.mail-saved')}</Success>
        <Button type="submit" className="primary" isBusy={save.isPending}>
          {t('account.mail-save')}
        </Button>
      </Form>
    </section>
  );
}
