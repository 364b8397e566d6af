import { type Fault, faultIf } from '../forms/form';
import { t } from '../language/messages';
import { bareOrcid, formOf, type RecordForm } from './record-form';

const DAY = String.raw`[\dX]{4}(-(0[1-9]|1[0-2])(-(0[1-9]|[12]\d|3[01]))?)?[~?]?`;
const DATE = new RegExp(`^(${DAY}(/${DAY})?)?$`);

/** By its check digit, ISO 7064 MOD 11-2. */
function isOrcid(text: string): boolean {
  if (!/^(\d{4}-){3}\d{3}[\dX]$/.test(text)) return false;
  const digits = text.replaceAll('-', '').split('');
  const sum = digits.slice(0, -1).reduce((total, digit) => (total + Number(digit)) * 2, 0);
  return '0123456789X'.charAt((12 - (sum % 11)) % 11) === digits.at(-1);
}

/** At the first title's field or, where every row was removed, at the rows. */
export const titleFaults = (isMissing: boolean, { titles }: RecordForm): Fault[] =>
  faultIf(isMissing, titles.length > 0 ? 'titles.0.value' : 'titles.root', t('deposit.needs-title'));

/** What was already in the record is let through. */
export function recordFaults(form: RecordForm, before = formOf({})): Fault[] {
  const dates = (['created', 'issued'] as const).flatMap((name) =>
    faultIf(
      form[name] !== before[name] && !DATE.test(form[name].trim()),
      name,
      t('record.no-date', { text: form[name] }),
    ),
  );
  const people = form.people.flatMap(({ orcid, family, given, isOrganization }, at) => {
    const isKnown = before.people.some((old) => old.orcid === orcid && old.isOrganization === isOrganization);
    if (!orcid.trim() || isKnown) return [];
    const name = `people.${at}`;
    return [
      ...faultIf(isOrganization, `${name}.orcid`, t('record.organisation-orcid')),
      ...faultIf(!isOrcid(bareOrcid(orcid)), `${name}.orcid`, t('record.no-orcid', { text: orcid })),
      ...faultIf(!(family + given).trim(), `${name}.family`, t('record.orcid-name')),
    ];
  });
  const hasTitle = ({ titles }: RecordForm) => titles.some(({ value }) => value.trim());
  return [...titleFaults(hasTitle(before) && !hasTitle(form), form), ...people, ...dates];
}
