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

/** Throws at the first mistake. What was already in the record is let through. */
export function checkForm(form: RecordForm, before = formOf({})): void {
  for (const field of ['created', 'issued'] as const) {
    if (form[field] !== before[field] && !DATE.test(form[field].trim()))
      throw new Error(
        `“${form[field]}” is not a date. Write it as 1931, 1931-05 or 1931-05-17, or as a span such as 1930/1935.`,
      );
  }
  for (const { orcid, family, given } of form.people) {
    if (orcid.trim() && !isOrcid(bareOrcid(orcid)) && !before.people.some((old) => old.orcid === orcid))
      throw new Error(`“${orcid}” is not an ORCID. Check its 16 digits for a slip.`);
    if (orcid.trim() && !(family + given).trim())
      throw new Error(`Give the name that goes with the ORCID ${orcid}.`);
  }
}
