import type { SourceDatastream } from '@scrinium/exchange';
import {
  actionToRead,
  type Datastream,
  exactPronom,
  exactType,
  labelFrom,
  messageOf,
  parseWebUrl,
  ScriniumError,
} from '@scrinium/model';
import { type Content, contentOf, digestsOf, quickFs, streamOf } from '@scrinium/ocfl';
import type { StagedFile } from '../../platform/staging.js';
import { type DatastreamChecks, STRUCTURE_IDS } from '../../core/writes/known-datastreams.js';
import type { Remarks } from './remarks.js';

export interface Converted {
  facts: Omit<Datastream, 'created' | 'lastModified' | 'lastModifiedBy'>;
  content: Content | undefined;
  title?: string | undefined;
}

const ALGORITHMS = /^(md5|sha(1|224|256|384|512))$/;

/** Checks a source's datastreams, and gives each the form that it has here. */
export class ImportDatastreams {
  private readonly converted = new Map<string, Converted>();

  constructor(
    private readonly checks: DatastreamChecks,
    private readonly ignoresChecksums: boolean,
    private readonly remarks: Remarks,
  ) {}

  async all(
    sources: SourceDatastream<StagedFile>[],
  ): Promise<(Converted & Pick<SourceDatastream<StagedFile>, 'created' | 'lastModified'>)[]> {
    const all = [];
    for (const one of sources)
      all.push({ ...(await this.of(one)), created: one.created, lastModified: one.lastModified });
    return all;
  }

  /** One that is in several versions is checked once. */
  private async of(source: SourceDatastream<StagedFile>): Promise<Converted> {
    const key = JSON.stringify({ ...source, bytes: undefined });
    const converted = this.converted.get(key) ?? (await this.understood(await this.convert(source), source));
    this.converted.set(key, converted);
    return converted;
  }

  private async convert(source: SourceDatastream<StagedFile>): Promise<Converted> {
    const { id, state, filename, fedora, kept, url = '' } = source;
    const facts = {
      id,
      label: labelFrom(source.label),
      state,
      filename: filename && labelFrom(filename).slice(0, 1024),
      fedora,
    };
    if (kept) {
      const checksums = (await this.verified(source, kept)).filter(
        (checksum) => !checksum.startsWith('sha512'),
      );
      const { type, size, digest, file } = kept;
      if ((source.size ?? size) !== size)
        this.remarks.warnings.add(
          `${fedora?.versionId ?? id} has ${size} bytes, but ${source.size ?? 0} are recorded.`,
        );
      const mimeType = exactType(type.mimeType, source.mimeType);
      return {
        facts: {
          ...facts,
          ...type,
          mimeType,
          pronom: exactPronom(type.pronom, { mimeType }),
          size,
          digest: `sha512:${digest}`,
          checksums: checksums.length > 0 ? checksums : undefined,
        },
        content: { digest, source: { file } },
      };
    }
    try {
      const mimeType = /^[\w.+-]+\/[\w.+-]+/.exec(source.mimeType)?.[0] ?? 'application/octet-stream';
      return { facts: { ...facts, mimeType, url: parseWebUrl(url, id) }, content: undefined };
    } catch {
      const reason = `${id} points to ${url}, which is no web address. The address is kept as its private content.`;
      for (const respect of ['bytes', 'access'] as const)
        this.remarks.warnOf({ respect, subject: id, reason });
      const content = contentOf(url);
      return {
        facts: {
          ...facts,
          state: 'Inactive',
          mimeType: 'text/plain',
          size: Buffer.byteLength(url),
          digest: `sha512:${content.digest}`,
        },
        content,
      };
    }
  }

  /** Gives those that match. */
  private async verified(
    { id, checksums, fedora }: SourceDatastream<StagedFile>,
    kept: StagedFile,
  ): Promise<string[]> {
    const name = fedora?.versionId ?? id;
    const algorithms = checksums.map((checksum) => checksum.replace(/:.*/s, ''));
    const others = algorithms.filter((algorithm) => ALGORITHMS.test(algorithm) && algorithm !== 'sha512');
    const found = (
      others.length > 0 ? await digestsOf(streamOf(kept.file), others) : new Map<string, string>()
    ).set('sha512', kept.digest);
    return checksums.filter((checksum, at) => {
      const algorithm = algorithms[at] ?? '';
      const hex = found.get(algorithm);
      if (checksum === `${algorithm}:${hex ?? ''}`) return true;
      const fault = `The ${algorithm} checksum of ${name} is ${hex ?? 'of an unknown kind'}, but ${checksum.slice(algorithm.length + 1)} is recorded.`;
      if (hex !== undefined && !this.ignoresChecksums)
        throw new ScriniumError('checksum-mismatch', `${fault} An import takes it with --ignore-checksums.`);
      this.remarks.warnings.add(fault);
      return false;
    });
  }

  /** A record or a link that cannot be read would make its routes fail, so it is kept privately under another id. */
  private async understood(converted: Converted, { kept }: SourceDatastream<StagedFile>): Promise<Converted> {
    const { facts } = converted;
    const { id } = facts;
    if (
      !this.checks.isSingle(id) ||
      STRUCTURE_IDS.includes(id) ||
      actionToRead({ id, state: 'Active' }) === 'inspect'
    )
      return converted;
    try {
      if (facts.url !== undefined) return { ...converted, title: this.checks.external(id, facts.url).title };
      const { datastream, title } = await this.checks.bytes(
        id,
        kept ? await quickFs.read(kept.file) : Buffer.alloc(0),
      );
      return { ...converted, facts: { ...facts, mimeType: datastream.mimeType, charset: undefined }, title };
    } catch (error) {
      const reason = `${id} is kept as the private datastream ${id}-SOURCE: ${messageOf(error)}`;
      for (const respect of ['bytes', 'description', 'access'] as const)
        this.remarks.warnOf({ respect, subject: id, reason });
      return { ...converted, facts: { ...facts, id: `${id}-SOURCE`, state: 'Inactive' } };
    }
  }
}
