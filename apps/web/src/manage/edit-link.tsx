import { writeLink } from '../api/changes';
import { about, api, body, type DigitalObject } from '../api/client';
import { readObject } from '../api/queries';
import { isWebUrl } from '../forms/checks';
import { INSIST, type Part, SaveOutcome, useEditor, WithPart } from '../forms/editor';
import { Input } from '../forms/fields';
import { faultIf, Form } from '../forms/form';
import { t } from '../language/messages';
import { Button } from '../parts/buttons';

interface Link {
  url: string;
}

const partOf = (pid: string): Part<Link, Link> => ({
  async load() {
    // A draft can lack its link.
    const hasLink = (await readObject(pid)).datastreams.some(({ id }) => id === 'LINK');
    return hasLink ? body(api.GET('/api/v1/objects/{pid}/link', about(pid))) : { url: '' };
  },
  valuesOf: (link) => link,
  check: ({ url }) => faultIf(!isWebUrl(url), 'url', t('form.no-url')),
  write: ({ url }) => writeLink(pid, url),
});

/** The address that a Resource stands for. */
export function EditLink({ object: { pid } }: { object: DigitalObject }) {
  const part = partOf(pid);
  return (
    <section className="panel">
      <h2>{t('link.title')}</h2>
      <WithPart name={`link ${pid}`} load={part.load}>
        {(first) => <LinkEditor part={part} first={first} />}
      </WithPart>
    </section>
  );
}

function LinkEditor({ part, first }: { part: Part<Link, Link>; first: Link }) {
  const editor = useEditor(part, first);
  const { form, save } = editor;
  return (
    <Form
      form={form}
      isBusy={save.isPending}
      onSubmit={(values, button) => save.mutate({ values, insists: button === INSIST })}
    >
      <Input name="url" label={t('field.web-address')} inputMode="url" placeholder="https://" />
      <Button type="submit" className="primary" isBusy={save.isPending}>
        {t('action.save')}
      </Button>
      <SaveOutcome editor={editor} saved={t('link.saved')} />
    </Form>
  );
}
