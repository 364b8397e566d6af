import { decodeText } from '@scrinium/metadata';
import { messageOf, quoted } from '@scrinium/model';

export type Fault = (message: string) => void;

export interface Declaration {
  version: string;
  encoding: string;
}

const linesOf = (text: string): string[] => text.split(/\r\n|\r|\n/);

/** `bagit.txt`. Before version 1.0, its spacing and its case were free. */
export function parseDeclaration(bytes: Buffer, fault: Fault): Declaration | undefined {
  const text = bytes.toString();
  if (/^\uFEFF|^\uFFFD{2}/.test(text)) {
    fault('bagit.txt must be UTF-8, without a byte-order mark.');
    return undefined;
  }
  const [first = '', second = '', ...rest] = linesOf(text.trimEnd());
  const version = /^BagIt-Version\s*:\s*(\d+\.\d+)\s*$/i.exec(first)?.[1];
  const encoding = /^Tag-File-Character-Encoding\s*:\s*(\S+)\s*$/i.exec(second)?.[1];
  if (!version) fault(`bagit.txt must start with a line such as "BagIt-Version: 1.0", not ${quoted(first)}.`);
  else if (!/^(0\.9[3-7]|1\.0)$/.test(version))
    fault(`BagIt ${version} is not known; 0.93 to 0.97 and 1.0 are.`);
  else if (!encoding)
    fault('The second line of bagit.txt must be like "Tag-File-Character-Encoding: UTF-8".');
  else if (rest.length > 0) fault('bagit.txt must have exactly two lines.');
  else if (
    version === '1.0' &&
    !(first.startsWith('BagIt-Version: ') && second.startsWith('Tag-File-Character-Encoding: '))
  )
    fault('In bagit.txt, each label must be followed by a colon and one space.');
  else return { version, encoding };
  return undefined;
}

/** The lines that are not empty, with their numbers. */
export function tagLines(
  name: string,
  bytes: Buffer,
  { encoding }: Declaration,
  fault: Fault,
): [number, string][] {
  try {
    return linesOf(decodeText(bytes, name, 'invalid-bag', encoding))
      .map((line, at): [number, string] => [at + 1, line])
      .filter(([, line]) => line.trim() !== '');
  } catch (error) {
    fault(messageOf(error));
    return [];
  }
}

/** `bag-info.txt`, as labels and values in their order. */
export function parseInfo(name: string, lines: [number, string][], fault: Fault): [string, string][] {
  const info: [string, string][] = [];
  for (const [number, line] of lines) {
    const last = info.at(-1);
    const colon = line.indexOf(':');
    if (last && /^[ \t]/.test(line)) last[1] += ` ${line.trim()}`;
    else if (colon > 0) info.push([line.slice(0, colon).trim(), line.slice(colon + 1).trim()]);
    else fault(`${name}, line ${number}, is not "Label: value".`);
  }
  return info;
}

export function encodePath(path: string): string {
  return path.replace(/[%\r\n]/g, (character) => encodeURIComponent(character));
}

/** The ways to decode a manifest's path: by RFC 8493, as tools do that escape only line ends, and literally. */
export function pathCandidates(written: string): string[] {
  const decode = (escapes: RegExp) => written.replace(escapes, (escape) => decodeURIComponent(escape));
  return [decode(/%(25|0A|0D)/gi), decode(/%0[AD]/gi), written, written.trimEnd()];
}
