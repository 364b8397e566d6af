import { VOCABULARY_ID, wordingIn } from '@scrinium/model';
import { useQuery } from '@tanstack/react-query';
import { useId, useState } from 'react';
import { api, body, type Schemas, unlessGone } from '../api/client';
import { Refusal } from '../api/problem';
import { useChange } from '../api/queries';
import { isWebUrl } from '../forms/checks';
import { Check, Input } from '../forms/fields';
import { type Fault, faultIf, Form, useCheckedForm } from '../forms/form';
import { joined, listText } from '../language/formats';
import { t } from '../language/messages';
import { Action, Button } from '../parts/buttons';
import { Failure, Loaded } from '../parts/notices';
import { site } from '../site';

type Authority = Schemas['Authority'];
/** The labels of the fields that can take an IRI, by id. */
type FieldLabels = Map<string, string>;

const readAll = () => body(api.GET('/api/v1/authorities'));

export const idFaults = (id: string): Fault[] =>
  faultIf(!VOCABULARY_ID.test(id.trim()), 'id', t('vocabularies.id-fault'));

export function Authorities() {
  const authorities = useQuery({ queryKey: ['authorities'], queryFn: readAll });
  return (
    <>
      <h2>{t('authorities.title')}</h2>
      <p className="muted">{t('authorities.intro')}</p>
      <Loaded query={authorities} warnsOfStale>
        {({ items, fields }) => {
          const labels = new Map(fields.map(({ id, label }) => [id, wordingIn(label, site.language)]));
          return (
            <>
              {items.length === 0 && <p>{t('authorities.none')}</p>}
              {items.map((one) => (
                <Entry key={one.id} authority={one} labels={labels} />
              ))}
              <section className="panel" aria-label={t('authorities.new')}>
                <h2>{t('authorities.new')}</h2>
                <AuthorityForm labels={labels} />
              </section>
            </>
          );
        }}
      </Loaded>
    </>
  );
}

function Entry({ authority, labels }: { authority: Authority; labels: FieldLabels }) {
  const { id, label, url, type, fields } = authority;
  const [isEditing, setEditing] = useState(false);
  const toggle = useId();
  const action = t('vocabularies.remove');
  const ask = () => ({
    title: t('authorities.remove-title', { name: label }),
    consequences: [t('authorities.remove-text')],
    action,
    isDanger: true,
  });
  const remove = () => api.DELETE('/api/v1/authorities/{id}', { params: { path: { id } } }).catch(unlessGone);
  const close = () => {
    setEditing(false);
    document.getElementById(toggle)?.focus();
  };
  return (
    <section className="panel" aria-label={label}>
      <div className="heading">
        <h2>
          <bdi>{label}</bdi> <small>{id}</small>
        </h2>
        <div className="actions">
          <Button
            id={toggle}
            className="small"
            aria-expanded={isEditing}
            onClick={() => setEditing(!isEditing)}
          >
            {t('authorities.change')}
          </Button>
          <Action className="small danger" ask={ask} write={remove}>
            {action}
          </Action>
        </div>
      </div>
      <p className="muted">
        {joined(
          url,
          type,
          t('vocabularies.used-by', { fields: listText(fields.map((one) => labels.get(one) ?? one)) }),
        )}
      </p>
      {isEditing && <AuthorityForm authority={authority} labels={labels} onSaved={close} />}
    </section>
  );
}

interface FormProps {
  /** Without it, the form names a new one. */
  authority?: Authority;
  labels: FieldLabels;
  onSaved?: () => void;
}

function AuthorityForm({ authority, labels, onSaved }: FormProps) {
  const { id = '', url = '', label = '', type = '', iriPrefix = '', fields = [] } = authority ?? {};
  const choices = [...new Set([...labels.keys(), ...fields])];
  const serves = Object.fromEntries(choices.map((field) => [field, fields.includes(field)]));
  const initial = { id, url, label, type, iriPrefix, serves };
  const chosen = (values: typeof initial) => choices.filter((field) => values.serves[field]);
  const form = useCheckedForm(initial, (values) => [
    ...idFaults(values.id),
    ...faultIf(!isWebUrl(values.url), 'url', t('authorities.url-fault')),
    ...faultIf(
      values.iriPrefix.trim() && !isWebUrl(values.iriPrefix),
      'iriPrefix',
      t('authorities.url-fault'),
    ),
    ...faultIf(chosen(values).length === 0, 'serves.root', t('authorities.fields-fault')),
  ]);
  const save = useChange(async (values: typeof initial) => {
    const path = { id: values.id.trim() };
    if (!authority && (await readAll()).items.some((one) => one.id === path.id))
      throw new Refusal(t('authorities.exists', path));
    const optional = (text: string) => text.trim() || undefined;
    await api.PUT('/api/v1/authorities/{id}', {
      params: { path },
      body: {
        url: values.url.trim(),
        fields: chosen(values),
        label: optional(values.label),
        type: optional(values.type),
        iriPrefix: optional(values.iriPrefix),
      },
    });
    form.reset();
    onSaved?.();
  });
  const types = useId();
  const fault = form.formState.errors.serves?.root?.message;
  return (
    <Form form={form} isBusy={save.isPending} onSubmit={(values) => save.mutate(values)}>
      <div className="row">
        {!authority && <Input name="id" label={t('vocabularies.id')} hint={t('authorities.id-hint')} />}
        <Input name="label" label={t('vocabularies.label')} hint={t('authorities.label-hint')} />
      </div>
      <Input name="url" type="url" label={t('authorities.url')} hint={t('authorities.url-hint')} />
      <fieldset>
        <legend>
          <b>{t('authorities.fields')}</b>
        </legend>
        <div className="actions">
          {choices.map((field) => (
            <Check
              key={field}
              name={`serves.${field}`}
              label={labels.get(field) ?? field}
              onChecked={() => form.clearErrors('serves')}
            />
          ))}
        </div>
        {fault && (
          <small className="wrong" role="alert">
            {fault}
          </small>
        )}
      </fieldset>
      <div className="row">
        <Input name="type" list={types} label={t('authorities.type')} hint={t('authorities.type-hint')} />
        <Input name="iriPrefix" label={t('authorities.prefix')} hint={t('authorities.prefix-hint')} />
      </div>
      <datalist id={types}>
        {authority?.service.types.map((one) => (
          <option key={one.id} value={one.id} label={one.name} />
        ))}
      </datalist>
      <Failure error={save.error} />
      <Button type="submit" className="primary" isBusy={save.isPending}>
        {authority ? t('action.save') : t('authorities.add')}
      </Button>
    </Form>
  );
}
