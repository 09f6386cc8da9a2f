import { messageOf } from "../../data/input-error.ts";
import { importJava, type JavaImport } from "../../java-source/import-java.ts";
import type { Session } from "../session.ts";

/** A method that the source no longer has gives way to the likeliest. */
export function read(session: Session, source: string, method?: string): JavaImport | { failure: string } {
  try {
    return importJava(source, method);
  } catch (error) {
    const failure = messageOf(error);
    return method !== undefined && failure.startsWith("no method") ? read(session, source) : { failure };
  }
}
