import { PassThrough } from 'node:stream';
import { TextDecoder } from 'node:util';
import { encodingOfXml } from '@scrinium/metadata';
import { messageOf, ScriniumError } from '@scrinium/model';
import { SaxesParser, type SaxesTagNS } from 'saxes';
import { type Keep, unusable } from '../source/source.js';

export const FOXML = 'info:fedora/fedora-system:def/foxml#';

type Attributes = Record<string, string | undefined>;

export interface FoxmlVersion<Kept> {
  attributes: Attributes;
  digest?: Attributes;
  location?: Attributes;
  /** Inline XML as it stands in the file, with the namespaces that it took from around it. */
  xml?: string;
  /** Content that the document holds as base64. */
  binary?: { kept: Promise<Kept> | undefined; chunks: Buffer[] };
}

export interface Foxml<Kept> {
  pid: string | undefined;
  properties: Map<string, string>;
  datastreams: { attributes: Attributes; versions: FoxmlVersion<Kept>[] }[];
}

export interface FoxmlOptions<Kept> {
  keep: Keep<Kept> | undefined;
  /** The datastreams whose base64 is wanted in memory too. */
  held: string[];
  /** The limit for everything that the parser holds in memory. */
  maxBytes: number;
}

/** Fed to the parser to make it emit the text that it has buffered. */
const FLUSH = '<!---->';

/** Reads FOXML 1.1. Base64 content streams through, so it can be of any size. */
export async function parseFoxml<Kept>(
  bytes: AsyncIterable<Buffer>,
  options: FoxmlOptions<Kept>,
): Promise<Foxml<Kept>> {
  const reader = new FoxmlReader(options);
  let decoder: TextDecoder | undefined;
  try {
    for await (const chunk of bytes) {
      decoder ??= new TextDecoder(encodingOfXml(chunk), { fatal: true });
      await reader.feed(decoder.decode(chunk, { stream: true }));
    }
    return await reader.finish();
  } catch (error) {
    await reader.abandon();
    if (error instanceof ScriniumError || (error instanceof Error && 'syscall' in error)) throw error;
    throw new ScriniumError(
      'malformed-xml',
      `It cannot be read as XML: ${messageOf(error).replace(/^(\d+):(\d+):/, 'line $1, column $2:')}`,
    );
  }
}

class FoxmlReader<Kept> {
  private readonly foxml: Foxml<Kept> = { pid: undefined, properties: new Map(), datastreams: [] };
  private readonly parser = new SaxesParser({ xmlns: true });
  private readonly keeping: Promise<unknown>[] = [];
  private depth = 0;
  /** The document's text since `start`, an offset into all that the parser was given. */
  private window = { start: 0, text: '' };
  private inline:
    { start: number; depth: number; declared: Attributes[]; borrowed: Map<string, string> } | undefined;
  private base64: { rest: string; stream: PassThrough | undefined; chunks: Buffer[] | undefined } | undefined;
  private held = 0;

  constructor(private readonly options: FoxmlOptions<Kept>) {
    this.parser.on('opentag', (tag) => this.open(tag));
    this.parser.on('closetag', () => this.close());
    this.parser.on('text', (text) => this.decode(text));
    this.parser.on('cdata', (text) => this.decode(text.replaceAll(FLUSH, '')));
  }

