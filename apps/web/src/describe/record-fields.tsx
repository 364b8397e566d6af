import { Check, Input, Rows, Select, TextArea } from '../parts/fields';
import { BLANK_PERSON, BLANK_TEXT, type RecordForm } from './record-form';
import { LANGUAGES, LICENCES, ROLES } from './vocabularies';

interface Props {
  form: RecordForm;
  onChange: (values: Partial<RecordForm>) => void;
  hasTitles?: boolean;
  /** Stands in while no title is typed. */
  titleHint?: string;
  isPhysical?: boolean;
}

export function RecordFields({ form, onChange, hasTitles = true, titleHint, isPhysical }: Props) {
  return (
    <>
      {hasTitles && (
        <Rows noun="title" rows={form.titles} blank={BLANK_TEXT} onChange={(titles) => onChange({ titles })}>
          {(row, change) => (
            <>
              <Input
                label="Title"
                placeholder={titleHint}
                value={row.value}
                onChange={(value) => change({ value })}
              />
              <Select
                label="Its language"
                options={LANGUAGES}
                value={row.language}
                onChange={(language) => change({ language })}
              />
            </>
          )}
        </Rows>
      )}
      <Rows noun="person" rows={form.people} blank={BLANK_PERSON} onChange={(people) => onChange({ people })}>
        {(row, change) => (
          <div className="person">
            <div className="row">
              {!row.isOrganization && (
                <Input label="Given name" value={row.given} onChange={(given) => change({ given })} />
              )}
              <Input
                label={row.isOrganization ? 'Name' : 'Family name'}
                value={row.family}
                onChange={(family) => change({ family })}
              />
              <Select label="Role" options={ROLES} value={row.role} onChange={(role) => change({ role })} />
            </div>
            <div className="row">
              {!row.isOrganization && (
                <Input
                  label="ORCID"
                  placeholder="0000-0000-0000-0000"
                  value={row.orcid}
                  onChange={(orcid) => change({ orcid })}
                />
              )}
              <Check
                label="An organisation"
                checked={row.isOrganization}
                onChange={(isOrganization) => change({ isOrganization })}
              />
            </div>
          </div>
        )}
      </Rows>
      <Rows noun="description" rows={form.notes} blank={BLANK_TEXT} onChange={(notes) => onChange({ notes })}>
        {(row, change) => (
          <>
            <TextArea label="Description" value={row.value} onChange={(value) => change({ value })} />
            <Select
              label="Its language"
              options={LANGUAGES}
              value={row.language}
              onChange={(language) => change({ language })}
            />
          </>
        )}
      </Rows>
      <Input
        label="Keywords"
        hint="Separated by semicolons."
        value={form.keywords}
        onChange={(keywords) => onChange({ keywords })}
      />
      <div className="row">
        <Input
          label="Date made"
          hint="1931, 1931-05-17, about 1931~, or 1930/1935."
          value={form.created}
          onChange={(created) => onChange({ created })}
        />
        <Input
          label="Date published"
          hint="Written the same way."
          value={form.issued}
          onChange={(issued) => onChange({ issued })}
        />
      </div>
      <div className="row">
        <Select
          label="Language of the work"
          options={LANGUAGES}
          value={form.language}
          onChange={(language) => onChange({ language })}
        />
        <Select
          label="Licence"
          options={LICENCES}
          value={form.licence}
          onChange={(licence) => onChange({ licence })}
        />
      </div>
      {isPhysical && (
        <div className="row">
          <Input
            label="Carrier"
            hint="Such as glass plate or film reel."
            value={form.carrier}
            onChange={(carrier) => onChange({ carrier })}
          />
          <Input
            label="Where it is kept"
            hint="This is public too."
            value={form.location}
            onChange={(location) => onChange({ location })}
          />
        </div>
      )}
    </>
  );
}
