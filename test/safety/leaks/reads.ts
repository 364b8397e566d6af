import { DISSEMINATORS, OAIS_PARTS } from '@scrinium/model';
import { LEVELS } from './holdings.js';

const DATASTREAMS = [
  'OCTETS',
  'FULLTEXT',
  'NOTES',
  'DRAFT',
  'FAR',
  'LINK',
  'ANNOTATIONS',
  'RIGHTS',
  'JSON-LD-PRIVATE',
  'JSON-LD',
  'DC',
  'RELS-EXT',
  'COLLECTIONORDER',
  'IIIF-MANIFEST',
];

const OLD_ADDRESS = /\/(islandora\/object|handle|bitstream|html)\/\*rest$/;

/** The values for each parameter of a path. The first pattern that fits is taken. */
function parameters({ pid }, held) {
  const scripted = held.scripted ?? [];
  return [
    [/:pid$|iiif.*:id$/, [pid]],
    [/datastreams?\/:id$/, [...DATASTREAMS, ...scripted]],
    [/captions\/:id$/, ['CAPTIONS']],
    [/disseminators\/:name$|:second$/, DISSEMINATORS],
    [/get\/:pid\/:first$/, ['OCTETS', 'NOTES', 'RIGHTS', 'scrinium:disseminators', ...scripted]],
    [/:first$|:service$/, ['scrinium:disseminators']],
    [/:time$/, [held.picture.created, '2999-01-01T00:00:00Z']],
    ...[
      'uploads',
      'deposits',
      'batches',
      'jobs',
      'tokens',
      'webhooks',
      'group',
      'links',
      'access-requests',
    ].map((name) => [new RegExp(`/${name}/:id$`), [held[name]]]),
    [/models\/:id$|:model$/, ['Collection']],
    [/facets\/:name$/, ['person', 'subject', 'collection']],
    [/(vocabularies|authorities)\/:id$/, ['own']],
    [/fields\/:id$/, ['keyword', 'agent']],
    [/groups\/:name$/, ['staff']],
    [/assets\/:name$/, ['none.js']],
    [/pages\/:name$/, ['imprint']],
    [/:language$/, ['de']],
    [/iiif\/:version$/, [2, 3]],
    [/:version$|:page$|:edition$/, [1]],
    [/v1\/.*metadata\/:format$/, ['dc', 'mods', 'datacite', 'edm', 'mets', 'bibtex', 'ris', 'csl']],
    [/:aggregator$/, ['openaire']],
    [/:format$/, ['dc', 'mods', 'datacite']],
    [/:part$/, OAIS_PARTS],
    [/:statement$/, [held.statement]],
    [/:member$/, [held.sound.pid]],
    [/:place$|:rotation$/, [0]],
    [/:username$/, ['ada']],
    [/:operation$/, ['r', 'w']],
    [/:region$/, ['full', '0,0,512,20']],
    [/:size$/, ['max']],
    [/:file$/, ['default.jpg']],
    [/:section$/, ['files']],
    [
      /islandora\/object\/\*rest$/,
      ['', '/datastream/OCTETS/view'].map((rest) => `isl:${held.situation}${rest}`),
    ],
    [/\/handle\/\*rest$/, [`1/${held.situation}`]],
    [/\/bitstream\/\*rest$/, [`1/${held.situation}/1/old.bin`, `handle/1/${held.situation}/old.bin`]],
    [/\/html\/\*rest$/, [`1/${held.situation}/old.bin`]],
    [/\*rest$/, [`anything/${pid}`]],
  ];
}

/** Every way to fill in a route. One with a parameter that is not known here fails the test. */
export function pathsOf(route, object, held) {
  let paths = [''];
  for (const { 0: segment, index } of route.matchAll(/\/[^/]*/g)) {
    const start = route.slice(0, index + segment.length);
    const values = /^\/[:*]/.test(segment)
      ? parameters(object, held).find(([pattern]) => pattern.test(start))?.[1]
      : [segment.slice(1)];
    if (!values) throw new Error(`Give ${start} a value in reads.ts.`);
    paths = paths.flatMap((path) => values.map((value) => `${path}/${value}`));
  }
  return paths;
}

/** The picture for every route, and the others where they are shown differently. */
export function objectsFor(route, { picture, sound, list, files }) {
  const shown = files[route.replace('/api/v1/objects/:pid/', '')];
  if (shown) return [shown];
  if (OLD_ADDRESS.test(route)) return [route.startsWith('/islandora') ? files.islandora : files.dspace];
  if (/\/(captions|recordings)\b/.test(route)) return [sound];
  if (/members|collection|statistics|descendants|deposit-rules|editions|\/(tree|zip)$/.test(route))
    return [list, picture];
  if (/disseminators|manifest|thumbnail|\/(bag|info|detail|embed)\b/.test(route))
    return [picture, sound, list];
  return [picture];
}

