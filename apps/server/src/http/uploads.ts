import type { Readable } from 'node:stream';
import { Injectable } from '@nestjs/common';
import { accountOf, ScriniumError } from '@scrinium/model';
import {
  Access,
  demandWriter,
  type Intake,
  Quotas,
  Settings,
  type StagedFile,
  Staging,
} from '@scrinium/repository';
import { declaredLength, hasBody, mediaTypeOf, openBody } from './body.js';
import type { Request } from './exchange.js';
import { type Form, readForm } from './multipart.js';
import { invalidRequest } from './route.js';

/** Room for a form's boundaries and fields, so that a file of exactly the limit fits. */
const ENVELOPE_BYTES = 64 * 1024;

export function isForm(request: Request): boolean {
  return mediaTypeOf(request) === 'multipart/form-data';
}

/** Takes files from requests into staging, within the limits. */
@Injectable()
export class Uploads {
  constructor(
    private readonly staging: Staging,
    private readonly quotas: Quotas,
    private readonly access: Access,
    private readonly settings: Settings,
  ) {}

  /** `checkPart` throws to refuse a file part, by its name or its size so far. With `keepsFolders`, a file's name is its whole path. */
  async form(
    request: Request,
    intake: Intake,
    checkPart: (name: string, size: number) => void,
    keepsFolders = false,
  ): Promise<Form> {
    if (!hasBody(request)) throw invalidRequest('The multipart body is empty.');
    const body = await this.open(request, (size) => this.checkSize(size - ENVELOPE_BYTES));
    return readForm(
      body,
      request.headers,
      this.settings.limits,
      (name, bytes) => {
        checkPart(name, 0);
        return intake.stage(bytes, (size) => {
          this.checkSize(size);
          checkPart(name, size);
        });
      },
      keepsFolders,
    );
  }

  async raw(request: Request, intake: Intake, check: (size: number) => void): Promise<StagedFile> {
    const body = await this.open(request, (size) => {
      this.checkSize(size);
      check(size);
    });
    return intake.stage(body, () => undefined);
  }

  private async open(request: Request, checkSize: (size: number) => void): Promise<Readable> {
    checkSize(declaredLength(request));
    await this.staging.checkRoom(declaredLength(request));
    const { metadataBytes, stallSeconds } = this.settings.limits;
    const checkRoom = await this.roomCheckFor(request);
    return openBody(request, stallSeconds, (size) => {
      checkSize(size);
      // A smaller body may be only a record. The commit decides about it.
      if (size > metadataBytes + ENVELOPE_BYTES) checkRoom?.(size - ENVELOPE_BYTES);
    });
  }

  /** A file for the object in the path counts to that one's owner. */
  private async roomCheckFor({ caller, params }: Request): Promise<((bytes: number) => void) | undefined> {
    const account = accountOf(caller);
    if (!account) return undefined;
    demandWriter(account);
    const view =
      typeof params.pid === 'string' ? await this.access.viewIfVisible(account, params.pid) : undefined;
    return this.quotas.roomCheck(account, view?.may('edit') ? view.object.record.owner : undefined);
  }

  private checkSize(size: number): void {
    const { uploadBytes } = this.settings.limits;
    if (size > uploadBytes)
      throw new ScriniumError('too-large', `The upload is larger than the limit of ${uploadBytes} bytes.`);
  }
}
