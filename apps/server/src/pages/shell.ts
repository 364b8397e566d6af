import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Injectable } from '@nestjs/common';
import { escapeHtml, refusalOf, REGISTRATION_TYPES, type ScriniumError } from '@scrinium/model';
import { Links, PACKAGE_ROOT, Settings } from '@scrinium/repository';
import type { Request, Response } from '../http/exchange.js';
import { directionOf, type Language } from '../site/language.js';
import { HOME } from '../site/site-pages.js';
import { Site } from '../site/site.js';

export const WEB_FOLDER = join(PACKAGE_ROOT, 'dist/web');

/** The application needs these when its other messages cannot be loaded. */
const FALLBACK_MESSAGES = ['broken.title', 'broken.reload'];

const styleHash = (style: string): string =>
  `'sha256-${createHash('sha256').update(style).digest('base64')}'`;

/** JSON that cannot end its element. */
export const dataScript = (attributes: string, json: object): string =>
  `<script ${attributes}>${JSON.stringify(json).replaceAll('<', '\\u003c')}</script>`;

/** What the server says of a page before any script runs. `head` and `body` are HTML. */
export interface PageContent {
  title?: string;
  status?: number;
  head?: string[];
  body?: string[];
  /** Values of the Link header. */
  links?: string[];
  mayBeFramed?: boolean;
  /** Keeps search engines away. */
  isUnlisted?: boolean;
  /** Shown in place of the page that the path names. */
  problem?: ScriniumError;
}

/** The web application's one HTML file, filled in, in the reader's language. */
@Injectable()
export class Shell {
  private template: string | undefined;
  private readonly policy: string;

  constructor(
    private readonly settings: Settings,
    private readonly links: Links,
    private readonly site: Site,
  ) {
    // The empty style is the placeholder in index.html.
    const styles = ['', ...(site.style ? [site.style] : [])].map(styleHash).join(' ');
    this.policy = `default-src 'self'; style-src 'self' ${styles}; img-src 'self' data: blob:; object-src 'none'; base-uri 'self'; form-action 'self'`;
  }

  send(response: Response, content: PageContent): void {
    const { title, status = 200, head = [], body = [], links = [], mayBeFramed, isUnlisted } = content;
    const { name } = this.settings;
    const reader = this.site.languageOf(response.req as Request);
    const { style } = this.site;
    const parts: Record<string, string[]> = {
      '<html>': [`<html lang="${reader.language}" dir="${directionOf(reader.language)}">`],
      '<!--head-->': [
        `<base href="${escapeHtml(new URL(`${this.links.base}/`).pathname)}">`,
        `<title>${escapeHtml(title ? `${title} · ${name}` : name)}</title>`,
        dataScript('type="application/json" id="site"', this.factsFor(reader, content)),
        ...(style ? [`<style>${style}</style>`] : []),
        ...(isUnlisted ? ['<meta name="robots" content="noindex, nofollow">'] : []),
        ...head,
      ],
      '<!--body-->': body,
    };
    this.template ??= readFileSync(join(WEB_FOLDER, 'index.html'), 'utf8');
    response
      .writeHead(status, {
        'Content-Type': 'text/html; charset=utf-8',
        'Content-Language': reader.language,
        Vary: 'Accept-Language, Cookie',
        'Content-Security-Policy': mayBeFramed ? this.policy : `${this.policy}; frame-ancestors 'none'`,
        'Referrer-Policy': response.getHeader('Referrer-Policy') ?? 'same-origin',
        ...(links.length > 0 && { Link: links.join(', ') }),
      })
      .end(this.template.replace(/<html>|<!--(head|body)-->/g, (mark) => parts[mark]?.join('\n') ?? ''));
  }

  /** For a browser that went to an address and was refused. */
  sendProblem(response: Response, problem: ScriniumError, status: number): void {
    const reader = this.site.languageOf(response.req as Request);
    const { code, cause, parameters } = refusalOf(problem);
    const title = this.site.messages.format(reader, status === 404 ? 'missing.title' : 'problem-page.title');
    const text = this.site.messages.format(reader, `problem.${cause ?? code}`, parameters);
    const body = [`<h1>${escapeHtml(title)}</h1>`, `<p>${escapeHtml(text)}</p>`];
    this.send(response, { status, title, body, problem, isUnlisted: true });
  }

  /** What site.ts of the application reads. */
  private factsFor(reader: Language, { mayBeFramed = false, problem }: PageContent): object {
    const { site, settings } = this;
    const { messages } = site;
    const { language } = reader;
    return {
      name: settings.name,
      hasLogo: settings.logo !== undefined,
      publicUrl: this.links.base,
      signOn: settings.oidc && (settings.oidc.name ?? ''),
      hasMail: settings.mail !== undefined,
      registers: REGISTRATION_TYPES.filter((type) => settings.registration[type]),
      isCounting: settings.statistics.isOn,
      isEmbed: mayBeFramed,
      ...reader,
      languages: messages.languages,
      messagesPath: `messages/${language}?${messages.bundleOf(language)?.hash ?? ''}`,
      fallbackMessages: Object.fromEntries(FALLBACK_MESSAGES.map((id) => [id, messages.format(reader, id)])),
      pages: site
        .footerPages(language)
        .map(({ name, title, language: own }) => ({ name, title, language: own })),
      hasHomeText: site.page(HOME, language) !== undefined,
      featured: site.featured,
      problem: problem && refusalOf(problem),
    };
  }
}
