import { useQuery } from '@tanstack/react-query';
import { api, body, everyItem, type Summary, unlessGone } from '../api/client';
import { useIdempotency } from '../api/idempotency';
import { useChange } from '../api/queries';
import { lastDayFaults } from '../forms/checks';
import { Input } from '../forms/fields';
import { Form, useCheckedForm } from '../forms/form';
import { endOfDay, joined, timeText } from '../language/formats';
import { t } from '../language/messages';
import { Action, Button } from '../parts/buttons';
import { Failure, Loaded } from '../parts/notices';
import { Secret } from '../parts/secret';

const ROUTE = '/api/v1/objects/{pid}/links';
const NO_LINK = { label: '', lastDay: '' };

export function ShareLinks({ object: { pid }, isCollection }: { object: Summary; isCollection: boolean }) {
  const form = useCheckedForm(NO_LINK, ({ lastDay }) => lastDayFaults(lastDay));
  const once = useIdempotency();
  const make = useChange(async ({ label, lastDay }: typeof NO_LINK) => {
    const link = { label: label.trim(), expires: lastDay ? endOfDay(lastDay) : undefined };
    const made = await once(link, (header) =>
      body(api.POST(ROUTE, { params: { path: { pid }, header }, body: link })),
    );
    form.reset();
    return made;
  });
  return (
    <section className="panel">
      <h2>{t('links.title')}</h2>
      <p className="muted">
        {t('links.intro')} {isCollection && t('links.not-members')}
      </p>
      <LinkList pid={pid} onRevoked={(id) => id === make.data?.id && make.reset()} />
      <Form form={form} isBusy={make.isPending} onSubmit={(values) => make.mutate(values)}>
        <div className="row">
          <Input name="label" label={t('links.label')} maxLength={256} />
          <Input name="lastDay" label={t('links.last-day')} type="date" />
        </div>
        <Failure error={make.error} />
        <Secret label={t('links.one')} text={make.data?.url}>
          {t('links.copy-now')}
        </Secret>
        <Button type="submit" isBusy={make.isPending}>
          {t('links.make')}
        </Button>
      </Form>
    </section>
  );
}

function LinkList({ pid, onRevoked }: { pid: string; onRevoked: (id: string) => unknown }) {
  const query = useQuery({
    queryKey: ['links', pid],
    queryFn: () => everyItem((page) => api.GET(ROUTE, { params: { path: { pid }, query: page } })),
  });
  const revoke = async (id: string) => {
    await api.DELETE(`${ROUTE}/{id}`, { params: { path: { pid, id } } }).catch(unlessGone);
    onRevoked(id);
  };
  const action = t('tokens.revoke');
  return (
    <Loaded query={query} warnsOfStale>
      {(links) => (
        <ul className="lines">
          {links.map(({ id, label, created, createdBy, expires, live }) => {
            const name = label || t('tokens.unnamed');
            return (
              <li key={id}>
                <span className="grow">
                  <bdi>{name}</bdi>
                  <small>
                    {joined(
                      t('tokens.made', { time: timeText(created) }),
                      createdBy,
                      expires ? t('tokens.ends', { time: timeText(expires) }) : t('links.no-end'),
                    )}
                  </small>
                  {!live && <small className="warning">{t('links.not-live')}</small>}
                </span>
                <Action
                  className="small"
                  aria-label={t('tokens.revoke-named', { name })}
                  ask={() => ({
                    title: t('links.revoke-title', { name }),
                    consequences: [t('links.revoke-text')],
                    action,
                    isDanger: true,
                  })}
                  write={() => revoke(id)}
                >
                  {action}
                </Action>
              </li>
            );
          })}
        </ul>
      )}
    </Loaded>
  );
}
