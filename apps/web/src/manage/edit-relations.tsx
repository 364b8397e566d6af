import { changesTarget, isRightsRelation, predicateName, PREDICATES } from '@scrinium/model';
import { useQuery } from '@tanstack/react-query';
import { useRef, useState } from 'react';
import { about, api, type DigitalObject, everyItem, type Summary, unlessGone } from '../api/client';
import { modelsQuery, objectQuery, useChange } from '../api/queries';
import { isWebUrl } from '../forms/checks';
import { Field, type Option, Options } from '../forms/fields';
import { t } from '../language/messages';
import { titleOf } from '../language/texts';
import { isMembership, OtherEnd, otherEndOf, type Relation, relationName } from '../look/relations';
import { Action, Button } from '../parts/buttons';
import { Failure, Loaded, Success } from '../parts/notices';
import { Picker } from '../parts/picker';
import { useUnsaved } from '../parts/unsaved';

const ROUTE = '/api/v1/objects/{pid}/relations';

/** A relation that can be added, with the model that its target must have. */
interface Kind {
  predicate: string;
  target?: string;
}

const KINDS: Kind[] = [
  { predicate: PREDICATES.references },
  { predicate: PREDICATES.isAlternativeVersionOf },
  { predicate: PREDICATES.isAlternativeFormatOf },
  { predicate: PREDICATES.hasSuccessor },
  { predicate: PREDICATES.isBackSideOf },
  { predicate: PREDICATES.isThumbnailFor },
  { predicate: PREDICATES.hasTrack },
  { predicate: PREDICATES.hasRights, target: 'Rights' },
];

/** A relation to access rules takes the same right as any other change of access. */
function mayChange({ permissions, state }: Summary, { predicate }: Kind): boolean {
  if (!isRightsRelation({ predicate, object: '' })) return permissions.edit;
  return permissions.edit && (state === 'Active' ? permissions.publish : permissions.prepare);
}

/** The usual ones, and those that the object's model declares. */
function useKinds(object: DigitalObject): Kind[] {
  const rules = useQuery(modelsQuery).data?.find(({ id }) => id === object.model)?.relations ?? [];
  // Several rules for one predicate are alternatives, so no one model is asked for.
  const declared = [...Map.groupBy(rules, ({ predicate }) => predicate)].map(
    ([predicate, [first, second]]): Kind => ({ predicate, target: second ? undefined : first?.target }),
  );
  const usual = KINDS.filter(({ predicate }) => !declared.some((one) => one.predicate === predicate));
  return [...usual, ...declared].filter(
    (kind) => !isMembership({ name: predicateName(kind.predicate) }) && mayChange(object, kind),
  );
}

/** An object's relations, other than membership, which "Members" edits. */
export function EditRelations({ object }: { object: DigitalObject }) {
  const { pid } = object;
  const [done, setDone] = useState<string>();
  const heading = useRef<HTMLHeadingElement>(null);
  const query = useQuery({
    queryKey: ['relations', pid, 'all'],
    queryFn: async () =>
      (await everyItem((query) => api.GET(ROUTE, { params: { path: { pid }, query } }))).filter(
        (relation) => !isMembership(relation),
      ),
  });
  const noteRemoved = () => {
    heading.current?.focus();
    setDone(t('relations.removed'));
  };
  return (
    <>
      <section className="panel">
        <h2 ref={heading} tabIndex={-1}>
          {t('relations.title')}
        </h2>
        <Loaded query={query} warnsOfStale>
          {(relations) =>
            relations.length === 0 ? (
              <p className="muted">{t('relations.none')}</p>
            ) : (
              <ul className="lines" aria-label={t('relations.title')}>
                {relations.map((relation) => (
                  <RelationLine key={JSON.stringify(relation)} relation={relation} onRemoved={noteRemoved} />
                ))}
              </ul>
            )
          }
        </Loaded>
      </section>
      <AddRelation
        object={object}
        relations={query.data ?? []}
        onAdded={() => setDone(t('relations.added'))}
      />
      <Success isFloating>{done}</Success>
    </>
  );
}

