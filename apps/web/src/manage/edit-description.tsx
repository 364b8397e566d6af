import { applyEdits, modify } from 'jsonc-parser';
import { type DigitalObject, read, send } from '../api/client';
import { readObject } from '../api/queries';
import { recordFaults } from '../describe/check-form';
import { RecordFields } from '../describe/record-fields';
import { changesOf, formOf, type RecordForm } from '../describe/record-form';
import { INSIST, type Part, SaveOutcome, useEditor, WithPart } from '../forms/editor';
import { Form } from '../forms/form';
import { t } from '../language/messages';
import { Button } from '../parts/buttons';
import { datastreamUrl, objectUrl } from '../site';
import { describedBy } from './datastreams';

interface Stored {
  text: string;
  record: Record<string, unknown>;
  tag: string;
}

const partOf = (pid: string): Part<Stored, RecordForm> => ({
  async load() {
    const response = await read(objectUrl(pid, 'metadata/json-ld'));
    const text = await response.text();
    return { text, record: JSON.parse(text) as Stored['record'], tag: response.headers.get('ETag') ?? '' };
  },
  valuesOf: ({ record }) => formOf(record),
  check: recordFaults,
  async write(form, before, { text, record, tag }) {
    // Edits to the text, as parsing and writing it again would round long numbers.
    const body = changesOf(record, before, form).reduce(
      (json, [key, value]) => applyEdits(json, modify(json, [key], value, {})),
      text,
    );
    const { datastreams } = await readObject(pid);
    const stored = datastreams.find(({ id }) => id === 'JSON-LD');
    // The tag is that of the datastream only if the record was read from it.
    const headers: Record<string, string> = !stored
      ? { 'If-None-Match': '*' }
      : stored.state === 'Active'
        ? { 'If-Match': tag }
        : {};
    const query = new URLSearchParams({ message: 'Changed the description', state: 'Active' });
    await send(new Request(`${datastreamUrl(pid, 'JSON-LD')}?${query}`, { method: 'PUT', headers, body }));
  },
});

interface Props {
  object: DigitalObject;
  isPhysical: boolean;
}

export function EditDescription(props: Props) {
  const part = partOf(props.object.pid);
  return (
    <WithPart name={`record ${props.object.pid}`} load={part.load}>
      {(first) => <DescriptionEditor {...props} part={part} first={first} />}
    </WithPart>
  );
}

function DescriptionEditor({
  object,
  isPhysical,
  part,
  first,
}: Props & { part: Part<Stored, RecordForm>; first: Stored }) {
  const editor = useEditor(part, first);
  const { form, save } = editor;
  const id = describedBy(object);
  return (
    <Form
      form={form}
      isBusy={save.isPending}
      onSubmit={(values, button) => save.mutate({ values, insists: button === INSIST })}
    >
      {id !== undefined && id !== 'JSON-LD' && <p className="notice">{t('record.from-xml', { id })}</p>}
      <section className="panel">
        <RecordFields prefix="" isPhysical={isPhysical} />
      </section>
      <Button type="submit" className="primary" isBusy={save.isPending}>
        {t('action.save')}
      </Button>
      <SaveOutcome editor={editor} saved={t('record.saved')} insist={t('record.insist')} />
    </Form>
  );
}
