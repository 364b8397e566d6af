import type { DescriptiveRecord } from '../record.js';
import type { XmlElement } from '../xml.js';
import { at, RecordBuilder, tagged, textOf } from './record-builder.js';

const ROLE_WORDS = new Map(
  Object.entries({
    author: 'aut',
    creator: 'aut',
    editor: 'edt',
    illustrator: 'ill',
    composer: 'cmp',
    cartographer: 'ctg',
    photographer: 'pht',
    publisher: 'pbl',
    supervisor: 'advisor',
  }),
);
const DATES = {
  dateIssued: 'issued',
  dateCreated: 'created',
  dateModified: 'modified',
  copyrightDate: 'dateCopyrighted',
  dateValid: 'valid',
  dateOther: 'date',
};

const ofType = (elements: XmlElement[], type: string | undefined) =>
  elements.filter(({ attributes }) => attributes.get('type') === type);

/** The IRI of a subject with one term is that term's. */
function termsIn(mods: XmlElement, name: string): XmlElement[] {
  return at(mods, 'subject').flatMap((subject) => {
    const iri = subject.children.length === 1 ? subject.attributes.get('valueURI') : undefined;
    return at(subject, name).map((term) =>
      iri ? { ...term, attributes: new Map([['valueURI', iri], ...term.attributes]) } : term,
    );
  });
}

/** The crosswalk from MODS. Of a `modsCollection`, only the first record is read. */
export function recordFromMods(root: XmlElement): DescriptiveRecord {
  const mods = at(root, 'mods')[0] ?? root;
  const record = new RecordBuilder();
  const infos = at(mods, 'titleInfo');
  // The title proper has no type.
  for (const info of new Set([...ofType(infos, undefined), ...infos])) {
    const text = [...at(info, 'nonSort'), ...at(info, 'title')]
      .map(textOf)
      .join(' ')
      .replace(/^(\S+') /, '$1');
    const parts = [...at(info, 'partNumber'), ...at(info, 'partName')].map(textOf);
    const type = info.attributes.get('type');
    record.title(
      tagged([{ ...info, text: [text, ...parts].filter(Boolean).join('. ') }])[0],
      at(info, 'subTitle'),
      type === undefined ? 'bf:Title' : type === 'translated' ? 'bf:ParallelTitle' : 'bf:VariantTitle',
    );
  }
  for (const name of at(mods, 'name')) addName(record, name);
  record.labelled('bf:note', 'bf:Summary', at(mods, 'abstract'));
  record.labelled('bf:note', 'bf:Note', at(mods, 'note'));
  record.labelled('bf:tableOfContents', 'bf:TableOfContents', at(mods, 'tableOfContents'));
  record.labelled('dcterms:subject', 'skos:Concept', [
    ...termsIn(mods, 'topic'),
    ...at(mods, 'subject/name/namePart'),
    ...at(mods, 'classification'),
  ]);
  record.labelled('dcterms:spatial', 'schema:Place', [
    ...termsIn(mods, 'geographic'),
    ...at(mods, 'subject/hierarchicalGeographic').flatMap(({ children }) => children),
  ]);
  record.strings('dcterms:temporal', at(mods, 'subject/temporal'));
  record.labelled('edm:hasType', 'skos:Concept', [...at(mods, 'typeOfResource'), ...at(mods, 'genre')]);
  for (const [name, term] of Object.entries(DATES))
    record.strings(`dcterms:${term}`, at(mods, `originInfo/${name}`));
  record.publishers(
    at(mods, 'originInfo/publisher'),
    at(mods, 'originInfo/place/placeTerm').filter(({ attributes }) => attributes.get('type') !== 'code'),
  );
  record.labelled('rdau:P60048', 'skos:Concept', at(mods, 'physicalDescription/form'));
  record.strings('dcterms:language', at(mods, 'language/languageTerm'));
  record.add('rdau:P60550', tagged(at(mods, 'physicalDescription/extent')));
  record.strings('ebucore:hasMimeType', at(mods, 'physicalDescription/internetMediaType'));
  record.add('bf:physicalLocation', tagged(at(mods, 'location/physicalLocation')));
  record.strings('bf:shelfMark', at(mods, 'location/shelfLocator'));
  record.series(
    at(
      ['series', 'host'].flatMap((type) => ofType(at(mods, 'relatedItem'), type)),
      'titleInfo/title',
    ),
  );
  for (const id of at(mods, 'identifier')) {
    if (id.attributes.get('invalid') !== 'yes') record.identifier(id.attributes.get('type'), id);
  }
  record.rights(
    at(mods, 'accessCondition').map((one) => ({ ...one, text: one.attributes.get('href') ?? one.text })),
  );
  return record.build();
}

function addName(record: RecordBuilder, name: XmlElement): void {
  const terms = at(name, 'role/roleTerm').map((term) => textOf(term).toLowerCase());
  const known = terms.flatMap((term) => ROLE_WORDS.get(term) ?? (/^[a-z]{3}$/.test(term) ? term : []));
  const parts = at(name, 'namePart');
  const type = name.attributes.get('type') === 'corporate' ? 'schema:Organization' : 'schema:Person';
  for (const role of known.length > 0 ? new Set(known) : [terms.length > 0 ? 'ctb' : 'aut']) {
    const named = {
      name: ofType(parts, undefined),
      givenName: ofType(parts, 'given'),
      familyName: ofType(parts, 'family'),
    };
    record.agent(role, type, named, [
      name.attributes.get('valueURI'),
      ...at(name, 'nameIdentifier').map(textOf),
    ]);
  }
}
