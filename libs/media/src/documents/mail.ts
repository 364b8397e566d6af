import PostalMime, { type Address, type Email } from 'postal-mime';
import { textOfHtml } from './html.js';
import { readWhole } from './read-whole.js';
import type { Sections } from './sections.js';

/** The line with which a mailbox starts each message. */
const SEPARATOR = /(?:^(?:\xEF\xBB\xBF)?|\n\r?\n)From \S+ [^\n]*\d\d:\d\d[^\n]*\n/;

/** The messages of a file: one, or those of a mailbox. */
export async function* messagesIn(file: string): AsyncGenerator<Email> {
  const whole = (await readWhole(file)).toString('latin1');
  for (const message of whole.split(SEPARATOR)) {
    if (message.trim())
      yield await PostalMime.parse(Buffer.from(message.replace(/^\xEF\xBB\xBF/, ''), 'latin1'));
  }
}

function addressText({ name, address, group }: Address): string {
  if (group) return `${name}: ${group.map(addressText).join(', ')}`;
  return name && address ? `${name} <${address}>` : name || address;
}

/** A section for each message: its main headers, its body, and the names of its attachments. */
export async function readMail(file: string, sections: Sections): Promise<void> {
  for await (const { from, to, cc, headers, subject, text, html = '', attachments } of messagesIn(file)) {
    sections.begin(subject);
    const shown = {
      From: from && addressText(from),
      To: to?.map(addressText).join(', '),
      Cc: cc?.map(addressText).join(', '),
      Date: headers.find(({ key }) => key === 'date')?.value,
      Subject: subject,
    };
    for (const [name, value] of Object.entries(shown)) if (value) sections.add(`${name}: ${value}`);
    const body = text?.trim() ? text.replaceAll('\r', '').split(/\n\s*\n/) : textOfHtml(html).lines;
    for (const paragraph of body) sections.add(`\n${paragraph}`);
    for (const { filename } of attachments) if (filename) sections.add(`\nAttachment: ${filename}`);
  }
}
