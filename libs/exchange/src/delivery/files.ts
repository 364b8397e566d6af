import { comparablePath, groupBy, lastStepOf, parentOf } from '@scrinium/model';

/** What a file can be to a page. A `scan` has a picture's bytes, or at least a picture's name. */
export type Role = 'scan' | 'alto' | 'hocr' | 'page' | 'text' | 'other';

export interface DeliveredFile {
  path: string;
  size: number;
  role: Role;
}

export const hasPictureName = (path: string): boolean =>
  /\.(tiff?|jpe?g|jp2|jpx|j2[ck]|png|gif|webp|avif|bmp|hei[cf])$/i.test(path);

export const isOcr = ({ role }: DeliveredFile): boolean => ['alto', 'hocr', 'page'].includes(role);

export const isWebAddress = (reference: string): boolean => /^(https?|s?ftp):/i.test(reference);

const ENDINGS = /([._-](alto|hocr|ocr|page|gt)|\.(?!\d+$)\w{1,5})$/;

/** What a page's files have in common: `0001` of `0001.tif`, `0001.alto.xml`, `0001_ocr.txt` and `0001.tif.html`. */
export function stemOf(path: string): string {
  const name = comparablePath(lastStepOf(path));
  const bare = name
    .replace(ENDINGS, '')
    .replace(/(?<=.)([._-](alto|hocr|ocr|page|gt)|\.(tiff?|jpe?g|jp2|png)){1,2}$/, '');
  return bare || name;
}

/** A reference with forward slashes, as it is written and as a URL would mean it. */
function readingsOf(reference: string): string[] {
  const written = reference.trim().replaceAll('\\', '/');
  try {
    const bare = isWebAddress(written)
      ? written.replace(/[?#].*/s, '')
      : written.replace(/^file:(\/\/)?(?!\/)/i, '');
    return [written, decodeURIComponent(bare)];
  } catch {
    return [written];
  }
}

function joined(folder: string, reference: string): string | undefined {
  if (/^(\/|[a-z][\w+.-]*:)/i.test(reference)) return undefined;
  const steps: string[] = [];
  for (const step of (folder + reference).split('/')) {
    if (step === '..') {
      if (steps.pop() === undefined) return undefined;
    } else if (step !== '' && step !== '.') steps.push(step);
  }
  return steps.join('/');
}

/** More files of one name than this are not told apart by their folders. */
const MAX_NAMESAKES = 100;

/** Finds the delivered file that a reference means. It only compares names, so no reference reaches a disk or a network. */
export class FileFinder<File extends DeliveredFile> {
  private readonly byPath: Map<string, File>;
  private readonly byComparable: Map<string, File>;
  private readonly byName: Map<string, File[]>;
  private readonly byStem: Map<string, File[]>;

  constructor(files: File[]) {
    this.byPath = new Map(files.map((file) => [file.path, file]));
    this.byComparable = new Map(files.map((file) => [comparablePath(file.path), file]));
    this.byName = groupBy(files, ({ path }) => comparablePath(lastStepOf(path)));
    this.byStem = groupBy(files, ({ path }) => stemOf(path));
  }

  /** The file at a relative reference, which the file at `from` makes. */
  at(reference: string, from: string): File | undefined {
    for (const reading of readingsOf(reference)) {
      const path = joined(parentOf(from), reading) ?? '';
      const file = this.byPath.get(path) ?? this.byComparable.get(comparablePath(path));
      if (file) return file;
    }
    return undefined;
  }

  /**
   * The file that a reference's last step names, for an address or a path of the producer's machine. Among namesakes,
   * it is the one whose folders the reference has too, or else the one in the folder `group`.
   */
  named(reference: string, fits: (file: File) => boolean, group = ''): File | undefined {
    const steps = comparablePath(readingsOf(reference).at(-1) ?? '')
      .split('/')
      .reverse();
    const [name = ''] = steps;
    const namesakes = this.byName.get(name) ?? (name.includes('.') ? [] : this.byStem.get(name)) ?? [];
    if (namesakes.length > MAX_NAMESAKES) return undefined;
    const [best, next] = namesakes
      .filter(fits)
      .map((file) => {
        const folders = comparablePath(file.path).split('/').reverse().slice(1);
        const shared = [...folders, undefined].findIndex(
          (step, at) => step === undefined || step !== steps[at + 1],
        );
        return { file, score: 2 * shared + Number(folders[0] === comparablePath(group)) };
      })
      .sort((a, b) => b.score - a.score);
    return best?.score === next?.score ? undefined : best?.file;
  }
}
