import { queryOptions, useQuery } from '@tanstack/react-query';
import { Link } from 'react-router';
import { api, body } from '../api/client';
import { queryClient, useChange } from '../api/queries';
import { faultIf, Form, required, useCheckedForm } from '../forms/form';
import { PrincipalField } from '../forms/principal-field';
import { t } from '../language/messages';
import { Button } from '../parts/buttons';
import { confirmed } from '../parts/confirm';
import { Failure, Loaded, Success } from '../parts/notices';

const ROUTE = '/api/v1/users/{username}/handover';
const POLL_MS = 1000;

/** The account is in the address, so that a reload shows the same handover. */
export const handoverPath = (from: string): string =>
  `/admin/users?${new URLSearchParams({ handover: from })}`;

const handoverQuery = (username: string) =>
  queryOptions({
    queryKey: ['handover', username],
    queryFn: () => body(api.GET(ROUTE, { params: { path: { username } } })),
    refetchInterval: ({ state }) => state.data?.to !== undefined && POLL_MS,
    staleTime: 0,
  });

/** Gives all that one account owns to another. */
export function Handover({ from }: { from: string }) {
  const query = useQuery(handoverQuery(from));
  const form = useCheckedForm({ to: '' }, (values) => [
    ...required(values, 'to'),
    ...faultIf(values.to.trim() === from, 'to', t('handover.same')),
  ]);
  const action = t('handover.action');
  const start = useChange(async (to: string) => {
    const { remaining: count } = await queryClient.query(handoverQuery(from));
    const title = t('handover.ask', { count, from, to });
    const { may } = await body(api.GET('/api/v1/users/{username}', { params: { path: { username: to } } }));
    const consequences = [
      t('handover.text', { from, to }),
      may !== 'publish' &&
        `${to}: ${t(`role-limit.${may === 'read' ? 'account-reads' : 'account-submits'}`)}`,
    ];
    if (!(await confirmed({ title, consequences, action }))) return undefined;
    await api.POST(ROUTE, { params: { path: { username: from } }, body: { to } });
    return to;
  });
  return (
    <section className="panel">
      <h2>{t('handover.title', { from })}</h2>
      <Loaded query={query} warnsOfStale>
        {({ to, remaining: count }) =>
          to === undefined ? (
            <>
              <Success>{start.data && count === 0 && t('handover.done', { to: start.data })}</Success>
              <p role="status">{t('handover.owns', { from, count })}</p>
              {count > 0 && (
                <Form
                  form={form}
                  isBusy={start.isPending}
                  onSubmit={(values) => start.mutate(values.to.trim())}
                >
                  <PrincipalField name="to" kind="user" label={t('handover.to')} />
                  <Button type="submit" className="primary" isBusy={start.isPending}>
                    {action}
                  </Button>
                  <Failure error={start.error} />
                </Form>
              )}
            </>
          ) : (
            <>
              <p role="status">{t('handover.running', { to, count })}</p>
              <progress aria-label={t('task.handover')} />
              <p>
                <Link to="/admin/tasks">{t('handover.tasks')}</Link>
              </p>
            </>
          )
        }
      </Loaded>
      <p>
        <Link to="/admin/users">{t('action.close')}</Link>
      </p>
    </section>
  );
}
