import { type DynamicModule, Module } from '@nestjs/common';
import { APP_GUARD } from '@nestjs/core';
import type { Repository } from '@scrinium/repository';
import { FedoraDatastreamsController } from './fedora/datastreams.controller.js';
import { FedoraReads } from './fedora/fedora-reads.js';
import { FedoraMethodsController } from './fedora/methods.controller.js';
import { FedoraObjectsController } from './fedora/objects.controller.js';
import { FedoraRelationshipsController } from './fedora/relationships.controller.js';
import { FedoraRepositoryController } from './fedora/repository.controller.js';
import { AccessGuard } from './http/access.guard.js';
import { Counting } from './http/counting.js';
import { Metrics } from './http/metrics.js';
import { Uploads } from './http/uploads.js';
import { VisitorQueue } from './http/visitors/visitor-queue.js';
import { IiifController } from './iiif/iiif.controller.js';
import { OaiVerbs } from './oai/oai-verbs.js';
import { OaiController } from './oai/oai.controller.js';
import { AssetsController } from './pages/assets.controller.js';
import { FeedController } from './pages/feed.controller.js';
import { Landing } from './pages/landing.js';
import { OldAddressesController } from './pages/old-addresses.controller.js';
import { PagesController } from './pages/pages.controller.js';
import { Shell } from './pages/shell.js';
import { SitemapController } from './pages/sitemap.controller.js';
import { PhaidraContentController } from './phaidra/content.controller.js';
import { PhaidraCreatesController } from './phaidra/creates.controller.js';
import { SearchDocuments } from './phaidra/documents.js';
import { PhaidraGroupsController } from './phaidra/groups.controller.js';
import { PhaidraImageServerController } from './phaidra/imageserver.controller.js';
import { Info } from './phaidra/info.js';
import { PhaidraMembersController } from './phaidra/members.controller.js';
import { PhaidraRequests } from './phaidra/phaidra-request.js';
import { PhaidraReadsController } from './phaidra/reads.controller.js';
import { PhaidraRssController } from './phaidra/rss.controller.js';
import { PhaidraSearchController } from './phaidra/search.controller.js';
import { PhaidraSessionController } from './phaidra/session.controller.js';
import { PhaidraSiteController } from './phaidra/site.controller.js';
import { PhaidraStatsController } from './phaidra/stats.controller.js';
import { PhaidraWritesController } from './phaidra/writes.controller.js';
import { AccessOverviewController } from './rest/access-overview.controller.js';
import { AccessRequestsController } from './rest/access-requests.controller.js';
import { AnnotationsController } from './rest/annotations.controller.js';
import { BagRequests } from './rest/bag-request.js';
import { BagsController } from './rest/bags.controller.js';
import { DeliveriesController } from './rest/deliveries.controller.js';
import { DeliveryRequests } from './rest/delivery-request.js';
import { TreeController } from './rest/tree.controller.js';
import { BatchesController } from './rest/batches.controller.js';
import { CitationsController } from './rest/citations.controller.js';
import { DatastreamRequests } from './rest/datastream-request.js';
import { DatastreamsController } from './rest/datastreams.controller.js';
import { DepositRequests } from './rest/deposit-request.js';
import { DepositsController } from './rest/deposits.controller.js';
import { DisseminatorsController } from './rest/disseminators.controller.js';
import { EditionsController } from './rest/editions.controller.js';
import { EventsController } from './rest/events.controller.js';
import { FieldsController } from './rest/fields.controller.js';
import { FacetsController } from './rest/facets.controller.js';
import { FixityController } from './rest/fixity.controller.js';
import { FormatsController } from './rest/formats.controller.js';
import { GroupsController } from './rest/groups.controller.js';
import { HandoversController } from './rest/handovers.controller.js';
import { HealthController } from './rest/health.controller.js';
import { IdentifiersController } from './rest/identifiers.controller.js';
import { JobsController } from './rest/jobs.controller.js';
import { LongWork } from './rest/long-work.js';
import { MembersController } from './rest/members.controller.js';
import { MetadataController } from './rest/metadata.controller.js';
import { ModelsController } from './rest/models.controller.js';
import { OaisController } from './rest/oais.controller.js';
import { ObjectResponses } from './rest/object-responses.js';
import { ObjectsController } from './rest/objects.controller.js';
import { OcrController } from './rest/ocr.controller.js';
import { PasswordLinksController } from './rest/password-links.controller.js';
import { PrincipalsController } from './rest/principals.controller.js';
import { ResourceLinkController } from './rest/resource-link.controller.js';
import { ReadingController } from './rest/reading.controller.js';
import { RelationsController } from './rest/relations.controller.js';
import { ReviewsController } from './rest/reviews.controller.js';
import { SessionController } from './rest/session.controller.js';
import { ShareLinksController } from './rest/share-links.controller.js';
import { SheetsController } from './rest/sheets.controller.js';
import { SignOnController } from './rest/sign-on.controller.js';
import { StatisticsController } from './rest/statistics.controller.js';
import { TeamsController } from './rest/teams.controller.js';
import { TokensController, UserTokensController } from './rest/tokens.controller.js';
import { UsersController } from './rest/users.controller.js';
import { AggregatorsController } from './rest/aggregators.controller.js';
import { TasksController } from './rest/tasks.controller.js';
import { VersionsController } from './rest/versions.controller.js';
import { AuthoritiesController } from './rest/authorities.controller.js';
import { CaptionsController } from './rest/captions.controller.js';
import { FileViewsController } from './rest/file-views.controller.js';
import { EmbeddedController } from './rest/embedded.controller.js';
import { SuggestionsController } from './rest/suggestions.controller.js';
import { VocabulariesController } from './rest/vocabularies.controller.js';
import { WebhooksController } from './rest/webhooks.controller.js';
import { SiteController } from './site/site.controller.js';
import type { Site } from './site/site.js';
import { SparqlController } from './sparql/sparql.controller.js';
import { Tus } from './tus/tus.js';
import { UploadsController } from './tus/uploads.controller.js';

