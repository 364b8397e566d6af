import { about, api, body, type DigitalObject, read, send } from '../api/client';
import { Problem } from '../api/problem';
import { holdersQuery, objectQuery, queryClient } from '../api/queries';
import { accessFormOf } from '../describe/access-form';
import { formOf } from '../describe/record-form';
import { differ } from '../forms/values';
import { datastreamUrl, objectUrl } from '../site';
import type { Deposit } from './deposit';
import type { Plan } from './plans';

const OBJECT = '/api/v1/objects/{pid}';

const readObject = (pid: string) => queryClient.query({ ...objectQuery(pid), staleTime: 0 });

/** `isEarlier` if a request before this one has made the object, perhaps with other choices. */
async function make(
  deposit: Deposit,
  { items, request }: Plan,
): Promise<{ object: DigitalObject; isEarlier: boolean }> {
  const isOneFile = items.length === 1;
  const key = `${deposit.key} ${isOneFile ? (items[0]?.id ?? '') : Object.keys(deposit.stored.get()).length}`;
  try {
    const { data, response } = await api.POST('/api/v1/objects', {
      params: { header: { 'Idempotency-Key': key } },
      body: request,
    });
    return { object: data as DigitalObject, isEarlier: response.headers.has('Idempotent-Replayed') };
  } catch (error) {
    const { code, pid } = error instanceof Problem ? error.facts : {};
    // A collection that is gone is no object of ours.
    if (!pid || pid === request.collection || (code !== 'idempotency-key-reused' && code !== 'gone'))
      throw error;
    return { object: await readObject(pid), isEarlier: true };
  }
}

/** Whether the plan is for this object at all, and not for its files grouped in another way. */
const isPlanFor = ({ request }: Plan, { model, datastreams }: DigitalObject): boolean =>
  request.model ? request.model === model : datastreams.some(({ id }) => id === 'OCTETS');

async function isAsPlanned(object: DigitalObject, plan: Plan): Promise<boolean> {
  const { pid } = object;
  const { state, rights, collection } = plan.request;
  const [stored, record, holders] = await Promise.all([
    body(api.GET(`${OBJECT}/rights`, about(pid))),
    read(objectUrl(pid, 'metadata/json-ld')).then(
      (response) => response.json() as Promise<Record<string, unknown>>,
    ),
    queryClient.query(holdersQuery(pid)),
  ]);
  return (
    isPlanFor(plan, object) &&
    object.state === state &&
    !differ(accessFormOf(stored), accessFormOf(rights)) &&
    !differ(formOf(record), formOf(plan.record)) &&
    holders[0]?.pid === collection
  );
}

/** Closes before it changes, and opens last, so that nothing is public in between. */
export async function changeToPlan(object: DigitalObject, plan: Plan): Promise<DigitalObject> {
  const { pid } = object;
  const { state, rights, collection } = plan.request;
  await api.PATCH(OBJECT, { ...about(pid), body: { state: state === 'Inactive' ? state : object.state } });
  await api.PUT(`${OBJECT}/rights`, { ...about(pid), body: rights });
  if (isPlanFor(plan, object))
    await send(
      new Request(datastreamUrl(pid, 'JSON-LD'), { method: 'PUT', body: JSON.stringify(plan.record) }),
    );
  if (collection) await api.POST(`${OBJECT}/members`, { ...about(collection), body: { members: [pid] } });
  return body(api.PATCH(OBJECT, { ...about(pid), body: { state } }));
}

/** Takes an object that an earlier request made as it now is. The deposit is finished unless files are left. */
export async function accept(deposit: Deposit, object: DigitalObject): Promise<void> {
  deposit.noteStored(object);
  await deposit.reconcile();
  if (deposit.values.kind === 'files' && deposit.files.all.length > 0)
    deposit.progress.set({ step: 'editing' });
  else await deposit.finish();
}

/** Makes the objects one after the other. It goes on when the page is left, and tells of itself in `deposit.progress`. */
export async function store(deposit: Deposit, plans: Plan[]): Promise<void> {
  try {
    for (const [done, plan] of plans.entries()) {
      deposit.progress.set({ step: 'storing', done, total: plans.length });
      if (done === 0) {
        // With the ids of its uploads, by which a reload finds what has been stored.
        deposit.touch();
        await deposit.autosave.flush();
      }
      const { object, isEarlier } = await make(deposit, plan);
      if (isEarlier && !(await isAsPlanned(object, plan))) {
        deposit.progress.set({ step: 'differing', object, plan });
        return;
      }
      // Files can have been added since that request.
      if (isEarlier && plan.items.length > 1) {
        await accept(deposit, object);
        return;
      }
      deposit.noteStored(object);
      await deposit.files.remove(
        plan.items.map(({ id }) => id),
        false,
      );
    }
    await deposit.finish();
  } catch (error) {
    deposit.progress.set({ step: 'editing', error: error as Error });
    // The upload may have expired, and its file must then be chosen again.
    if (error instanceof Problem && error.facts.cause === 'upload-expired')
      await deposit.reconcile().catch(() => undefined);
  } finally {
    void queryClient.invalidateQueries();
  }
}
