import { useInfiniteQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { about, api, body, type Schemas, type Summary, tagOf } from '../api/client';
import { objectsQuery, useChange } from '../api/queries';
import { hiddenMembersWords } from '../describe/publishing';
import { TextArea } from '../forms/fields';
import { Form, required, useCheckedForm } from '../forms/form';
import { timeText } from '../language/formats';
import { t } from '../language/messages';
import { titleOf } from '../language/texts';
import { Action, Button } from '../parts/buttons';
import { confirmed } from '../parts/confirm';
import { Note } from '../parts/note';
import { Empty, Failure, Loaded, More, Success } from '../parts/notices';
import { LinkTo } from '../parts/object-link';

const ROUTE = '/api/v1/objects/{pid}/hold';

function HoldWords({ hold: { by, time, reason } }: { hold: Schemas['Hold'] }) {
  return (
    <>
      <small>{t('hold.by', { by, time: timeText(time) })}</small>
      <Note text={reason} />
    </>
  );
}

function LiftButton({ object, onDone }: { object: Summary; onDone: (words: string) => void }) {
  const { pid } = object;
  const label = titleOf(object).value;
  const action = t('hold.lift');
  const lift = async () => {
    await api.DELETE(ROUTE, about(pid, tagOf(object)));
    const { hold } = await body(api.GET('/api/v1/objects/{pid}', about(pid)));
    onDone(hold ? t('hold.of-container') : t('hold.lifted', { label }));
  };
  return (
    <Action
      className="small"
      aria-label={`${action}: ${label}`}
      ask={() => ({ title: t('hold.lift-title', { label }), consequences: [t('hold.lift-text')], action })}
      write={lift}
    >
      {action}
    </Action>
  );
}

/** On an object's Access tab. */
export function HoldPanel({ object }: { object: Summary }) {
  const [done, setDone] = useState<string>();
  return (
    <section className="panel">
      <h2>{t('hold.title')}</h2>
      {object.hold ? (
        <>
          <p role="status">
            {t('hold.words')} <HoldWords hold={object.hold} />
          </p>
          <LiftButton object={object} onDone={setDone} />
        </>
      ) : (
        <HoldForm object={object} onDone={() => setDone(undefined)} />
      )}
      <Success>{done}</Success>
    </section>
  );
}

function HoldForm({ object, onDone }: { object: Summary; onDone: () => void }) {
  const form = useCheckedForm({ reason: '' }, (values) => required(values, 'reason'));
  const action = t('hold.action');
  const hold = useChange(async (reason: string) => {
    const title = t('hold.put-title', { label: titleOf(object).value });
    const consequences = [
      t('hold.intro'),
      await hiddenMembersWords(object),
      t('hold.reason-hint'),
      <Note text={reason} />,
    ];
    if (!(await confirmed({ title, consequences, action, isDanger: true }))) return;
    await api.PUT(ROUTE, { ...about(object.pid), body: { reason } });
    onDone();
  });
  return (
    <Form form={form} isBusy={hold.isPending} onSubmit={({ reason }) => hold.mutate(reason.trim())}>
      <p className="muted">{t('hold.intro')}</p>
      <TextArea
        name="reason"
        label={t('hold.reason')}
        hint={t('hold.reason-hint')}
        rows={2}
        maxLength={1000}
      />
      <Button type="submit" className="danger" isBusy={hold.isPending}>
        {action}
      </Button>
      <Failure error={hold.error} />
    </Form>
  );
}

export function HeldObjects() {
  const query = useInfiniteQuery(objectsQuery({ held: 'true', sort: '-modified' }));
  const [done, setDone] = useState<string>();
  const objects = query.data?.pages.flatMap(({ items }) => items) ?? [];
  return (
    <>
      <p className="muted">{t('hold.where')}</p>
      <Loaded query={query} warnsOfStale>
        {() =>
          objects.length === 0 ? (
            <Empty title={t('hold.none')} />
          ) : (
            <ul className="lines">
              {objects.map((object) => (
                <li key={object.pid}>
                  <span className="grow">
                    <LinkTo object={object} />
                    {object.hold && <HoldWords hold={object.hold} />}
                  </span>
                  <LiftButton object={object} onDone={setDone} />
                </li>
              ))}
            </ul>
          )
        }
      </Loaded>
      <More of={query} />
      <Success isFloating>{done}</Success>
    </>
  );
}
