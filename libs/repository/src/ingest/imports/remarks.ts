import type { Declaration } from '@scrinium/model';

export const orNone = <T>(items: T[]): T[] | undefined => (items.length > 0 ? items : undefined);

/** What the report and the object's log say of one object. */
export class Remarks {
  readonly warnings = new Set<string>();
  /** Why it needs rights of its own that let nobody in. */
  readonly closedBy = new Set<string>();
  /** Why it is restricted without those. */
  readonly restrictedBy = new Set<string>();
  /** The fields of its description that only the source's record keeps. */
  readonly unknownFields = new Set<string>();
  private readonly declarations = new Map<string, Declaration>();

  declare(declaration: Declaration): void {
    this.declarations.set(JSON.stringify(declaration), declaration);
  }

  /** For a difference from the source that the report must name too. */
  warnOf(declaration: Declaration): void {
    this.declare(declaration);
    this.warnings.add(declaration.reason);
  }

  get declared(): Declaration[] {
    const closings = [...this.closedBy].map((reason): Declaration => ({
      respect: 'access',
      reason: `It is restricted, because ${reason}.`,
      untranslated: true,
    }));
    return [...closings, ...this.declarations.values()];
  }
}
