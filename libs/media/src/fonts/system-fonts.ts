// The fonts that are installed on this machine, as fontconfig lists them.
import { execFile, execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { promisify } from 'node:util';
import { codeOf } from '@scrinium/model';
import { LRUCache } from 'lru-cache';
import { environmentWithoutSecrets } from '../decoding/environment.js';

export interface SystemFont {
  file: string;
  /** The font's index in a font collection. */
  index: number;
  covers(codePoint: number): boolean;
}

export interface FontPattern {
  /** Best first. */
  families: string[];
  isBold: boolean;
  isItalic: boolean;
  language: string | undefined;
}

const OPTIONS = { encoding: 'utf8', maxBuffer: 256 * 1024 ** 2, timeout: 60_000 } as const;
const MATCH_FORMAT = '%{color}\t%{index}\t%{charset}\t%{file}\n';
const FONT_FILE = /\.(ttf|ttc|otf|otc)$/i;
/** A higher index names an instance of a variable font, which PDFium cannot choose. */
const MAX_INDEX = 15;

const matches = new LRUCache<string, SystemFont[]>({ max: 200 });
/** Each result of fc-match lists every font, so results share one object, and one character table, for each font. */
const fontsByFile = new Map<string, SystemFont>();

/** Every TrueType and OpenType font, the nearest to the pattern first. None without fontconfig. */
export function fontsNearest({ families, isBold, isItalic, language }: FontPattern): SystemFont[] {
  // A family's name comes from a deposited file, and must not be read as an option or a property.
  const names = families.map((family) => family.replace(/[^A-Za-z0-9]/g, '').slice(0, 100));
  const properties = [isBold && 'bold', isItalic && 'italic', language && `lang=${language}`];
  const pattern = [names.filter(Boolean).join(), ...properties.filter(Boolean)].join(':');
  const fonts = matches.get(pattern) ?? match(pattern);
  matches.set(pattern, fonts);
  return fonts;
}

function match(pattern: string): SystemFont[] {
  try {
    const output = execFileSync('fc-match', ['--all', '--format', MATCH_FORMAT, pattern], OPTIONS);
    return output.split('\n').flatMap((line) => parseFont(line) ?? []);
  } catch (error) {
    // fc-match also fails where no font is installed.
    if (codeOf(error) === 'ENOENT' || (error as { status?: number }).status === 1) return [];
    throw error;
  }
}

function parseFont(line: string): SystemFont | undefined {
  const [isColour, index = '0', charset = '', file] = line.split('\t');
  if (!file || !FONT_FILE.test(file) || isColour === 'True' || Number(index) > MAX_INDEX) return undefined;
  let covered: Uint8Array | undefined;
  const covers = (point: number) => (covered ??= parseCharset(charset))[point] === 1;
  const key = `${file} ${index}`;
  if (!fontsByFile.has(key)) fontsByFile.set(key, { file, index: Number(index), covers });
  return fontsByFile.get(key);
}

/** Reads ranges such as `20-7e a0` into a table by code point. */
function parseCharset(charset: string): Uint8Array {
  const ranges = charset.split(' ').map((range) => range.split('-').map((hex) => parseInt(hex, 16)));
  const covered = new Uint8Array((ranges.at(-1)?.at(-1) || 0) + 1);
  for (const [first = 0, last = first] of ranges) covered.fill(1, first, last + 1);
  return covered;
}

/** A short hash that changes when a font is installed or removed. */
export async function hashOfSystemFonts(): Promise<string> {
  const options = { ...OPTIONS, env: environmentWithoutSecrets() };
  const { stdout } = await promisify(execFile)(
    'fc-list',
    ['--format', '%{file} %{fontversion}\n'],
    options,
  ).catch(() => ({ stdout: '' }));
  return createHash('sha1').update(stdout.split('\n').sort().join()).digest('hex').slice(0, 8);
}
