import { Controller, Get, Param, Req, Res } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import { ATOM_TYPE } from '@scrinium/metadata';
import {
  type Caller,
  escapeHtml,
  filterIn,
  isPid,
  pidInUrl,
  queryOfFilter,
  quoted,
  refusalOf,
  ScriniumError,
} from '@scrinium/model';
import {
  Access,
  Links,
  type ObjectView,
  PREVIEW,
  Settings,
  shownTombstoneSchema,
  VIEW,
} from '@scrinium/repository';
import { Allow, Who } from '../http/access.guard.js';
import { Counting } from '../http/counting.js';
import { STATUS_OF } from '../http/error.filter.js';
import { queryOf, redirect, type Request, type Response } from '../http/exchange.js';
import { HOME } from '../site/site-pages.js';
import { Site } from '../site/site.js';
import { Landing, linkElement } from './landing.js';
import { Shell } from './shell.js';

/** Pages that the application fills by itself. */
const OWN_PAGES = [
  'deposit',
  'my',
  'shared',
  'statistics',
  'batches',
  'batches/:id',
  'reviews',
  'requests',
  'sign-in',
  'forgot-password',
  'set-password',
  'account',
  'admin',
  'admin/:section',
  'manage/:pid/:section',
];

const REFUSAL_TITLES = { gone: 'deleted.title', held: 'held.title', 'not-found': 'missing.title' };

@ApiExcludeController()
@Controller()
export class PagesController {
  constructor(
    private readonly access: Access,
    private readonly links: Links,
    private readonly shell: Shell,
    private readonly landing: Landing,
    private readonly site: Site,
    private readonly settings: Settings,
    private readonly counting: Counting,
  ) {}

  @Get()
  @Allow('as-visitor')
  home(@Req() request: Request, @Res() response: Response): void {
    const page = this.site.page(HOME, this.site.languageOf(request).language);
    this.shell.send(response, { body: page && [page.html] });
  }

  @Get('pages/:name')
  @Allow('as-visitor')
  page(@Param('name') name: string, @Req() request: Request, @Res() response: Response): void {
    const page = name === HOME ? undefined : this.site.page(name, this.site.languageOf(request).language);
    if (!page) throw new ScriniumError('not-found', `There is no page ${quoted(name)}.`);
    this.shell.send(response, { title: page.title, body: [`<h1>${escapeHtml(page.title)}</h1>`, page.html] });
  }

  @Get('search')
  @Allow('as-visitor')
  search(@Req() request: Request, @Res() response: Response): void {
    const feed = this.links.feed(queryOfFilter(filterIn(new URLSearchParams(queryOf(request)))));
    this.shell.send(response, { isUnlisted: true, head: [linkElement(['alternate', feed, ATOM_TYPE])] });
  }

  @Get(OWN_PAGES)
  @Allow('as-visitor')
  own(@Res() response: Response): void {
    this.shell.send(response, { isUnlisted: true });
  }

  @Get('detail/:pid')
  @Allow('anyone')
  async detail(@Who() caller: Caller, @Param('pid') pid: string, @Res() response: Response): Promise<void> {
    // PHAIDRA's address for the file, unless it is a PID as it stands.
    const [, stem = ''] = /^(.+)\.(?:pdf|download)$/.exec(pid) ?? [];
    if (isPid(stem) && !(await this.access.viewIfVisible(caller, pid))) {
      redirect(response, 301, `${this.links.base}/api/object/${pidInUrl(stem)}/download`);
      return;
    }
    await this.view(caller, pid).then(
      async (view) => {
        const request = response.req as Request;
        this.counting.note(request, view, VIEW);
        this.shell.send(response, await this.landing.of(view, this.site.languageOf(request)));
      },
      (error: unknown) => this.refuse(response, error),
    );
  }

  @Get('embed/:pid')
  @Allow('anyone')
  async embed(@Who() caller: Caller, @Param('pid') pid: string, @Res() response: Response): Promise<void> {
    await this.view(caller, pid).then(
      (view) => {
        this.counting.note(response.req as Request, view, PREVIEW);
        this.shell.send(response, { title: view.object.record.label, isUnlisted: true, mayBeFramed: true });
      },
      (error: unknown) => this.refuse(response, error, true),
    );
  }

  /** The persistent link. */
  @Get(':pid')
  @Allow('anyone')
  async resolve(
    @Param('pid') pid: string,
    @Req() request: Request,
    @Res() response: Response,
  ): Promise<void> {
    await this.view(request.caller, pid).then(
      () => redirect(response, 303, this.links.landing(pid), queryOf(request)),
      (error: unknown) => {
        if (!request.headers.accept?.includes('text/html')) throw error;
        this.refuse(response, error);
      },
    );
  }

  private async view(caller: Caller, pid: string): Promise<ObjectView> {
    if (!isPid(pid)) throw new ScriniumError('not-found', `There is no page ${quoted(pid)}.`);
    return this.access.view(caller, pid);
  }

  private refuse(response: Response, error: unknown, mayBeFramed = false): void {
    if (!(error instanceof ScriniumError)) throw error;
    const { code, parameters } = refusalOf(error);
    if (code !== 'gone' && code !== 'not-found' && code !== 'held') throw error;
    const reader = this.site.languageOf(response.req as Request);
    const title = this.site.messages.format(reader, REFUSAL_TITLES[code]);
    const text = this.site.messages.format(reader, `problem.${code}`, parameters);
    const { citation, reason } = shownTombstoneSchema.safeParse(error.facts.tombstone).data ?? {};
    const { doi, handle } = this.settings.registration;
    const further = [
      citation,
      reason && `${this.site.messages.format(reader, 'tombstone.reason')}: ${reason}`,
      code === 'not-found' && (doi ?? handle) && this.site.messages.format(reader, 'missing.withdrawn'),
    ];
    this.shell.send(response, {
      status: STATUS_OF[code],
      title,
      mayBeFramed,
      body: [
        `<h1>${escapeHtml(title)}</h1><p>${escapeHtml(text)}</p>`,
        ...further.flatMap((line) => (line ? `<p dir="auto">${escapeHtml(line)}</p>` : [])),
      ],
    });
  }
}
