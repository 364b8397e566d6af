import { useMutation } from '@tanstack/react-query';
import { Link } from 'react-router';
import { api } from '../api/client';
import { Input } from '../forms/fields';
import { Form, required, useCheckedForm } from '../forms/form';
import { t } from '../language/messages';
import { Button } from '../parts/buttons';
import { useTitle } from '../parts/layout';
import { Failure, Success } from '../parts/notices';
import { site } from '../site';

export function Component() {
  useTitle(t('forgot.title'));
  const form = useCheckedForm({ name: '' }, (values) => required(values, 'name'));
  const ask = useMutation({
    mutationFn: (name: string) =>
      api.POST('/api/v1/forgotten-password', { body: { name, language: site.language } }),
  });
  return (
    <div className="narrow">
      <h1>{t('forgot.title')}</h1>
      {site.hasMail ? (
        <Form form={form} isBusy={ask.isPending} onSubmit={({ name }) => ask.mutate(name.trim())}>
          <Input name="name" label={t('forgot.name')} autoComplete="username" autoCapitalize="none" />
          <Failure error={ask.error} />
          <Success>{ask.isSuccess && t('forgot.sent')}</Success>
          <Button type="submit" className="primary" isBusy={ask.isPending}>
            {t('forgot.send')}
          </Button>
        </Form>
      ) : (
        <p>{t('problem.mail-off')}</p>
      )}
      <p>
        <Link to="/sign-in">{t('forgot.back')}</Link>
      </p>
    </div>
  );
}
