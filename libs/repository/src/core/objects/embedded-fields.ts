// What a file says about itself, as the values of fields.
import type { EmbeddedTags, Media, TaggedText } from '@scrinium/media';
import { changeRecord, languageTag, RECORD_IDS, valuesOf } from '@scrinium/metadata';
import {
  codeOf,
  type Field,
  type FieldValue,
  type FieldValues,
  type GivenValues,
  labelFrom,
  licenceUrlOf,
  mediaKindOf,
  recordLanguageOf,
  ScriniumError,
} from '@scrinium/model';
import type { StagedFile } from '../../platform/staging.js';
import { agentNamed, withPartsOf } from '../vocabularies/complete.js';
import type { CheckedDatastream } from '../writes/known-datastreams.js';
import { EMPTY_RECORD, parseRecord, recordJson } from '../writes/records.js';

export interface Embedded {
  fields: FieldValues;
  /** Whether the file tells where it was made. The position itself is never given out. */
  gps: boolean;
}

const ROLE_OF_CREATOR = { picture: 'pht', audio: 'prf', video: 'cre', pdf: 'aut', text: 'aut' };

/** One text in several languages is one value. */
function translated(texts: TaggedText[]): FieldValue[] {
  const [first, ...translations] = texts.map(({ text, language }) => {
    const tag = languageTag(language);
    return { text, ...(tag && { language: recordLanguageOf(tag) }) };
  });
  return first ? [{ ...first, ...(translations[0] && { translations }) }] : [];
}

export function embeddedOf(tags: EmbeddedTags, mimeType: string): Embedded {
  const inRole = (role: string) => (name: string) => ({ role, ...agentNamed(name) });
  const all: FieldValues = {
    title: translated(tags.title.map((one) => ({ ...one, text: labelFrom(one.text.replace(/\s+/g, ' ')) }))),
    description: translated(tags.caption),
    agent: [
      ...tags.creators.map(inRole(ROLE_OF_CREATOR[mediaKindOf(mimeType) ?? 'text'])),
      ...tags.composers.map(inRole('cmp')),
    ],
    created: tags.date ? [{ text: tags.date }] : [],
    keyword: tags.keywords.map((text) => ({ text })),
    licence: [...tags.licences, ...tags.rights.map(({ text }) => text)]
      .flatMap((text) => licenceUrlOf(text) ?? [])
      .slice(0, 1)
      .map((text) => ({ text })),
    'rights-note': translated(tags.rights),
  };
  return { fields: Object.fromEntries(Object.entries(all).filter(([, values]) => values[0])), gps: tags.gps };
}

interface Deposited {
  files: { id: string; staged: StagedFile; filename: string | undefined }[];
  title?: string | undefined;
  fields?: GivenValues | undefined;
}

/**
 * What a deposit's file says for the fields that the deposit gives in no way; an empty list counts as given. Nobody
 * typed these values, so one that its field would refuse is left out, and a file that fails says nothing.
 */
export async function fillingOf(
  { files, title, fields: given = {} }: Deposited,
  datastreams: CheckedDatastream[],
  fields: Field[],
  media: Media,
): Promise<FieldValues> {
  const octets = files.find(({ id }) => id === 'OCTETS');
  if (!octets) return {};
  const { file, size, type } = octets.staged;
  const tags = await media.embedded({ file, mimeType: type.mimeType }, size).catch((error: unknown) => {
    if (codeOf(error) !== 'undecodable') throw error;
  });
  const found: FieldValues = {
    ...(octets.filename && { title: [{ text: labelFrom(octets.filename) }] }),
    ...(tags && embeddedOf(tags, type.mimeType).fields),
  };
  const [stored] = RECORD_IDS.flatMap((id) => datastreams.filter(({ datastream }) => datastream.id === id));
  const source = stored?.datastream.content?.source;
  const record =
    stored && Buffer.isBuffer(source) ? parseRecord(recordJson(stored.datastream.id, source)) : {};
  const filling: FieldValues = {};
  for (const field of fields) {
    const values = found[field.id]?.map((value) => withPartsOf(field, value));
    if (!values || Object.hasOwn(given, field.id) || (field.id === 'title' && title)) continue;
    const accepted: FieldValue[] = [];
    for (const value of valuesOf(record, field)[0] ? [] : values)
      if (await isAccepted(field, value)) accepted.push(value);
    if (accepted[0]) filling[field.id] = field.repeat ? accepted : accepted.slice(0, 1);
  }
  return filling;
}

async function isAccepted(field: Field, value: FieldValue): Promise<boolean> {
  try {
    await changeRecord(EMPTY_RECORD, [field], [{ op: 'add', field: field.id, value }]);
    return true;
  } catch (error) {
    if (error instanceof ScriniumError) return false;
    throw error;
  }
}
