import { useWatch } from 'react-hook-form';
import { about, api, type DigitalObject, type Schemas, unlessGone } from '../api/client';
import { readObject, useChange } from '../api/queries';
import { Check, Input, type Option, Select } from '../forms/fields';
import { type Fault, faultIf, Form, required, under, useCheckedForm } from '../forms/form';
import { joined } from '../language/formats';
import { t } from '../language/messages';
import { Action, Button } from '../parts/buttons';
import { confirmed } from '../parts/confirm';
import { Failure, Success } from '../parts/notices';
import { useUnsaved } from '../parts/unsaved';

type Statement = Schemas['Statement'];
type Part = Statement['part'];
type FieldName = Exclude<keyof Statement, 'id' | 'part' | 'digest' | 'private' | 'created' | 'createdBy'>;
type Typed = Partial<Record<FieldName, string>>;

const IDENTIFIER = t('statement.identifier');
const FILE = t('model.Asset');

/** Each part's name, its fields with their labels, and the fields of which it needs all, or `any` one. */
const PARTS: Record<Part, { name: string; fields: Typed; all?: FieldName[]; any?: FieldName[] }> = {
  reference: {
    name: t('statement.reference'),
    fields: { type: t('statement.reference-type'), value: IDENTIFIER },
    all: ['type', 'value'],
  },
  identification: {
    name: t('statement.identification'),
    fields: { type: t('statement.identification-type'), value: IDENTIFIER },
    all: ['type', 'value'],
  },
  provenance: {
    name: t('statement.provenance'),
    fields: {
      custodian: t('statement.custodian'),
      from: t('statement.from'),
      until: t('statement.until'),
      text: t('statement.note'),
    },
    any: ['custodian', 'text'],
  },
  context: { name: t('statement.context'), fields: { text: t('field.text') }, all: ['text'] },
  fixity: {
    name: t('statement.fixity'),
    fields: { datastream: FILE, checksum: t('statement.checksum'), text: t('statement.checksum-maker') },
    all: ['datastream', 'checksum'],
  },
  'access-rights': {
    name: t('statement.access-rights'),
    fields: { text: t('statement.terms'), url: t('detail.link') },
    any: ['text', 'url'],
  },
  representation: {
    name: t('statement.representation'),
    fields: {
      datastream: FILE,
      interpretedUsing: t('statement.interpreted-using'),
      as: t('statement.explains'),
    },
    all: ['datastream', 'interpretedUsing'],
  },
};
const ROLES = (['structure', 'semantic', 'other'] as const).map((role): Option => [
  role,
  t(`explains.${role}`),
]);

const DATE = /^\d{4}(-(0[1-9]|1[0-2])(-(0[1-9]|[12]\d|3[01]))?)?$/;
const DATE_FAULT = t('statement.date-fault');
const FORMS: [FieldName, RegExp, fault: string][] = [
  ['from', DATE, DATE_FAULT],
  ['until', DATE, DATE_FAULT],
  ['url', /^https?:\/\/\S+$/i, t('form.no-url')],
  ['checksum', /^(md5|sha-?(1|256|512)):[\da-f]+$/i, t('statement.checksum-fault')],
  ['interpretedUsing', /^[\w.-]+:\S+$/, t('statement.pid-fault')],
];

/** What is typed in the fields that a part shows. */
function givenFor(part: Part, typed: Typed): Typed {
  const names = Object.keys(PARTS[part].fields) as FieldName[];
  return Object.fromEntries(
    names.flatMap((name) => (typed[name]?.trim() ? [[name, typed[name].trim()]] : [])),
  );
}

function faultsOf(part: Part, given: Typed): Fault[] {
  const { all = [], any = [] } = PARTS[part];
  const { from = '', until = '9999' } = given;
  return [
    ...required(given, ...all, ...(any.some((name) => given[name]) ? [] : any.slice(0, 1))),
    ...FORMS.flatMap(([name, form, fault]) => faultIf(given[name] && !form.test(given[name]), name, fault)),
    ...faultIf(from > `${until}~`, 'until', t('statement.order-fault')),
  ];
}

