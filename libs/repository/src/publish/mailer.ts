import type { Catalog } from '@scrinium/catalog';
import { type Mail, messageOf } from '@scrinium/model';
import type { Transporter } from 'nodemailer';
import type { PasswordLinks } from '../core/accounts/password-links.js';
import type { ShareLinks } from '../core/teams/share-links.js';
import type { Links } from '../platform/links.js';
import type { Outbox } from '../platform/outbox.js';
import type { Settings } from '../platform/settings.js';
import { DEFAULT_LANGUAGE, Messages } from '../platform/site/messages.js';
import { RetryLater } from '../platform/tasks/tasks.js';

const TIMEOUT_MS = 30_000;
const MAX_SUBJECT_LENGTH = 200;

interface Parts {
  outbox: Outbox;
  settings: Settings;
  links: Links;
  catalog: Catalog;
  shareLinks: ShareLinks;
  passwordLinks: PasswordLinks;
}

/** Words the mail in the outbox, as plain text, and hands it to the mail server. */
export class Mailer {
  private messages: Messages | undefined;

  constructor(private readonly parts: Parts) {}

  /** The task. */
  async send(id: string): Promise<void> {
    const { outbox, settings, links } = this.parts;
    const mail = await outbox.store.find(id);
    if (!mail || !settings.mail) return;
    const url = await this.urlOf(mail);
    if (url !== undefined) {
      const transport = await transportTo(settings.mail.url);
      const message = {
        from: {
          name: settings.name,
          address: settings.mail.from ?? `scrinium@${new URL(links.base).hostname}`,
        },
        to: { name: '', address: mail.to },
        // Out-of-office programs answer no mail that has it.
        headers: { 'Auto-Submitted': 'auto-generated' },
        ...(await this.wordsOf(mail, url)),
      };
      await transport.sendMail(message).catch((error: unknown) => {
        throw new RetryLater(`To ${mail.to}: ${messageOf(error)}`);
      });
    }
    await outbox.store.remove(id);
  }

  /** Undefined if what it is about has ended meanwhile. */
  private async urlOf({ target, kind, to }: Mail): Promise<string | undefined> {
    const { links, catalog, shareLinks, passwordLinks } = this.parts;
    if ('path' in target) return `${links.base}/${target.path}`;
    if ('shareLink' in target) return shareLinks.urlToMail(target.shareLink);
    const account = await catalog.accounts.find(target.passwordOf);
    if (!account || account.disabled || account.email !== to) return undefined;
    return (await passwordLinks.issue(account, kind === 'invitation' ? kind : 'password')).url;
  }

  private async wordsOf(
    { kind, language: wanted, values: own }: Mail,
    url: string,
  ): Promise<{ subject: string; text: string }> {
    const { settings } = this.parts;
    // The server has warned of the site's files at its start.
    const messages = (this.messages ??= await Messages.load(settings.site, () => undefined));
    const language =
      [wanted, wanted.replace(/-.*/, '')].find((one) => messages.languages.includes(one)) ?? DEFAULT_LANGUAGE;
    const values = { ...own, site: settings.name };
    const say = (id: string) => messages.format({ language, locale: language }, id, values);
    const note = own.note ? [`${say('mail.note')}\n${String(own.note).replace(/^/gm, '> ')}`] : [];
    return {
      subject: say(`mail.${kind}.subject`).replace(/\s+/g, ' ').slice(0, MAX_SUBJECT_LENGTH).toWellFormed(),
      text: `${[say(`mail.${kind}.text`), url, ...note, `-- \n${settings.name}`].join('\n\n')}\n`,
    };
  }
}

async function transportTo(url: string): Promise<Transporter> {
  const { createTransport } = await import('nodemailer');
  const timeouts = { connectionTimeout: TIMEOUT_MS, greetingTimeout: TIMEOUT_MS, socketTimeout: TIMEOUT_MS };
  const address = new URL(url);
  // Beside a URL, nodemailer takes no options, but it reads them from the URL's query.
  for (const [name, ms] of Object.entries(timeouts))
    if (!address.searchParams.has(name)) address.searchParams.set(name, String(ms));
  return createTransport(address.href);
}
