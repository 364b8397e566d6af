import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { useWatch } from 'react-hook-form';
import { api, body, type Schemas, unlessGone } from '../api/client';
import { useChange } from '../api/queries';
import { Field, Input } from '../forms/fields';
import { faultIf, Form, useCheckedForm } from '../forms/form';
import { joined, languageName, listText, timeText } from '../language/formats';
import { t, tIfKnown } from '../language/messages';
import { Action, Button } from '../parts/buttons';
import { confirmed } from '../parts/confirm';
import { useDebounced } from '../parts/debounce';
import { Failure, Loaded, Success } from '../parts/notices';
import { ROOT, site } from '../site';
import { Authorities, idFaults } from './authorities';

type Vocabulary = Schemas['Vocabulary'];

const MAX_BYTES = 64 * 1024 * 1024;
const readAll = () => body(api.GET('/api/v1/vocabularies'));

export function Vocabularies() {
  const vocabularies = useQuery({ queryKey: ['vocabularies'], queryFn: readAll });
  return (
    <>
      <p className="muted">{t('vocabularies.intro')}</p>
      <Loaded query={vocabularies} warnsOfStale>
        {({ items, missing }) => (
          <>
            {missing.map(({ id, fields }) => (
              <p className="notice" key={id}>
                {t('vocabularies.missing', { id, fields: listText(fields) })}
              </p>
            ))}
            {items.map((vocabulary) => (
              <Entry key={vocabulary.id} vocabulary={vocabulary} />
            ))}
          </>
        )}
      </Loaded>
      <LoadForm />
      <Authorities />
    </>
  );
}

function Entry({ vocabulary }: { vocabulary: Vocabulary }) {
  const { id, label, shipped, terms, languages, fields, pid, lastModified } = vocabulary;
  const action = t('vocabularies.remove');
  const ask = () => ({
    title: t('vocabularies.remove-title', { id }),
    consequences: [t('vocabularies.remove-text', { count: fields.length })],
    action,
    isDanger: true,
  });
  const remove = () =>
    api.DELETE('/api/v1/vocabularies/{id}', { params: { path: { id } } }).catch(unlessGone);
  return (
    <details className="fold vocabulary">
      <summary>
        <bdi>{(shipped && tIfKnown(`vocabulary.${id}`)) || label}</bdi>{' '}
        <small>{joined(id, t('vocabularies.terms', { count: terms }))}</small>
      </summary>
      <p className="muted">
        {joined(
          lastModified ? t('vocabularies.loaded-at', { time: timeText(lastModified) }) : label,
          listText(languages.map((code) => languageName(code))),
          fields[0]
            ? t('vocabularies.used-by', { fields: listText(fields) })
            : t('vocabularies.unused', { id }),
        )}
      </p>
      <Terms id={id} />
      {pid && (
        <div className="actions">
          <a href={`${ROOT}/api/v1/objects/${pid}/datastreams/SOURCE?download`}>
            {t('vocabularies.download')}
          </a>
          <Action className="small danger" ask={ask} write={remove}>
            {action}
          </Action>
        </div>
      )}
    </details>
  );
}

/** Lets the admin see what a depositor would be offered. */
function Terms({ id }: { id: string }) {
  const [typed, setTyped] = useState('');
  const query = { q: useDebounced(typed), language: site.language, limit: 8 };
  const found = useQuery({
    queryKey: ['vocabularies', id, query],
    queryFn: ({ signal }) =>
      body(api.GET('/api/v1/vocabularies/{id}/terms', { params: { path: { id }, query }, signal })),
    placeholderData: keepPreviousData,
    enabled: query.q !== '',
  });
  return (
    <>
      <Field label={t('vocabularies.try')}>
        {(ids) => (
          <input
            type="search"
            maxLength={200}
            value={typed}
            onChange={({ target }) => setTyped(target.value)}
            {...ids}
          />
        )}
      </Field>
      {query.q !== '' && (
        <Loaded query={found}>
          {({ items }) =>
            items.length === 0 ? (
              <p role="status">{t('vocabularies.no-match')}</p>
            ) : (
              <ul>
                {items.map(({ text, hint, iri, code }, at) => (
                  <li key={at}>
                    <bdi>{text}</bdi> <small>{joined(hint, iri ?? code)}</small>
                  </li>
                ))}
              </ul>
            )
          }
        </Loaded>
      )}
    </>
  );
}

function LoadForm() {
  const blank = { id: '', label: '', language: '', file: null as File | null };
  const form = useCheckedForm(blank, ({ id, language, file }) => [
    ...faultIf(!file, 'file', t('form.required')),
    ...faultIf(file && file.size > MAX_BYTES, 'file', t('vocabularies.too-large')),
    ...idFaults(id),
    ...faultIf(!/^([a-z]{2,3}(-\w+)*)?$/.test(language.trim()), 'language', t('vocabularies.language-fault')),
  ]);
  const chosen = useWatch({ control: form.control, name: 'file' });
  const load = useChange(async (values: typeof blank) => {
    const id = values.id.trim();
    const old = (await readAll()).items.find((one) => one.id === id && !one.shipped);
    const question = old && {
      title: t('vocabularies.replace-title', { id }),
      consequences: [t('vocabularies.replace-text', { count: old.terms })],
      action: t('vocabularies.replace'),
    };
    if (question && !(await confirmed(question))) return undefined;
    const query = { label: values.label.trim() || undefined, language: values.language.trim() || undefined };
    const loaded = await body(
      api.PUT('/api/v1/vocabularies/{id}', {
        params: { path: { id }, query },
        body: '',
        bodySerializer: () => values.file,
        headers: { 'Content-Type': 'application/octet-stream' },
      }),
    );
    form.reset();
    return loaded;
  });
  return (
    <section className="panel" aria-label={t('vocabularies.load')}>
      <h2>{t('vocabularies.load')}</h2>
      <Form form={form} isBusy={load.isPending} onSubmit={(values) => load.mutate(values)}>
        <Field
          label={t('vocabularies.file')}
          hint={t('vocabularies.file-hint')}
          fault={form.formState.errors.file?.message}
        >
          {(ids) => (
            <div className="actions">
              <label className="button small">
                {t('files.choose')}
                <input
                  className="unseen"
                  type="file"
                  onChange={({ target }) => {
                    const options = { shouldValidate: form.formState.isSubmitted };
                    if (target.files?.[0]) form.setValue('file', target.files[0], options);
                    // So that the same file can be chosen again once it is mended.
                    target.value = '';
                  }}
                  {...ids}
                />
              </label>
              <bdi role="status">{chosen?.name}</bdi>
            </div>
          )}
        </Field>
        <div className="row">
          <Input name="id" label={t('vocabularies.id')} hint={t('vocabularies.id-hint')} />
          <Input name="label" label={t('vocabularies.label')} hint={t('vocabularies.label-hint')} />
          <Input name="language" label={t('vocabularies.language')} hint={t('vocabularies.language-hint')} />
        </div>
        <Failure error={load.error} />
        <Success>
          {load.data && t('vocabularies.loaded', { id: load.data.id, count: load.data.terms })}
        </Success>
        <Button type="submit" className="primary" isBusy={load.isPending}>
          {t('vocabularies.submit')}
        </Button>
      </Form>
    </section>
  );
}
