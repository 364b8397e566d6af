import type { TextPart } from '@scrinium/model';

export type Attributes = Partial<Record<string, string>>;

/** Elements are named without their prefix. */
interface Handlers {
  open(name: string, attributes: Attributes): void;
  text?(text: string): void;
  /** Gives a page when that has ended. */
  close(name: string): TextPart | undefined;
}

const localName = (name: string): string => name.slice(name.indexOf(':') + 1);

/** The parser forgives, so that OCR which is cut short or badly escaped still gives its words. It reads no DTD. */
export async function* readMarkup(
  markup: AsyncIterable<string>,
  syntax: 'xml' | 'html',
  handlers: Handlers,
): AsyncGenerator<TextPart> {
  const { Parser } = await import('htmlparser2');
  const pages: TextPart[] = [];
  const parser = new Parser(
    {
      onopentag: (name, attributes) => handlers.open(localName(name), attributes),
      ontext: (text) => handlers.text?.(text),
      onclosetag(name) {
        const page = handlers.close(localName(name));
        if (page) pages.push(page);
      },
    },
    { xmlMode: syntax === 'xml', recognizeSelfClosing: true },
  );
  for await (const chunk of markup) {
    parser.write(chunk);
    yield* pages.splice(0);
  }
  parser.end();
  yield* pages;
}
