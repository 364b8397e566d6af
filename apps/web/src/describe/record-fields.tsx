import { useFormContext, useWatch } from 'react-hook-form';
import { Check, Input, Rows, Select, TextArea } from '../forms/fields';
import { t } from '../language/messages';
import { BLANK_PERSON, BLANK_TEXT, type PersonRow } from './record-form';
import { LANGUAGES, LICENCES, ROLES } from './vocabularies';

interface Props {
  /** Under which the `RecordForm` is in its form. With `''`, it is the form. */
  prefix: string;
  /** Stands in while no title is typed. */
  titlePlaceholder?: string;
  titleHint?: string;
  isPhysical?: boolean;
}

export function RecordFields({ prefix, titlePlaceholder, titleHint, isPhysical }: Props) {
  const itsLanguage = (row: string) => (
    <Select name={`${row}.language`} label={t('record.its-language')} options={LANGUAGES} />
  );
  return (
    <>
      <Rows name={`${prefix}titles`} blank={BLANK_TEXT} noun={t('field.title')} add={t('record.add-title')}>
        {(row, at) => (
          <>
            <Input
              name={`${row}.value`}
              label={t('field.title')}
              {...(at === 0 && { placeholder: titlePlaceholder, hint: titleHint })}
            />
            {itsLanguage(row)}
          </>
        )}
      </Rows>
      <Rows
        name={`${prefix}people`}
        blank={BLANK_PERSON}
        noun={t('principal-kind.user')}
        add={t('record.add-person')}
      >
        {(row) => <Person name={row} />}
      </Rows>
      <Rows
        name={`${prefix}notes`}
        blank={BLANK_TEXT}
        noun={t('field.description')}
        add={t('record.add-description')}
      >
        {(row) => (
          <>
            <TextArea name={`${row}.value`} label={t('field.description')} />
            {itsLanguage(row)}
          </>
        )}
      </Rows>
      <Input name={`${prefix}keywords`} label={t('field.keywords')} hint={t('field.semicolons')} />
      <div className="row">
        <Input name={`${prefix}created`} label={t('field.created')} hint={t('field.created-hint')} />
        <Input name={`${prefix}issued`} label={t('field.issued')} hint={t('field.issued-hint')} />
      </div>
      <div className="row">
        <Select name={`${prefix}language`} label={t('field.work-language')} options={LANGUAGES} />
        <Select name={`${prefix}licence`} label={t('field.licence')} options={LICENCES} />
      </div>
      {isPhysical && (
        <div className="row">
          <Input name={`${prefix}carrier`} label={t('field.carrier')} hint={t('field.carrier-hint')} />
          <Input name={`${prefix}location`} label={t('field.location')} hint={t('field.location-hint')} />
        </div>
      )}
    </>
  );
}

function Person({ name }: { name: string }) {
  const { setValue } = useFormContext();
  const {
    given = '',
    family = '',
    orcid,
    isOrganization,
  } = useWatch<Partial<Record<string, Partial<PersonRow>>>, string>({ name }) ?? {};
  // An organisation has one name, so both that were typed go into it.
  const joinNames = () => {
    setValue(`${name}.family`, `${given} ${family}`.trim());
    setValue(`${name}.given`, '');
  };
  return (
    <div className="person">
      <div className="row">
        {!isOrganization && <Input name={`${name}.given`} label={t('field.given')} />}
        <Input name={`${name}.family`} label={isOrganization ? t('field.name') : t('field.family')} />
        <Select name={`${name}.role`} label={t('field.role')} options={ROLES} />
      </div>
      <div className="row">
        {(!isOrganization || Boolean(orcid)) && (
          <Input name={`${name}.orcid`} label={t('field.orcid')} placeholder="0000-0000-0000-0000" />
        )}
        <Check name={`${name}.isOrganization`} label={t('field.organisation')} onChecked={joinNames} />
      </div>
    </div>
  );
}
