import { useMutation } from '@tanstack/react-query';
import { useState } from 'react';
import { about, api, type Schemas } from '../api/client';
import { emailFaults } from '../forms/checks';
import { Input, TextArea } from '../forms/fields';
import { Form, required, useCheckedForm } from '../forms/form';
import { t } from '../language/messages';
import { Button } from '../parts/buttons';
import { Failure, Success } from '../parts/notices';
import { site } from '../site';

/** A reader's request for a restricted object. */
export function AskForAccess({ pid, user }: { pid: string; user: Schemas['User'] | null | undefined }) {
  const [isOpen, setOpen] = useState(false);
  if (isOpen)
    return <AskForm pid={pid} blank={{ name: user?.name ?? '', email: user?.email ?? '', reason: '' }} />;
  return (
    <Button className="primary" onClick={() => setOpen(true)}>
      {t('ask.action')}
    </Button>
  );
}

function AskForm({ pid, blank }: { pid: string; blank: Record<'name' | 'email' | 'reason', string> }) {
  const form = useCheckedForm(blank, (values) => [
    ...required(values, 'email', 'reason'),
    ...emailFaults(values.email),
  ]);
  const ask = useMutation({
    mutationFn: async ({ name, email, reason }: typeof blank) => {
      const asking = {
        name: name.trim(),
        email: email.trim(),
        reason: reason.trim(),
        language: site.language,
      };
      await api.POST('/api/v1/objects/{pid}/access-requests', { ...about(pid), body: asking });
      return asking.email;
    },
  });
  return (
    <div className="ask">
      {!ask.data && (
        <Form form={form} className="panel" isBusy={ask.isPending} onSubmit={(values) => ask.mutate(values)}>
          <h2>{t('ask.action')}</h2>
          <Input name="name" label={t('ask.name')} autoComplete="name" maxLength={256} autoFocus />
          <Input
            name="email"
            label={t('field.email')}
            inputMode="email"
            autoComplete="email"
            maxLength={254}
          />
          <TextArea name="reason" label={t('ask.reason')} hint={t('ask.privacy')} maxLength={4000} />
          <Button type="submit" className="primary" isBusy={ask.isPending}>
            {t('ask.send')}
          </Button>
          <Failure error={ask.error} />
        </Form>
      )}
      <Success>{ask.data && t('ask.sent', { email: ask.data })}</Success>
    </div>
  );
}
