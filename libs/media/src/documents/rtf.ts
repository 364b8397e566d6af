import iconv from 'iconv-lite';
import { readWhole } from './read-whole.js';
import type { Sections } from './sections.js';
import { undecodable } from '../undecodable.js';

/** A control word with its number, a byte in hex, a control symbol, a brace, or text. */
const TOKEN = /\\([a-zA-Z]+)(-?\d+)? ?|\\'([\da-fA-F]{2})|\\([^])|([{}])|([^\\{}\r\n]+)/g;
const MAX_DEPTH = 1000;

const words = (text: string): Set<string> => new Set(text.split(/\s+/));
/** Groups without text for readers. `shprslt` is a second copy of a text box. */
const SKIPPED =
  words(`fonttbl colortbl stylesheet info pict objdata fldinst sp shprslt nonshppict nonesttables
  listtable listoverridetable revtbl xe tc pn ftnsep ftnsepc aftnsep aftnsepc`);
const ASIDES = words(`footnote annotation shptxt dptxbxtext
  header headerl headerr headerf footer footerl footerr footerf`);
/** Groups that are marked as optional, and are read all the same. */
const WANTED = words('shpinst do nesttableprops footnote annotation');

const CHARACTERS = new Map(
  Object.entries({
    ...{ par: '\n', line: '\n', sect: '\n', page: '\n', row: '\n', nestrow: '\n', '\n': '\n', '\r': '\n' },
    ...{ tab: '\t', cell: '\t', nestcell: '\t', emspace: ' ', enspace: ' ', '~': '\u00A0', _: '-' },
    ...{ emdash: '—', endash: '–', bullet: '•', lquote: '‘', rquote: '’', ldblquote: '“', rdblquote: '”' },
  }),
);

/** The code page of each of a font's character sets. */
const CODE_PAGES: Record<number, string> = {
  ...{
    77: 'macintosh',
    128: 'cp932',
    129: 'cp949',
    134: 'cp936',
    136: 'cp950',
    161: 'cp1253',
    162: 'cp1254',
  },
  ...{
    163: 'cp1258',
    177: 'cp1255',
    178: 'cp1256',
    186: 'cp1257',
    204: 'cp1251',
    222: 'cp874',
    238: 'cp1250',
  },
};
const PLATFORMS = new Map(Object.entries({ mac: 'macintosh', pc: 'cp437', pca: 'cp850' }));

/** What a group passes on to those inside it. */
interface Group {
  /** Undefined where text is dropped. */
  target: { text: string } | undefined;
  font: number;
  /** How many characters follow a `\u` for programs that do not know it. */
  fallback: number;
  isDeleted: boolean;
}

/** The body; then the notes, text boxes, headers and footers, each once. */
export async function readRtf(file: string, sections: Sections): Promise<void> {
  const reader = new RtfReader();
  reader.read((await readWhole(file)).toString('latin1'));
  for (const line of reader.body.text.split('\n')) sections.add(line);
  sections.begin();
  for (const aside of new Set(reader.asides.map(({ text }) => text.trim()))) sections.add(aside);
}

class RtfReader {
  readonly body = { text: '' };
  readonly asides: { text: string }[] = [];
  private group: Group = { target: this.body, font: 0, fallback: 1, isDeleted: false };
  private readonly outer: Group[] = [];
  private readonly fontCodePages = new Map<number, string | undefined>();
  private codePage = 'cp1252';
  private defaultFont = 0;
  /** Gathered as Latin-1 until their run ends, as a character can take two. */
  private bytes = '';
  private toSkip = 0;
  private isOptional = false;

  read(rtf: string): void {
    const tokens = new RegExp(TOKEN);
    for (let token = tokens.exec(rtf); token; token = tokens.exec(rtf)) {
      const [, word, number, hex, symbol, brace, text] = token;
      if (text) this.addBytes(text);
      else if (hex) this.addBytes(String.fromCharCode(parseInt(hex, 16)));
      else if (symbol && '\\{}'.includes(symbol)) this.addBytes(symbol);
      else {
        this.flush();
        if (word === 'bin') tokens.lastIndex += Math.max(Number(number ?? 0), 0);
        else if (!brace) this.control(word ?? symbol ?? '', Number(number ?? 1));
        else if (!this.nest(brace)) return;
      }
    }
    this.flush();
  }

  /** False at the end of the document. */
  private nest(brace: string): boolean {
    if (brace === '}') this.group = this.outer.pop() ?? this.group;
    else if (this.outer.push({ ...this.group }) > MAX_DEPTH)
      throw undecodable(`its groups nest more than ${MAX_DEPTH} deep`);
    this.toSkip = 0;
    return this.outer.length > 0;
  }

  private control(word: string, number: number): void {
    const { group } = this;
    if (SKIPPED.has(word) || (this.isOptional && !WANTED.has(word))) group.target = undefined;
    this.isOptional = word === '*';
    this.toSkip = 0;
    if (ASIDES.has(word) && group.target) this.asides.push((group.target = { text: '' }));
    else if (word === 'u') {
      this.write(String.fromCharCode(number));
      this.toSkip = group.fallback;
    } else if (word === 'uc') group.fallback = Math.max(number, 0);
    else if (word === 'f') group.font = number;
    else if (word === 'deff') group.font = this.defaultFont = number;
    else if (word === 'fcharset') this.fontCodePages.set(group.font, CODE_PAGES[number]);
    else if (word === 'ansicpg' && iconv.encodingExists(`cp${number}`)) this.codePage = `cp${number}`;
    else if (word === 'deleted') group.isDeleted = number !== 0;
    else if (word === 'plain') Object.assign(group, { font: this.defaultFont, isDeleted: false });
    else {
      this.codePage = PLATFORMS.get(word) ?? this.codePage;
      this.write(CHARACTERS.get(word) ?? '');
    }
  }

  private addBytes(bytes: string): void {
    if (this.group.target) this.bytes += bytes.slice(this.toSkip);
    this.toSkip = Math.max(this.toSkip - bytes.length, 0);
  }

  private flush(): void {
    if (!this.bytes) return;
    const codePage = this.fontCodePages.get(this.group.font) ?? this.codePage;
    this.write(iconv.decode(Buffer.from(this.bytes, 'latin1'), codePage));
    this.bytes = '';
  }

  private write(text: string): void {
    const { target, isDeleted } = this.group;
    if (target && !isDeleted) target.text += text;
  }
}
