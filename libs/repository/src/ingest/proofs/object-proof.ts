import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '@scrinium/model';
import { digestOf } from '@scrinium/ocfl';
import { VERSION } from '../../platform/package-root.js';
import type { Checkpoint } from './checkpoint.js';
import { compareAccess } from './compare-access.js';
import { compareBytes } from './compare-bytes.js';
import { compareDescription } from './compare-description.js';
import { compareAddresses, compareIdentifiers } from './compare-identifiers.js';
import { compareMembers } from './compare-members.js';
import {
  type Compared,
  type Counts,
  type Difference,
  type Finding,
  reasonFor,
  together,
} from './difference.js';
import type { Expectation } from './expectation.js';
import { isDamage, type ServedObject } from './served-object.js';
import type { ServedObjects } from './served-objects.js';

export interface Proved {
  differences: Difference[];
  counts: Partial<Counts>;
  isHere: boolean;
}

/** A server beside the proof replaces an inventory and its digest one after the other. */
const RETRY_MS = 250;

const whole = (message: string): Compared => ({ findings: [{ respect: 'object', message }], counts: {} });

/** Compares one object with what its source says of it, and tells which differences its import declared. */
export class ObjectProof {
  constructor(
    private readonly repository: ServedObjects,
    private readonly checkpoint: Checkpoint,
  ) {}

  async of(expected: Expectation, isRetry = false): Promise<Proved> {
    const { id: object, label } = expected;
    const served = await this.repository.find(object);
    const failed = (message: string): Proved => ({
      differences: [
        { kind: 'undeclared', respect: 'object', object, pid: served?.record.pid, label, message },
      ],
      counts: {},
      isHere: served !== undefined,
    });
    if (!served) return failed('It is not here: it was never imported, or it was purged.');
    try {
      const { findings, counts } = await this.compare(expected, served);
      return { differences: await this.judged(findings, expected, served), counts, isHere: true };
    } catch (error) {
      if (error instanceof SourceFault) return failed(`It cannot be read at the source: ${error.message}`);
      if (!isDamage(error)) throw error;
      if (isRetry) return failed(`Its stored copy cannot be read: ${messageOf(error).replace(/\.$/, '')}.`);
      await sleep(RETRY_MS);
      return this.of(expected, true);
    }
  }

  /** For an object here whose id the source does not have. */
  async ofLeftOver(id: string): Promise<Difference[]> {
    const served = await this.repository.find(id);
    if (!served || served.record.state === 'Deleted') return [];
    const { pid, label } = served.record;
    const message = 'It came from this source, where it no longer is or cannot be read.';
    return [{ kind: 'undeclared', respect: 'object', object: id, pid, label, message }];
  }

  private async compare(expected: Expectation, served: ServedObject): Promise<Compared> {
    const { repository } = this;
    if (served.record.state === 'Deleted' && expected.state !== 'Deleted')
      return whole('It was deleted here.');
    // These depend on other objects and on the time, so no earlier run can answer for them.
    return together([
      await this.compareContent(expected, served),
      await compareAccess(expected, served, repository),
      await compareMembers(expected, served, repository),
      await compareIdentifiers(expected, served),
      await compareAddresses(expected, served, repository),
    ]);
  }

  private async compareContent(expected: Expectation, served: ServedObject): Promise<Compared> {
    const key = digestOf(JSON.stringify([VERSION, expected, served.visitor.object]), 'sha256');
    const earlier = this.checkpoint.get(key);
    if (earlier) return earlier;
    try {
      for (const { content } of expected.files.flatMap(({ versions }) => versions)) await content?.digest();
    } catch (error) {
      throw new SourceFault(messageOf(error));
    }
    const description = compareDescription(expected, served).catch((error: unknown): Compared => {
      if (!isDamage(error)) throw error;
      const message = `Its description cannot be read here: ${messageOf(error)}`;
      return { findings: [{ respect: 'description', kind: 'undeclared', message }], counts: {} };
    });
    const compared = together(await Promise.all([compareBytes(expected, served), description]));
    // Damage can be mended without a new version, so a damaged object is compared again.
    if (compared.findings.every(({ kind }) => kind === undefined)) this.checkpoint.add(key, compared);
    return compared;
  }

  private async judged(
    findings: Finding[],
    expected: Expectation,
    served: ServedObject,
  ): Promise<Difference[]> {
    if (findings.length === 0) return [];
    const declared = await served.declared();
    const edited = await served.lastEdit();
    const hasMembers = findings.some(({ respect }) => respect === 'members');
    const listEdited = hasMembers ? await served.lastEditOfMembers() : undefined;
    return findings.map((finding) => {
      const { respect, subjects, message } = finding;
      const reason = finding.reason ?? (finding.kind ? undefined : reasonFor(finding, declared));
      return {
        kind: finding.kind ?? (reason === undefined ? 'undeclared' : 'declared'),
        respect,
        object: expected.id,
        pid: served.record.pid,
        label: expected.label || served.record.label,
        subject: subjects?.[0],
        message,
        reason,
        edited: respect === 'members' ? listEdited : edited,
      };
    });
  }
}

/** The source's own file cannot be read, which is no damage here. */
class SourceFault extends Error {}
