import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { SMTPServer } from 'smtp-server';
import { until } from './server.js';

const fromQuotedPrintable = (encoded) =>
  Buffer.from(
    encoded
      .replace(/=\r\n/g, '')
      .replace(/=([0-9A-F]{2})/g, (_, hex) => String.fromCharCode(parseInt(hex, 16))),
    'latin1',
  );

function decodeHeader(value) {
  return value.replace(/(=\?UTF-8\?[QB]\?.*?\?=\s*)+/gi, (run) =>
    Buffer.concat(
      [...run.matchAll(/=\?UTF-8\?([QB])\?(.*?)\?=/gi)].map(([, kind, word]) =>
        kind === 'B' ? Buffer.from(word, 'base64') : fromQuotedPrintable(word.replaceAll('_', ' ')),
      ),
    ).toString(),
  );
}

/** A message of one plain-text part. */
function parse(raw, to) {
  const [head, encoded] = raw.split(/\r\n\r\n(.*)/s);
  const headers = Object.fromEntries(
    head
      .split(/\r\n(?![ \t])/)
      .map((line) => line.replaceAll('\r\n', '').split(/: (.*)/s))
      .map(([name, value]) => [name.toLowerCase(), decodeHeader(value)]),
  );
  const decode = {
    base64: () => Buffer.from(encoded, 'base64'),
    'quoted-printable': () => fromQuotedPrintable(encoded),
  };
  const body = (decode[headers['content-transfer-encoding']]?.() ?? encoded)
    .toString()
    .replaceAll('\r\n', '\n');
  return { to, headers, subject: headers.subject, body, link: /^https?:\/\/\S+$/m.exec(body)?.[0] };
}

/** A real SMTP server on loopback, which wants a password. Give `settings` to the server under test. */
export class Mailbox {
  /** All that has arrived and has not been taken. */
  mails = [];
  isRefusing = false;
  settings;

  async start() {
    this.server = new SMTPServer({
      disabledCommands: ['STARTTLS'],
      allowInsecureAuth: true,
      disableReverseLookup: true,
      closeTimeout: 100,
      onAuth: ({ username, password }, _session, done) =>
        password === 'p@ss' ? done(null, { user: username }) : done(new Error('Wrong password')),
      onRcptTo: (_address, _session, done) =>
        done(this.isRefusing ? Object.assign(new Error('Try later'), { responseCode: 451 }) : null),
      onData: async (stream, { envelope }, done) => {
        this.mails.push(parse(await text(stream), envelope.rcptTo.map(({ address }) => address).join()));
        done();
      },
    });
    this.server.on('error', () => {});
    await once(this.server.listen(0, '127.0.0.1'), 'listening');
    this.settings = {
      SCRINIUM_SMTP_URL: `smtp://scrinium:p%40ss@127.0.0.1:${this.server.server.address().port}`,
    };
    return this;
  }

  stop() {
    return new Promise((resolve) => this.server.close(resolve));
  }

  /** Waits for a mail to this address, and takes it out of the box. */
  async take(to, subject = /./) {
    const place = () => this.mails.findIndex((mail) => mail.to === to && subject.test(mail.subject));
    await until(() => place() !== -1);
    return this.mails.splice(place(), 1)[0];
  }
}
