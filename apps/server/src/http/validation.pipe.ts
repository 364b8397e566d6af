import { type ArgumentMetadata, StandardSchemaValidationPipe } from '@nestjs/common';
import { describeIssues, ScriniumError, yieldIfBusy } from '@scrinium/model';

/** Checks what a route takes against its schema. A large body is walked twice, so others get a turn after each walk. */
export class ValidationPipe extends StandardSchemaValidationPipe {
  constructor() {
    super({
      exceptionFactory: (issues) =>
        new ScriniumError('invalid-request', `The request is not valid: ${describeIssues(issues)}`),
    });
  }

  override async transform<T>(value: T, metadata: ArgumentMetadata): Promise<T> {
    if (metadata.type !== 'body' || !metadata.schema) return super.transform(value, metadata);
    await yieldIfBusy();
    this.stripProtoKeys(value);
    await yieldIfBusy();
    const result = await this.validate<T>(value, metadata.schema);
    await yieldIfBusy();
    if (result.issues) throw this.exceptionFactory(result.issues);
    return result.value;
  }
}
