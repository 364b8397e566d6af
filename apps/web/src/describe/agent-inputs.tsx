import { type FieldValue, hasRoles, nameOf } from '@scrinium/model';
import { Field } from '../forms/fields';
import { t } from '../language/messages';
import { hasOneName } from './faults';
import type { PartsProps } from './part-inputs';
import { CodeInput, SuggestingInput } from './suggesting';

const NAME_LABELS = { given: t('field.given'), family: t('field.family'), name: t('field.name') };

/** An organisation has one name, so both that were typed go into it, and come out of it as a family name. */
function withType(value: FieldValue, isOrganization: boolean): FieldValue {
  const name = nameOf({ ...value, given: value.given || undefined, family: value.family || undefined });
  const nameless = { ...value, name: undefined, given: undefined, family: undefined };
  return isOrganization
    ? { ...nameless, type: 'organization', name }
    : { ...nameless, type: 'person', family: name };
}

/** The name and the role of a person or an organisation. */
export function AgentInputs({
  field,
  model,
  value,
  faults,
  onChange,
  onChoose,
}: PartsProps & { onChoose: (value: FieldValue) => void }) {
  const { given = '', family = '', name, role = '', type } = value;
  const names = hasOneName(value)
    ? (['name'] as const)
    : (['given', 'family', ...(name === undefined ? [] : (['name'] as const))] as const);
  const roleLabel = t('field.role');
  return (
    <>
      <div className="row">
        {names.map((part) => (
          <Field key={part} label={NAME_LABELS[part]} fault={faults[part]}>
            {(ids) => (
              <SuggestingInput
                {...ids}
                {...{ field, model }}
                label={NAME_LABELS[part]}
                value={value[part] ?? ''}
                query={part === 'name' ? name : `${given} ${family}`}
                onType={(text) => onChange({ ...value, [part]: text })}
                onChoose={(chosen) => onChoose({ ...chosen, role: value.role })}
              />
            )}
          </Field>
        ))}
        {hasRoles(field) && (
          <Field label={roleLabel} fault={faults.role}>
            {(ids) => (
              <CodeInput
                {...ids}
                label={roleLabel}
                vocabulary={field.vocabulary ?? 'roles'}
                code={role}
                onChange={(code) => onChange({ ...value, role: code })}
              />
            )}
          </Field>
        )}
      </div>
      <label className="check">
        <input
          type="checkbox"
          checked={type === 'organization'}
          onChange={({ target }) => onChange(withType(value, target.checked))}
        />{' '}
        {t('field.organisation')}
      </label>
    </>
  );
}
