import { digestOf } from '@scrinium/ocfl';
import type { CoreLayer } from '../core/wire.js';
import type { PlatformLayer } from '../platform/wire.js';
import { VERSION } from '../platform/package-root.js';
import { BookMets } from './book-mets.js';
import { Captions } from './captions.js';
import { SourceChoice } from './choice.js';
import { Contents } from './contents.js';
import { DatastreamReads } from './datastream-reads.js';
import { Derivatives } from './derivatives.js';
import { Disseminators } from './disseminators.js';
import { EmbeddedMetadata } from './embedded-metadata.js';
import { FedoraDatastreams } from './fedora-datastreams.js';
import { FileViews } from './file-views.js';
import { GeneratedDatastreams } from './generated-datastreams.js';
import { IndexRepresentation } from './index-representation.js';
import { Manifests } from './manifests.js';
import { wireOcr } from './ocr/wire.js';
import { Outcomes } from './outcomes.js';
import { PageTexts } from './page-texts.js';
import { Pages } from './pages.js';
import { Paging } from './paging.js';
import { Pictures } from './pictures.js';
import { Playlists } from './playlists.js';
import { Preparer } from './preparer.js';
import { Pyramids } from './pyramids.js';
import { Recordings } from './recordings.js';
import { Scenes } from './scenes.js';
import { SearchablePdfs } from './searchable-pdfs.js';
import { TextIndexer } from './text-indexer.js';
import { TextParts } from './text-parts.js';
import { Texts } from './texts.js';
import { Thumbnails } from './thumbnails.js';

export type DeriveLayer = ReturnType<typeof wireDerive>;

export function wireDerive(platform: PlatformLayer, core: CoreLayer) {
  const { settings, catalog, cache, media, links, tasks, log } = platform;
  const { models, access, annotations, descriptions, editor, history, purges } = core.useCases;
  const { loader } = core.archive;
  const { images } = settings;
  const derivatives = new Derivatives(cache, media, loader.root.storage);
  const pyramids = new Pyramids(derivatives, images);
  const choice = new SourceChoice(derivatives, pyramids);
  const pictures = new Pictures(access, models, choice, derivatives, pyramids, images);
  const fileViews = new FileViews(derivatives);
  const captions = new Captions(derivatives);
  const thumbnails = new Thumbnails(access, models, catalog, choice, derivatives, pictures, fileViews);
  const recordings = new Recordings(derivatives, tasks);
  const textParts = new TextParts(derivatives);
  const texts = new Texts(choice, derivatives, textParts);
  const paging = new Paging(catalog, models, derivatives);
  const pageTexts = new PageTexts(textParts, paging);
  const contents = new Contents({ access, editor, loader, derivatives, paging });
  const pdfs = new SearchablePdfs({
    access,
    choice,
    contents,
    derivatives,
    pageTexts,
    paging,
    maxSide: images.maxSide,
  });
  const index = new IndexRepresentation(descriptions, catalog);
  const scenes = new Scenes({
    access,
    models,
    catalog,
    choice,
    derivatives,
    annotations,
    captions,
    texts,
    links,
    maxSide: images.maxSide,
  });
  const manifests = new Manifests({
    access,
    models,
    catalog,
    loader,
    scenes,
    paging,
    contents,
    texts,
    pageTexts,
    annotations,
    links,
  });
  const generated = new GeneratedDatastreams(models, descriptions, core.structure, manifests);
  const datastreamReads = new DatastreamReads(access, history, loader, generated);

  const toolchain = digestOf(JSON.stringify([VERSION, settings.decoding, media.programs]), 'sha1');
  const outcomes = new Outcomes(derivatives, toolchain);
  const preparer = new Preparer(
    catalog,
    derivatives,
    outcomes,
    { pictures, recordings, parts: textParts },
    purges,
    tasks,
  );
  const textIndexer = new TextIndexer(catalog, loader, textParts, paging, purges, log);
  tasks.handle('text', { lane: 'quick', run: (pid, signal) => textIndexer.index(pid, signal) });
  // One object at a time, so that requests keep the other decoders.
  tasks.handle('derivatives', { lane: 'quick', atOnce: 1, run: (pid) => preparer.prepare(pid, false) });
  tasks.handle('recordings', { lane: 'slow', atOnce: 1, run: (pid) => preparer.prepare(pid, true) });
  return {
    pictures,
    thumbnails,
    scenes,
    fileViews,
    captions,
    playlists: new Playlists(access, models, catalog, captions),
    manifests,
    generated,
    datastreamReads,
    preparer,
    textIndexer,
    textParts,
    texts,
    paging,
    pageTexts,
    contents,
    bookMets: new BookMets({ access, catalog, models, descriptions, paging, contents, links }),
    pages: new Pages({ access, models, paging, contents, texts, pageTexts }),
    ocr: wireOcr(platform, core, { choice, derivatives, textParts }),
    embeddedMetadata: new EmbeddedMetadata(access, derivatives),
    disseminators: new Disseminators(models, choice, pictures, thumbnails, recordings, texts, index, pdfs),
    fedoraDatastreams: new FedoraDatastreams(history, datastreamReads, generated, core.structure, models),
  };
}