function wordsOf({
  type,
  value,
  custodian,
  from,
  until,
  datastream,
  checksum,
  interpretedUsing,
  text,
  url,
}: Typed): string {
  const period = (from ?? until) && t('statement.period', { from: from ?? '?', until: until ?? '?' });
  return joined(type, value, custodian, period, datastream, checksum, interpretedUsing, text, url);
}

export function StatementList({
  pid,
  statements,
  canChange,
}: {
  pid: string;
  statements: Statement[];
  canChange: boolean;
}) {
  const action = t('statement.withdraw');
  const withdraw = ({ part, id }: Statement) =>
    api
      .DELETE('/api/v1/objects/{pid}/oais/{part}/{statement}', {
        params: { path: { pid, part, statement: id } },
      })
      .catch(unlessGone);
  return (
    <ul className="lines">
      {statements.map((statement) => (
        <li key={statement.id}>
          <div className="grow">
            <bdi>{wordsOf(statement)}</bdi>
            <small>{joined(PARTS[statement.part].name, statement.private && t('statement.private'))}</small>
          </div>
          {canChange && (
            <Action
              className="small"
              aria-label={`${action} ${wordsOf(statement)}`}
              ask={() => ({
                title: t('statement.withdraw-title'),
                consequences: [wordsOf(statement)],
                action,
              })}
              write={() => withdraw(statement)}
            >
              {action}
            </Action>
          )}
        </li>
      ))}
    </ul>
  );
}

export function StatementForm({ object }: { object: DigitalObject }) {
  const files = object.datastreams.map(({ id, filename }): Option => [id, filename ?? id]);
  const blank: Typed = { datastream: files[0]?.[0], as: 'structure' };
  const form = useCheckedForm<{ part: Part; typed: Typed; isPrivate: boolean }>(
    { part: 'reference', typed: blank, isPrivate: false },
    ({ part, typed }) => under('typed', faultsOf(part, givenFor(part, typed))),
  );
  const [part, typed] = useWatch({ control: form.control, name: ['part', 'typed'] });
  useUnsaved(Object.entries(givenFor(part, typed)).some(([name]) => !(name in blank)));
  const action = t('statement.add');
  const add = useChange(async ({ given, isPrivate }: { given: Typed; isPrivate: boolean }) => {
    const consequences = [wordsOf(given), t('statement.public')];
    if (
      !isPrivate &&
      (await readObject(object.pid)).public &&
      !(await confirmed({ title: t('statement.public-title'), consequences, action }))
    )
      return false;
    const body = { [part === 'access-rights' ? 'accessRights' : part]: { ...given, private: isPrivate } };
    await api.PUT('/api/v1/objects/{pid}/oais', { ...about(object.pid), body });
    // What was typed meanwhile stays.
    for (const [name, sent] of Object.entries(given) as [FieldName, string][])
      if (!(name in blank) && form.getValues(`typed.${name}`)?.trim() === sent)
        form.setValue(`typed.${name}`, '');
    return true;
  });
  return (
    <Form
      form={form}
      isBusy={add.isPending}
      onSubmit={(values) =>
        add.mutate({ given: givenFor(values.part, values.typed), isPrivate: values.isPrivate })
      }
    >
      <Select
        name="part"
        label={t('picker.add')}
        options={Object.entries(PARTS).map(([value, { name }]) => [value, name])}
      />
      <div className="row">
        {Object.entries(PARTS[part].fields).map(([name, label]) => {
          const options = name === 'datastream' ? files : name === 'as' ? ROLES : undefined;
          const field = { name: `typed.${name}`, label };
          return options ? (
            <Select key={name} {...field} options={options} />
          ) : (
            <Input key={name} {...field} />
          );
        })}
      </div>
      <Check name="isPrivate" label={t('statement.only-owner')} />
      <Button type="submit" isBusy={add.isPending}>
        {action}
      </Button>
      <Failure error={add.error} />
      <Success>{add.data && t('statement.added')}</Success>
    </Form>
  );
}
