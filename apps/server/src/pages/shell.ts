import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Injectable } from '@nestjs/common';
import { escapeHtml } from '@scrinium/model';
import { Links, PACKAGE_ROOT, Settings } from '@scrinium/repository';
import type { Response } from '../http/exchange.js';

export const WEB_FOLDER = join(PACKAGE_ROOT, 'dist/web');

/** The hash of no text at all, for the placeholder in index.html. */
const EMPTY_STYLE = 'sha256-47DEQpj8HBSa+/TImW+5JCeuQeRkm5NMpJWZG3hSuFU=';
const POLICY = `default-src 'self'; style-src 'self' '${EMPTY_STYLE}'; img-src 'self' data: blob:; object-src 'none'; base-uri 'self'; form-action 'self'`;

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
}

/** The web application's one HTML file, filled in. */
@Injectable()
export class Shell {
  private template: string | undefined;

  constructor(
    private readonly settings: Settings,
    private readonly links: Links,
  ) {}

  send(
    response: Response,
    { title, status = 200, head = [], body = [], links = [], mayBeFramed, isUnlisted }: PageContent,
  ): void {
    const { name, logo } = this.settings;
    const { base } = this.links;
    const parts: Record<string, string[]> = {
      head: [
        `<base href="${escapeHtml(new URL(`${base}/`).pathname)}">`,
        `<title>${escapeHtml(title ? `${title} · ${name}` : name)}</title>`,
        dataScript('type="application/json" id="site"', {
          name,
          hasLogo: logo !== undefined,
          publicUrl: base,
          signOn: this.settings.oidc?.name,
        }),
        ...(isUnlisted ? ['<meta name="robots" content="noindex">'] : []),
        ...head,
      ],
      body,
    };
    this.template ??= readFileSync(join(WEB_FOLDER, 'index.html'), 'utf8');
    response
      .writeHead(status, {
        'Content-Type': 'text/html; charset=utf-8',
        'Content-Security-Policy': mayBeFramed ? POLICY : `${POLICY}; frame-ancestors 'none'`,
        'Referrer-Policy': 'same-origin',
        ...(links.length > 0 && { Link: links.join(', ') }),
      })
      .end(
        this.template.replace(/<!--(head|body)-->/g, (_mark, part: string) => parts[part]?.join('\n') ?? ''),
      );
  }
}
