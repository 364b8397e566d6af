import { useMutation, useQuery } from '@tanstack/react-query';
import { useState, useSyncExternalStore } from 'react';
import { useNavigate } from 'react-router';
import { api, everyItem } from '../api/client';
import { useUser } from '../api/queries';
import { AccessFields } from '../describe/access-fields';
import { RecordFields } from '../describe/record-fields';
import { Choice, Form, Input, Select } from '../parts/fields';
import { useTitle } from '../parts/layout';
import { Failure } from '../parts/notices';
import { count } from '../parts/words';
import { detailPath } from '../site';
import { blankDraft, type Draft, keepDraft, titleFromName, useDraft } from './draft';
import { DropZone } from './drop-zone';
import { SheetDeposit } from './sheet-deposit';
import { submit } from './submit';
import { type Item, queue } from './upload-queue';
import { UploadRow } from './upload-row';

interface Part {
  draft: Draft;
  change: (values: Partial<Draft>) => void;
}

export default function DepositPage() {
  useTitle('Deposit');
  const [draft, change] = useDraft(useUser().username);
  return (
    <div className="column">
      <h1>Deposit</h1>
      <Choice
        label="What to deposit"
        value={draft.kind}
        onChange={(value) => change({ kind: value })}
        options={[
          ['files', 'Files', 'Of any kind.'],
          ['sheet', 'A sheet', 'Many objects, a row each.'],
          ['Resource', 'A link', 'To another site.'],
          ['Collection', 'A collection', 'To gather objects in.'],
          ['PhysicalObject', 'A physical object', 'A record, no file.'],
        ]}
      />
      {draft.kind === 'sheet' ? <SheetDeposit /> : <DepositForm draft={draft} change={change} />}
    </div>
  );
}

function DepositForm({ draft, change }: Part) {
  const { username } = useUser();
  const navigate = useNavigate();
  const items = useSyncExternalStore(queue.subscribe, queue.snapshot);
  const [made, setMade] = useState(0);
  const deposit = useMutation({
    mutationFn: async (state: 'Active' | 'Inactive') => {
      const pids: string[] = [];
      await submit(draft, items, state, (pid) => {
        pids.push(pid);
        setMade((before) => before + 1);
      });
      keepDraft(username, blankDraft());
      if (draft.kind === 'files') queue.forget(items.map(({ key }) => key));
      await navigate(pids.length === 1 && pids[0] ? detailPath(pids[0]) : '/my');
    },
  });
  const { kind, form, access } = draft;
  const [only, second] = kind === 'files' ? items : [];
  const isBatch = second !== undefined && draft.grouping === 'separate';
  return (
    // Enter in a field must not publish.
    <Form action={deposit} onSubmit={() => undefined}>
      {kind === 'files' && <Files draft={draft} change={change} items={items} />}
      <section className="panel">
        <h2>{isBatch ? 'Description for each of the files' : 'Description'}</h2>
        {kind === 'Resource' && (
          <Input
            label="Web address"
            inputMode="url"
            placeholder="https://"
            value={draft.link}
            onChange={(link) => change({ link })}
          />
        )}
        <RecordFields
          form={form}
          hasTitles={!isBatch}
          titleHint={only && !second ? titleFromName(only) : undefined}
          isPhysical={kind === 'PhysicalObject'}
          onChange={(values) => change({ form: { ...form, ...values } })}
        />
        <CollectionField draft={draft} change={change} />
      </section>
      <section className="panel">
        <h2>Access</h2>
        <AccessFields form={access} onChange={(values) => change({ access: { ...access, ...values } })} />
      </section>
      <Failure error={deposit.error} />
      <p role="status" className="muted">
        {made > 0 && `${count(made, 'object')} deposited so far; they are under “My objects”.`}
      </p>
      <div className="actions">
        <button
          type="button"
          className="primary"
          disabled={deposit.isPending}
          onClick={() => deposit.mutate('Active')}
        >
          Publish
        </button>
        <button type="button" disabled={deposit.isPending} onClick={() => deposit.mutate('Inactive')}>
          Save as a draft
        </button>
        <small>{deposit.isPending ? 'Storing…' : 'Only you and administrators see a draft.'}</small>
      </div>
    </Form>
  );
}

function Files({ draft, change, items }: Part & { items: Item[] }) {
  const earlier = useQuery({ queryKey: ['uploads'], queryFn: () => queue.load().then(() => true) });
  const isSeveral = items.length > 1;
  return (
    <section className="panel">
      <h2>Files</h2>
      <DropZone onPick={(picked) => queue.add(picked)} />
      <Failure error={earlier.error} />
      <ul className="lines">
        {items.map((item) => (
          <UploadRow
            key={item.key}
            item={item}
            own={isSeveral ? (draft.own[item.key] ?? {}) : undefined}
            shared={draft.grouping === 'separate' ? draft.form : undefined}
            onChange={(own) => change({ own: { ...draft.own, [item.key]: own } })}
          />
        ))}
      </ul>
      {isSeveral && (
        <Choice
          label="How the files belong together"
          value={draft.grouping}
          onChange={(grouping) => change({ grouping })}
          options={[
            ['separate', 'Separate objects', 'One for each file.'],
            ['Container', 'One container', 'Found and cited as one.'],
            ['Book', 'One book', 'Pictures as its pages.'],
          ]}
        />
      )}
    </section>
  );
}

function CollectionField({ draft, change }: Part) {
  const { username, admin } = useUser();
  const filter = { model: 'Collection', owner: admin ? undefined : username, sort: 'title' } as const;
  const { data = [] } = useQuery({
    queryKey: ['collections'],
    queryFn: () =>
      everyItem((page) => api.GET('/api/v1/objects', { params: { query: { ...filter, ...page } } })),
  });
  return (
    <Select
      label="Add to a collection"
      hint={data.length === 0 ? 'You have none yet. Choose “A collection” above to make one.' : undefined}
      options={[['', 'None'], ...data.map(({ pid, label }): [string, string] => [pid, label])]}
      value={draft.collection}
      onChange={(collection) => change({ collection })}
    />
  );
}