/** A search that finds the object tells that the word is there, even without a snippet. */
const searches = (situation, queryFor) =>
  LEVELS.map((level) => ({ query: queryFor(`${level}${situation}*`), reveals: level }));

/** An object's counts tell that it is there, even without its title. */
const counts = (query) => ({ query, reveals: 'counts' });

/** The queries to try beside none. Prefixes are searched for, as some answers repeat their query. */
function queriesOf(route, { pid, created }, { situation }) {
  const oai = (verb) => ['oai_dc', 'edm', 'mets'].map((prefix) => `verb=${verb}&metadataPrefix=${prefix}`);
  const selections = [
    'state=Deleted',
    'state=Inactive',
    'owner=ada',
    'access=private',
    'held=true',
    `collection=${pid}`,
  ];
  const table = [
    [
      /^\/api\/v1\/objects$/,
      [
        ...searches(situation, (q) => `q=${q}`),
        'state=Deleted',
        'state=Inactive',
        'owner=ada',
        `collection=${pid}`,
        `notIn=${pid}`,
        'owner=ada&enclosed=false',
        'notModel=Collection',
        'access=private',
        'shared=true',
        'held=true',
        'review=submitted',
        ...searches(situation, (q) => `syntax=full&q=title:${q} OR ${q}`),
        'facets=*&histogram=true&depth=all',
        `collection=${pid}&depth=all&facets=*`,
        `facet=collection:${pid}`,
      ],
    ],
    [/^\/feed$/, [...searches(situation, (q) => `q=${q}`), ...selections]],
    [
      /v1\/citations$/,
      [
        ...searches(situation, (q) => `format=ris&q=${q}`),
        ...[...selections, `pids=${pid}`].map((one) => `format=csl&${one}`),
        'format=bibtex',
      ],
    ],
    [/(:pid|:id)\/search/, searches(situation, (q) => `q=${q}`)],
    [/v1\/facets\//, [...searches(situation, (q) => `q=${q}`), 'depth=all', `collection=${pid}`]],
    [
      /^\/api\/search\//,
      [
        ...searches(situation, (q) => `q=${q}&extracted_text=include&defType=edismax`),
        'q=*:*&rows=100&facet=true&facet.field=dc_title',
        `q=pid:"${pid}"`,
      ],
    ],
    [
      /^\/fedora\/(objects|search)$/,
      [
        ...searches(situation, (q) => `terms=${q}&pid=true&title=true&resultFormat=xml`),
        'query=state=D&title=true&pid=true',
        'query=state=I&label=true&pid=true',
      ],
    ],
    [
      /oai$/,
      ['verb=ListSets', ...oai('ListRecords'), ...oai(`GetRecord&identifier=oai:scrinium.localhost:${pid}`)],
    ],
    [/sparql/, ['query=SELECT * { ?s ?p ?o }', `query=DESCRIBE <info:fedora/${pid}>`]],
    [
      /imageserver/,
      ['info.json', 'full/full/0/default.jpg'].flatMap((rest) => [
        `IIIF=${pid}.tif/${rest}`,
        `IIIF=${pid}_OCTETS.tif/${rest}`,
      ]),
    ],
    [/^\/api\/v1\/.*datastreams/, ['version=1']],
    [/^\/fedora\/objects\/.*datastreams/, [`asOfDateTime=${created}&format=xml`, 'profiles=true&format=xml']],
    [/\/export$/, ['context=archive', 'context=migrate']],
    [/\/bag$/, ['format=tar', 'package=archival&format=tar']],
    [/oais/, ['format=premis']],
    [/events|sheets|v1\/access-requests/, [`pid=${pid}`]],
    [/suggestions/, ['q=marker', 'q=marker&source=authority']],
    [/principals/, ['kind=group', 'kind=group&q=private', 'q=private']],
    [
      /v1\/statistics$/,
      [
        'top=100',
        'format=csv&table=objects',
        ...[`pid=${pid}`, `pid=${pid}&format=csv`, `collection=${pid}&top=100`].map(counts),
        counts(`collection=${pid}&format=csv&table=objects`),
      ],
    ],
    [/^\/api\/stats\//, [counts('siteid=1')]],
    [/object\/:pid\/info$/, [counts('mode=full')]],
    [OLD_ADDRESS, [{ query: 'sequence=1', reveals: 'address' }]],
    [/sitemap/, ['page=1']],
    [/object\/:pid\/metadata/, ['mode=full', 'mode=resolved']],
  ];
  const found = table.find(([pattern]) => pattern.test(route))?.[1] ?? [];
  return ['', ...found].map((one) => (typeof one === 'string' ? { query: one } : one));
}

export const readsOf = (route, held) =>
  objectsFor(route, held).flatMap((object) =>
    pathsOf(route, object, held).flatMap((path) =>
      queriesOf(route, object, held).map(({ query, reveals }) => ({
        url: `${path}?${query}`,
        reveals,
        object,
      })),
    ),
  );
