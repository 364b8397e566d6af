import { type ArgumentMetadata, StandardSchemaValidationPipe } from '@nestjs/common';
import { describeIssues, isRecord, ScriniumError, yieldIfBusy } from '@scrinium/model';

/** As Nest's `stripProtoKeys`, which copies each list first. The depth of a JSON body is limited, so this can recurse. */
function dropPrototypeKeys(value: unknown): void {
  if (Array.isArray(value)) value.forEach(dropPrototypeKeys);
  else if (isRecord(value)) {
    for (const key of ['__proto__', 'prototype', 'constructor']) Reflect.deleteProperty(value, key);
    Object.values(value).forEach(dropPrototypeKeys);
  }
}

/** Checks what a route takes against its schema. Others get a turn between the steps, as a body can be large. */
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
    dropPrototypeKeys(value);
    await yieldIfBusy();
    const result = await this.validate<T>(value, metadata.schema);
    await yieldIfBusy();
    if (result.issues) throw this.exceptionFactory(result.issues);
    return result.value;
  }
}