@Module({
  controllers: [
    ObjectsController,
    DatastreamsController,
    DisseminatorsController,
    AnnotationsController,
    MetadataController,
    CitationsController,
    FieldsController,
    IdentifiersController,
    MembersController,
    TeamsController,
    AccessOverviewController,
    ReviewsController,
    ShareLinksController,
    AccessRequestsController,
    VersionsController,
    EditionsController,
    ReadingController,
    RelationsController,
    ResourceLinkController,
    OaisController,
    FacetsController,
    FixityController,
    FormatsController,
    BagsController,
    DeliveriesController,
    TreeController,
    SheetsController,
    BatchesController,
    OcrController,
    JobsController,
    TasksController,
    AggregatorsController,
    StatisticsController,
    EventsController,
    WebhooksController,
    ModelsController,
    VocabulariesController,
    AuthoritiesController,
    SuggestionsController,
    EmbeddedController,
    CaptionsController,
    FileViewsController,
    UsersController,
    PasswordLinksController,
    HandoversController,
    PrincipalsController,
    GroupsController,
    TokensController,
    UserTokensController,
    SessionController,
    SignOnController,
    HealthController,
    IiifController,
    OaiController,
    SparqlController,
    UploadsController,
    DepositsController,
    SiteController,
    AssetsController,
    SitemapController,
    FeedController,
    PhaidraSessionController,
    PhaidraGroupsController,
    PhaidraCreatesController,
    PhaidraReadsController,
    PhaidraWritesController,
    PhaidraContentController,
    PhaidraImageServerController,
    PhaidraMembersController,
    PhaidraRssController,
    PhaidraSearchController,
    PhaidraStatsController,
    PhaidraSiteController,
    FedoraObjectsController,
    FedoraDatastreamsController,
    FedoraRelationshipsController,
    FedoraMethodsController,
    FedoraRepositoryController,
    OldAddressesController,
    PagesController,
  ],
  providers: [
    AccessGuard,
    { provide: APP_GUARD, useExisting: AccessGuard },
    BagRequests,
    DeliveryRequests,
    LongWork,
    Metrics,
    Counting,
    Uploads,
    DepositRequests,
    DatastreamRequests,
    ObjectResponses,
    OaiVerbs,
    Tus,
    Shell,
    Landing,
    PhaidraRequests,
    SearchDocuments,
    Info,
    FedoraReads,
  ],
})
export class AppModule {
  /** Each use case is injected by its class. */
  static serving({ useCases }: Repository, site: Site): DynamicModule {
    const visitorQueue = new VisitorQueue(useCases.settings.visitors);
    const providers = [...Object.values(useCases), site, visitorQueue].map((useValue) => ({
      provide: useValue.constructor,
      useValue,
    }));
    return { module: AppModule, providers };
  }
}
