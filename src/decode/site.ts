import type { ValueKind } from "../data/readers.ts";
import type { LayoutPath, Shape } from "../layout/layout.ts";

/** A place in the layout, as the compiled steps know it. */
export interface Site {
  /** Unique in its program, and small. */
  readonly id: number;
  /** The field's name; for a case or a type, that of the field around it, if any. */
  readonly name: string;
  readonly shape: Shape;
  readonly layoutPath: LayoutPath;
  /** The value path from the top of the layout or type, with `[]` for each repeat: `.messages[].length`. */
  readonly template: string;
  /** Absent unless it has a reader. */
  readonly kind?: ValueKind;
}
