import type { FieldValues } from '@scrinium/model';
import { changeObject, review, setState, writeLink } from '../api/changes';
import {
  about,
  api,
  body,
  type DigitalObject,
  everyItem,
  resultOf,
  type Schemas,
  type Summary,
} from '../api/client';
import { Problem } from '../api/problem';
import { holdersQuery, queryClient, readObject } from '../api/queries';
import { isSubmitted } from '../api/standing';
import { accessFormOf } from '../describe/access-form';
import { changesIn, readFields, writeFields } from '../describe/saving';
import { declarationQuery } from '../describe/declarations';
import { differ } from '../forms/values';
import type { Deposit } from './deposit';
import type { Plan } from './plans';
import { type Item, nameOf } from './upload-queue';

const OBJECT = '/api/v1/objects/{pid}';

/** `isEarlier` if a request before this one has made the object, perhaps with other choices. */
async function make(
  deposit: Deposit,
  { items, request, delivery }: Plan,
): Promise<{ object: DigitalObject; isEarlier: boolean }> {
  const isOneFile = items.length === 1;
  const key = `${deposit.key} ${isOneFile ? (items[0]?.id ?? '') : Object.keys(deposit.stored.get()).length}`;
  const params = { header: { 'Idempotency-Key': key } };
  try {
    if (delivery) {
      const answer = api.POST('/api/v1/deliveries', {
        params,
        body: { ...request, ...delivery, ...{ model: undefined } },
      });
      const { pid = '' } = await resultOf<Schemas['DeliveryResult']>(answer);
      return {
        object: await readObject(pid),
        isEarlier: (await answer).response.headers.has('Idempotent-Replayed'),
      };
    }
    const { data, response } = await api.POST('/api/v1/objects', { params, body: request });
    return { object: data as DigitalObject, isEarlier: response.headers.has('Idempotent-Replayed') };
  } catch (error) {
    const { code, pid } = error instanceof Problem ? error.facts : {};
    // A collection that is gone is no object of ours.
    if (
      !pid ||
      [request.collection, request.home].includes(pid) ||
      (code !== 'idempotency-key-reused' && code !== 'gone')
    )
      throw error;
    return { object: await readObject(pid), isEarlier: true };
  }
}

/** What an object holds, and what a deposit of `given` would have stored in it. A delivery keeps its own values of the other fields. */
async function compared({ pid, model }: Summary, given: FieldValues = {}, isDelivery = false) {
  const [{ items }, stored, checked] = await Promise.all([
    queryClient.query(declarationQuery({ model })),
    readFields(pid),
    body(api.POST('/api/v1/fields/check', { body: { model, fields: given } })),
  ]);
  // Faulty values are left out of the answer, and are for the write to refuse.
  const wanted = checked.faults.length > 0 ? given : checked.fields;
  const filled = Object.entries(wanted).filter(([, values]) => values.length > 0);
  return {
    fields: items,
    stored,
    wanted: isDelivery ? { ...stored, ...Object.fromEntries(filled) } : wanted,
  };
}

async function isDescribedAs(
  object: Summary,
  given: FieldValues | undefined,
  isDelivery = false,
): Promise<boolean> {
  const { fields, stored, wanted } = await compared(object, given, isDelivery);
  return changesIn(fields, stored, wanted).length === 0;
}

async function describeAs(
  object: Summary,
  given: FieldValues | undefined,
  isDelivery = false,
): Promise<void> {
  const { fields, stored, wanted } = await compared(object, given, isDelivery);
  await writeFields(object.pid, fields, stored, wanted);
}

const readMembers = (pid: string) =>
  everyItem((query) => api.GET(`${OBJECT}/members`, { params: { path: { pid }, query } }));

const holdsFile = ({ datastreams }: DigitalObject, item: Item | undefined): boolean =>
  datastreams.some(
    ({ id, size, filename }) =>
      id === 'OCTETS' && size === item?.size && filename?.normalize() === nameOf(item.path).normalize(),
  );

/** What is in a home with review cannot be taken out by its depositor. */
export const isStuckInHome = ({ home, permissions }: DigitalObject, { request }: Plan): boolean =>
  home !== request.home && !permissions.share;