  async feed(text: string): Promise<void> {
    this.write(text);
    if (
      this.base64 &&
      /^[A-Za-z0-9+/=\s]{8}$/.test(text.replace(/&#x?(13|D);/gi, '').slice(-8)) &&
      !/[<&][^>;]*$/.test(text.slice(-200))
    )
      this.write(FLUSH);
    else if (!this.base64)
      this.hold(text.length, text.length - Math.max(text.lastIndexOf('binaryContent>'), 0));
    if (!this.inline) this.window = { start: this.window.start + this.window.text.length, text: '' };
    const stream = this.base64?.stream;
    if (stream?.writableNeedDrain)
      await Promise.race([new Promise((resolve) => stream.once('drain', resolve)), this.keeping.at(-1)]);
    // Waits for earlier parts to be stored, or a document with many small parts would open a file for each at once.
    await Promise.all(this.keeping.splice(0, this.keeping.length - (stream ? 1 : 0)));
  }

  async finish(): Promise<Foxml<Kept>> {
    this.parser.close();
    await Promise.all(this.keeping);
    return this.foxml;
  }

  async abandon(): Promise<void> {
    this.base64?.stream?.destroy();
    await Promise.allSettled(this.keeping);
  }

  private write(text: string): void {
    this.window.text += text;
    this.parser.write(text);
  }

  private hold(...sizes: number[]): void {
    if ((this.held += Math.min(...sizes)) > this.options.maxBytes)
      throw new ScriniumError(
        'too-large',
        `Apart from base64 content, it is larger than the limit of ${this.options.maxBytes} bytes.`,
      );
  }

  private get version(): FoxmlVersion<Kept> {
    const version = this.foxml.datastreams.at(-1)?.versions.at(-1);
    if (version) return version;
    throw unusable('It has content outside a <datastreamVersion>.');
  }

  private open(tag: SaxesTagNS): void {
    this.depth++;
    if (this.inline) {
      this.noteNamespaces(tag);
      return;
    }
    const attributes: Attributes = Object.fromEntries(
      Object.values(tag.attributes).map(({ name, value }) => [name, value]),
    );
    const name = tag.uri === FOXML ? tag.local : '';
    if (this.depth === 1) {
      if (name !== 'digitalObject') throw unusable(`Its root is <${tag.name}>, so it is no FOXML.`);
      if (attributes.VERSION !== '1.1')
        throw unusable('It is not FOXML 1.1. Export it from Fedora 3 in that format.');
      this.foxml.pid = attributes.PID;
    } else if (name === 'property' || name === 'extproperty')
      this.foxml.properties.set(attributes.NAME ?? '', attributes.VALUE ?? '');
    else if (name === 'datastream') this.foxml.datastreams.push({ attributes, versions: [] });
    else if (name === 'datastreamVersion') this.foxml.datastreams.at(-1)?.versions.push({ attributes });
    else if (name === 'contentDigest') this.version.digest = attributes;
    else if (name === 'contentLocation') this.version.location = attributes;
    else if (name === 'xmlContent')
      this.inline = { start: this.parser.position, depth: this.depth, declared: [], borrowed: new Map() };
    else if (name === 'binaryContent') this.openBinary();
  }

  private close(): void {
    const { inline, base64, window } = this;
    if (inline?.depth === this.depth) {
      const raw = window.text.slice(inline.start - window.start, this.parser.position - window.start);
      this.version.xml = withNamespaces(raw.slice(0, Math.max(raw.lastIndexOf('<'), 0)), inline.borrowed);
      this.inline = undefined;
    } else if (inline) inline.declared.pop();
    else if (base64) {
      this.emit(base64.rest);
      base64.stream?.end();
      this.base64 = undefined;
    }
    this.depth--;
  }

  private noteNamespaces(tag: SaxesTagNS): void {
    const { declared = [], borrowed } = this.inline ?? {};
    declared.push(tag.ns);
    for (const { prefix, uri } of [tag, ...Object.values(tag.attributes).filter((one) => one.prefix)]) {
      const isOwn =
        ['xml', 'xmlns'].includes(prefix) || declared.some((names) => Object.hasOwn(names, prefix));
      if (!isOwn && uri !== '' && (prefix || uri !== FOXML)) borrowed?.set(prefix, uri);
    }
  }

  private openBinary(): void {
    const { keep, held } = this.options;
    const stream = keep && new PassThrough({ highWaterMark: 1024 * 1024 });
    const kept = stream && keep(stream);
    if (kept) this.keeping.push(kept);
    // The promise is awaited later, and its rejection must not count as unhandled until then.
    kept?.catch(() => undefined);
    const chunks = held.includes(this.foxml.datastreams.at(-1)?.attributes.ID ?? '') ? [] : undefined;
    this.version.binary = { kept, chunks: chunks ?? [] };
    this.base64 = { rest: '', stream, chunks };
  }

  private decode(text: string): void {
    const { base64 } = this;
    if (!base64?.stream && !base64?.chunks) return;
    const letters = base64.rest + text.replace(/\s+/g, '');
    if (/[^A-Za-z0-9+/=]/.test(letters)) throw unusable('Its <binaryContent> is not base64.');
    const whole = letters.length - (letters.length % 4);
    base64.rest = letters.slice(whole);
    this.emit(letters.slice(0, whole));
  }

  /** Some writers pad each line, and Node stops at the first padding. */
  private emit(letters: string): void {
    for (const part of letters.split(/=+/).filter(Boolean)) {
      const bytes = Buffer.from(part, 'base64');
      this.base64?.stream?.write(bytes);
      if (this.base64?.chunks?.push(bytes)) this.hold(bytes.length);
    }
  }
}

function withNamespaces(xml: string, borrowed: Map<string, string>): string {
  const declarations = [...borrowed]
    .map(
      ([prefix, uri]) =>
        ` xmlns${prefix && `:${prefix}`}="${uri.replaceAll('&', '&amp;').replaceAll('"', '&quot;')}"`,
    )
    .join('');
  if (!declarations) return xml;
  return xml.replace(/^(?:\s|<!--.*?-->|<\?.*?\?>)*<[^\s/>]+/s, (start) => start + declarations);
}
