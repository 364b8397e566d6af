// What the solution packs' content models and datastreams are here.
import { mediaKindOf, nthId } from '@scrinium/model';
import type { SourceDatastream } from '../source/source.js';

const packs = (model: string | undefined, ...names: string[]) =>
  names.map((name) => [name.includes(':') ? name : `islandora:${name}`, model] as const);

const SCHOLAR_MODELS = ['ir:citationCModel', 'ir:thesisCModel'];

/** Of several that an object has, the first counts. Without a model here, its file decides. */
export const MODELS = new Map([
  ...packs('Book', 'bookCModel', 'newspaperIssueCModel', 'manuscriptCModel'),
  ...packs('Collection', 'collectionCModel', 'newspaperCModel', 'rootSerialCModel', 'intermediateCModel'),
  ...packs('Container', 'compoundCModel'),
  ...packs('Page', 'pageCModel', 'newspaperPageCModel', 'manuscriptPageCModel'),
  ...packs('Picture', 'sp_basic_image', 'sp_large_image_cmodel'),
  ...packs('PDFDocument', 'sp_pdf'),
  ...packs('Audio', 'sp-audioCModel'),
  ...packs('Video', 'sp_videoCModel'),
  ...packs('Website', 'sp_web_archive'),
  ...packs(undefined, ...SCHOLAR_MODELS, 'oralhistoriesCModel', 'intermediateSerialCModelStub'),
  ...packs(undefined, 'sp_document', 'sp_disk_image', 'binaryObjectCModel'),
  ...packs(undefined, 'entityCModel', 'personCModel', 'organizationCModel', 'placeCModel', 'eventCModel'),
]);

/** What Islandora derives from OBJ, best first. Many sites keep only these in Fedora. */
const DERIVED = ['JP2', 'JPG', 'MEDIUM_SIZE', 'MP4', 'MKV', 'OGG', 'PROXY_MP3', 'PDF'];

type Datastream = Pick<SourceDatastream<unknown>, 'id' | 'state' | 'mimeType' | 'url'>;

/** By an id here: the datastream that takes its part. OCR and HOCR need none, as they are text under their own ids. */
export function aliasesOf(
  all: Datastream[],
  models: string[],
  model: string | undefined,
): Record<string, string> {
  const datastreams = all.filter(({ state }) => state !== 'Deleted');
  const among = (ids: string[]) => ids.flatMap((id) => datastreams.filter((one) => one.id === id));
  const isShown = ({ state, url }: Datastream) => state === 'Active' && url === undefined;

  const isPaper = model === 'Book' || models.some((one) => SCHOLAR_MODELS.includes(one));
  const [main, ...others] =
    model === 'Collection' ? [] : among(isPaper ? ['PDF', 'OBJ'] : ['OBJ', ...DERIVED]);
  const kind = mediaKindOf(main?.mimeType ?? '');
  const standIn = others.find((one) => isShown(one) && mediaKindOf(one.mimeType) === kind);
  const shown = main && isShown(main) ? main : standIn;
  // A thumbnail made here is sharper than Islandora's, which has 200 pixels.
  const hasPicture = shown ? ['picture', 'pdf', 'video'].includes(kind ?? '') : model === 'Book';
  const aliases: [string, Datastream | undefined][] = [
    ['OCTETS', main],
    ['WEBVERSION', shown === main ? undefined : shown],
    ['FULLTEXT', among(['FULL_TEXT'])[0]],
    ['THUMBNAIL', hasPicture && model !== 'Container' ? undefined : among(['TN'])[0]],
    ...captionsAmong(datastreams).map((one, at): [string, Datastream] => [nthId('CAPTIONS', at + 1), one]),
  ];
  return Object.fromEntries(aliases.flatMap(([id, from]) => (from ? [[id, from.id]] : [])));
}

/** An oral history's MEDIATRACK is WebVTT, made from a TRANSCRIPT that is not. A further language has a suffix. */
function captionsAmong(datastreams: Datastream[]): Datastream[] {
  const tracks = datastreams.filter(({ id }) => /^MEDIATRACK(_|$)/.test(id));
  const transcripts = datastreams.filter(
    ({ id, mimeType }) =>
      /^TRANSCRIPT(_|$)/.test(id) &&
      mimeType.startsWith('text/vtt') &&
      !tracks.some((track) => track.id === id.replace('TRANSCRIPT', 'MEDIATRACK')),
  );
  const suffixOf = ({ id }: Datastream) => id.replace(/^[A-Z]+/, '');
  return [...tracks, ...transcripts].sort((a, b) => suffixOf(a).localeCompare(suffixOf(b), 'en'));
}
