import { ANY_MODEL, type Field } from '@scrinium/model';
import { useMutation, useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { Link, useLocation, useNavigate, useSearchParams } from 'react-router';
import { api, body } from '../api/client';
import { countObjects } from '../api/queries';
import { useDeclaration, withLabels } from '../describe/declarations';
import { t } from '../language/messages';
import { Button } from '../parts/buttons';
import { useTitle } from '../parts/layout';
import { Empty, Failure, Loaded } from '../parts/notices';
import { useTabState } from '../parts/tab-state';
import { type Selection, selectionIn } from './selection';
import { BLANK_STEP, stepFor, StepInputs } from './step-inputs';
import { changesOf, faultOfStep } from './steps';

const MAX_STEPS = 50;

export function Component() {
  useTitle(t('batch.new'));
  const { hash } = useLocation();
  const selection = selectionIn(hash);
  const declaration = useDeclaration({ model: ANY_MODEL });
  if (!selection)
    return (
      <Empty title={t('batch.nothing-selected')}>
        <Link to="/my">{t('menu.my')}</Link>
      </Empty>
    );
  return (
    <div className="stack batch">
      <Heading selection={selection} />
      <Loaded query={declaration}>
        {({ items }) => <Steps name={hash} selection={selection} fields={items} />}
      </Loaded>
    </div>
  );
}

function Heading({ selection }: { selection: Selection }) {
  const { data: count } = useQuery({
    queryKey: ['selected', selection],
    queryFn: () => ('pids' in selection ? selection.pids.length : countObjects(selection.query)),
  });
  return (
    <div>
      <h1>{count === undefined ? t('batch.new') : t('batch.new-counted', { count })}</h1>
      <p className="muted">{t('batch.intro')}</p>
    </div>
  );
}

function Steps({ name, selection, fields }: { name: string; selection: Selection; fields: Field[] }) {
  const navigate = useNavigate();
  const [isChecked, setChecked] = useState(false);
  const fieldOf = (what: string) => fields.find(({ id }) => id === what);
  const first = fieldOf(useSearchParams()[0].get('field') ?? '');
  const [steps, setSteps] = useTabState(`batch ${first?.id ?? ''}${name}`, [
    first ? stepFor(first) : BLANK_STEP,
  ]);
  const faults = steps.map((step) =>
    step.what === 'ocr' && steps.length > 1 ? t('ocr.alone') : faultOfStep(step, fieldOf(step.what)),
  );
  const preview = useMutation({
    mutationFn: async () => {
      const changes = steps.flatMap((step) => changesOf(step, fieldOf(step.what)));
      const request = api.POST('/api/v1/batches', { body: { select: selection, changes, dryRun: true } });
      return body(request).catch((error: unknown) => {
        throw withLabels(error, fields);
      });
    },
  });
  return (
    <form
      className="stack"
      noValidate
      onSubmit={(event) => {
        event.preventDefault();
        setChecked(true);
        if (!faults.some(Boolean) && !preview.isPending)
          preview.mutate(undefined, { onSuccess: ({ id }) => void navigate(`/batches/${id}`) });
      }}
    >
      {steps.map((step, at) => (
        <section className="panel" key={at} aria-label={t('batch.step', { number: at + 1 })}>
          <StepInputs {...{ step, fields, isChecked }} onChange={(next) => setSteps(steps.with(at, next))} />
          {isChecked && faults[at] && (
            <p className="wrong" role="alert">
              {faults[at]}
            </p>
          )}
          {steps.length > 1 && (
            <Button className="plain" onClick={() => setSteps(steps.toSpliced(at, 1))}>
              {t('batch.step-remove')}
            </Button>
          )}
        </section>
      ))}
      <div className="actions">
        <Button type="submit" className="primary" isBusy={preview.isPending}>
          {t('batch.preview')}
        </Button>
        {steps.length < MAX_STEPS && (
          <Button
            onClick={() => {
              setChecked(false);
              setSteps([...steps, BLANK_STEP]);
            }}
          >
            {t('batch.step-add')}
          </Button>
        )}
        <Failure error={preview.error} />
      </div>
    </form>
  );
}
