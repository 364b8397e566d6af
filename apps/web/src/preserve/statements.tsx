import { about, api, type DigitalObject, type Schemas } from '../api/client';
import { useChange } from '../api/queries';
import { Check, Form, Input, Select, useValues } from '../parts/fields';
import { Failure, Outcome } from '../parts/notices';

type Statement = Schemas['Statement'];
type Part = Statement['part'];
type FieldName = Exclude<keyof Statement, 'id' | 'part' | 'digest' | 'private' | 'created' | 'createdBy'>;

/** Each part's name, and its fields with their labels. */
const PARTS: Record<Part, [string, Partial<Record<FieldName, string>>]> = {
  reference: ['Outside identifier', { type: 'Kind, such as DOI', value: 'Identifier' }],
  identification: ['Own identifier', { type: 'Kind, such as shelf mark', value: 'Identifier' }],
  provenance: [
    'Earlier custody',
    { custodian: 'Held by', from: 'From (year or date)', until: 'Until (year or date)', text: 'Note' },
  ],
  context: ['Why it was made', { text: 'Text' }],
  fixity: [
    "Producer's checksum",
    { datastream: 'File', checksum: 'Checksum, as md5:…', text: 'Who made it' },
  ],
  'access-rights': ['Licence terms', { text: 'Terms', url: 'Link' }],
  representation: [
    'How to interpret a file',
    { datastream: 'File', interpretedUsing: 'PID of what explains it', as: 'It explains' },
  ],
};
const ROLES: [string, string][] = [
  ['structure', 'Its structure'],
  ['semantic', 'Its meaning'],
  ['other', 'Something else'],
];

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
}: Statement): string {
  const period = (from ?? until) && `${from ?? '?'} to ${until ?? '?'}`;
  return [type, value, custodian, period, datastream, checksum, interpretedUsing, text, url]
    .filter(Boolean)
    .join(' · ');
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
  const withdraw = useChange(({ part, id }: Statement) =>
    api.DELETE('/api/v1/objects/{pid}/oais/{part}/{statement}', {
      params: { path: { pid, part, statement: id } },
    }),
  );
  return (
    <>
      <Failure error={withdraw.error} />
      <ul className="lines">
        {statements.map((statement) => (
          <li key={statement.id}>
            <div className="grow">
              <bdi>{wordsOf(statement)}</bdi>
              <small>
                {PARTS[statement.part][0]}
                {statement.private && ' · private'}
              </small>
            </div>
            {canChange && (
              <button
                className="small"
                aria-label={`Withdraw ${wordsOf(statement)}`}
                onClick={() => withdraw.mutate(statement)}
              >
                Withdraw
              </button>
            )}
          </li>
        ))}
      </ul>
    </>
  );
}

export function StatementForm({ object: { pid, datastreams } }: { object: DigitalObject }) {
  const files = datastreams.map(({ id, filename }): [string, string] => [id, filename ?? id]);
  const blank: Partial<Record<FieldName, string>> = { datastream: files[0]?.[0], as: 'structure' };
  const [{ part, values, isPrivate }, change] = useValues<{
    part: Part;
    values: typeof blank;
    isPrivate: boolean;
  }>({ part: 'reference', values: blank, isPrivate: false });
  const fields = Object.entries(PARTS[part][1]) as [FieldName, string][];
  const add = useChange(async () => {
    const given = fields.flatMap(([name]) =>
      values[name]?.trim() ? [[name, values[name].trim()] as const] : [],
    );
    const statement = { ...Object.fromEntries(given), private: isPrivate };
    await api.PUT('/api/v1/objects/{pid}/oais', {
      ...about(pid),
      body: { [part === 'access-rights' ? 'accessRights' : part]: statement },
    });
    change({ values: blank });
  });
  return (
    <Form action={add} onSubmit={() => add.mutate()}>
      <Select
        label="Add"
        value={part}
        options={Object.entries(PARTS).map(([value, [name]]) => [value, name])}
        onChange={(chosen) => change({ part: chosen as Part })}
      />
      <div className="row">
        {fields.map(([name, label]) => {
          const field = {
            label,
            value: values[name] ?? '',
            onChange: (value: string) => change({ values: { ...values, [name]: value } }),
          };
          const options = name === 'datastream' ? files : name === 'as' ? ROLES : undefined;
          return options ? (
            <Select key={name} {...field} options={options} />
          ) : (
            <Input key={name} {...field} />
          );
        })}
      </div>
      <Check
        label="Only for the owner and administrators"
        checked={isPrivate}
        onChange={(checked) => change({ isPrivate: checked })}
      />
      <Outcome of={add} done="It is added." />
      <button>Add it</button>
    </Form>
  );
}