/** How an object differs from a plan: in `choices`, which can be applied to it, or in its `content`, its kind or its files. */
async function differenceOf(object: DigitalObject, plan: Plan): Promise<'choices' | 'content' | undefined> {
  const { pid } = object;
  const { model, state, rights, accessRequests, home, collection, fields, memberFields = [] } = plan.request;
  if (model ? model !== object.model : !holdsFile(object, plan.items[0])) return 'content';
  if (isStuckInHome(object, plan)) return 'content';
  const members = memberFields.length > 0 ? await readMembers(pid) : [];
  if (members.length !== memberFields.length) return 'content';
  let isSame = object.state === state && (await isDescribedAs(object, fields, plan.delivery !== undefined));
  for (const [at, member] of members.entries()) {
    if (!holdsFile(await readObject(member.pid), plan.items[at])) return 'content';
    isSame &&= await isDescribedAs(member, memberFields[at]);
  }
  isSame &&= !differ(accessFormOf(await body(api.GET(`${OBJECT}/rights`, about(pid)))), accessFormOf(rights));
  isSame &&= object.home === home && object.accessRequests === accessRequests;
  isSame &&= plan.submits || !isSubmitted(object);
  isSame &&= (await queryClient.query(holdersQuery(pid))).find((one) => one.pid !== home)?.pid === collection;
  // A link cannot be read back. The server answers an exact repeat as if it were new, so this one is none.
  return isSame && plan.items.length > 0 ? undefined : 'choices';
}

/** Back to a draft that can be changed: from the public, or from review. */
export async function withdraw({ pid }: DigitalObject): Promise<DigitalObject> {
  const object = await readObject(pid);
  if (isSubmitted(object)) return review(pid, { action: 'withdraw' });
  return object.state === 'Active' ? setState(pid, 'Inactive') : object;
}

/** An earlier request, whose answer was lost, may have submitted it, and a curator may even have approved it. */
async function submit(object: DigitalObject, agreed: string | undefined): Promise<DigitalObject> {
  if (object.state !== 'Inactive' || isSubmitted(object)) return object;
  return review(object.pid, { action: 'submit', agreed });
}

/** Submits the drafts that were made of a deposit before it was interrupted. */
async function submitDrafts(deposit: Deposit, agreed: string | undefined): Promise<void> {
  for (const pid of deposit.drafts) deposit.noteStored(await submit(await readObject(pid), agreed));
}

export async function submitAndFinish(deposit: Deposit, agreed: string | undefined): Promise<void> {
  await submitDrafts(deposit, agreed);
  await queryClient.invalidateQueries();
  await deposit.finish();
}

/** Closes before it changes, and opens last, so that nothing is public in between. */
export async function changeToPlan(object: DigitalObject, plan: Plan): Promise<DigitalObject> {
  const { pid } = object;
  const {
    state,
    rights,
    accessRequests = false,
    home,
    agreed,
    collection,
    link,
    fields,
    memberFields,
  } = plan.request;
  await withdraw(object);
  await api.PUT(`${OBJECT}/rights`, { ...about(pid), body: rights });
  await describeAs(object, fields, plan.delivery !== undefined);
  if (link) await writeLink(pid, link);
  for (const [at, member] of (memberFields ? await readMembers(pid) : []).entries())
    await describeAs(member, memberFields?.[at]);
  if (object.permissions.share) await changeObject(pid, { home: home ?? null, accessRequests });
  for (const holder of await queryClient.query({ ...holdersQuery(pid), staleTime: 0 }))
    if (holder.pid !== collection && holder.pid !== home && holder.permissions.edit)
      await api.DELETE(`${OBJECT}/members/{member}`, { params: { path: { pid: holder.pid, member: pid } } });
  if (collection) await api.POST(`${OBJECT}/members`, { ...about(collection), body: { members: [pid] } });
  return plan.submits ? review(pid, { action: 'submit', agreed }) : setState(pid, state, { agreed });
}

/** Takes an object that an earlier request made as it now is. The deposit stays open if it `goesOn`, or has files left. */
export async function accept(deposit: Deposit, object: DigitalObject, goesOn = false): Promise<void> {
  deposit.noteStored(object);
  await deposit.reconcile();
  if (goesOn || (deposit.values.kind === 'files' && deposit.files.all.length > 0))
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
        if (plan.submits) await submitDrafts(deposit, plan.request.agreed);
      }
      const { object, isEarlier } = await make(deposit, plan);
      const difference = isEarlier && (await differenceOf(object, plan));
      if (difference) {
        deposit.progress.set({ step: 'differing', object, plan, canApply: difference === 'choices' });
        return;
      }
      deposit.noteStored(plan.submits ? await submit(object, plan.request.agreed) : object);
      await deposit.files.remove(
        [...plan.items, ...(plan.captions ?? [])].map(({ id }) => id),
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