/** A relation belongs to its subject, so one that comes in is removed by those who may edit the other object. */
function RelationLine({ relation, onRemoved }: { relation: Relation; onRemoved: () => void }) {
  const { subject, predicate, object, literal } = relation;
  const owner = useQuery(objectQuery(subject)).data;
  const name = `${relationName(relation)} ${otherEndOf(relation)}`;
  const action = t('action.remove');
  const remove = async () => {
    await api
      .DELETE(ROUTE, {
        params: { path: { pid: subject }, query: { predicate, object, literal: String(literal) } },
      })
      .catch(unlessGone);
    onRemoved();
  };
  return (
    <li>
      <span className="grow">
        <small>{relationName(relation)}</small>
        <OtherEnd relation={relation} />
      </span>
      {owner && mayChange(owner, relation) && (
        <Action
          className="small danger"
          aria-label={t('action.remove-named', { name })}
          ask={() => ({
            title: t('relations.remove-title', { name }),
            consequences: [
              isRightsRelation({ predicate, object })
                ? t('relations.remove-rules')
                : t('relations.remove-text'),
            ],
            action,
            isDanger: true,
          })}
          write={remove}
        >
          {action}
        </Action>
      )}
    </li>
  );
}

interface AddProps {
  object: DigitalObject;
  relations: Relation[];
  onAdded: () => void;
}

function AddRelation({ object: { pid }, object, relations, onAdded }: AddProps) {
  const kinds = useKinds(object);
  const [chosen, setChosen] = useState<string>();
  const kind = kinds.find(({ predicate }) => predicate === chosen) ?? kinds[0];
  if (!kind) return null;
  const { predicate, target } = kind;
  const editsTarget = changesTarget({ predicate, object: '' });
  const options = kinds.map(({ predicate }): Option => [
    predicate,
    relationName({ name: predicateName(predicate), direction: 'outbound' }),
  ]);
  const add = async (other: string) => {
    await api.POST(ROUTE, { ...about(pid), body: { predicate, object: other } });
    onAdded();
  };
  const obstacle = (other: Summary) => {
    if (other.pid === pid) return t('relations.itself');
    if (
      relations.some((one) => one.subject === pid && one.predicate === predicate && one.object === other.pid)
    )
      return t('relations.exists');
    return editsTarget && !other.permissions.edit && t('relations.needs-edit');
  };
  const ask = (other: Summary) =>
    isRightsRelation({ predicate, object: '' })
      ? {
          title: t('relations.rules-title', { label: titleOf(other).value }),
          consequences: [t('relations.rules-text')],
          action: t('picker.add'),
        }
      : undefined;
  return (
    <section className="panel">
      <h2>{t('relations.add')}</h2>
      <Field label={t('relations.kind')}>
        {(ids) => (
          <select {...ids} value={predicate} onChange={({ target }) => setChosen(target.value)}>
            <Options options={options} value={predicate} />
          </select>
        )}
      </Field>
      {!target && !editsTarget && <AddAddress add={add} />}
      <Picker
        label={t('relations.find')}
        filter={{ model: target }}
        none={t('relations.no-match')}
        obstacle={obstacle}
        ask={ask}
        onPick={(other) => add(other.pid)}
      />
    </section>
  );
}

function AddAddress({ add }: { add: (url: string) => Promise<void> }) {
  const [url, setUrl] = useState('');
  const [isFaulty, setFaulty] = useState(false);
  useUnsaved(url.trim() !== '');
  const change = useChange(async (sent: string) => {
    await add(sent.trim());
    setUrl((typed) => (typed === sent ? '' : typed));
  });
  return (
    <form
      noValidate
      onSubmit={(event) => {
        event.preventDefault();
        setFaulty(!isWebUrl(url));
        if (isWebUrl(url) && !change.isPending) change.mutate(url);
      }}
    >
      <div className="row">
        <Field
          label={t('relations.address')}
          fault={isFaulty && !isWebUrl(url) ? t('form.no-url') : undefined}
        >
          {(ids) => (
            <input
              {...ids}
              inputMode="url"
              placeholder="https://"
              value={url}
              onChange={({ target }) => setUrl(target.value)}
            />
          )}
        </Field>
        <Button type="submit" isBusy={change.isPending}>
          {t('relations.add-address')}
        </Button>
      </div>
      <Failure error={change.error} />
    </form>
  );
}
