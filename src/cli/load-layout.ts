import { existsSync, statSync } from "node:fs";
import { InputError } from "../data/input-error.ts";
import { LayoutError } from "../layout/layout-error.ts";
import type { Layout } from "../layout/layout.ts";
import { parseLayout } from "../layout/parse-layout.ts";
import { readTextFile } from "./files.ts";

/** A file, or the name of a built-in layout. */
export async function loadLayout(name: string): Promise<Layout> {
  if (name !== "-" && (!existsSync(name) || statSync(name).isDirectory())) {
    const { findBuiltIn, BUILT_INS } = await import("../library/library.ts");
    const builtIn = findBuiltIn(name);
    if (builtIn) return builtIn.layout;
    const names = BUILT_INS.map((known) => known.name).join(", ");
    throw new InputError(`there is no layout file ${name}, and the built-in layouts are ${names}`);
  }
  try {
    return parseLayout(readTextFile(name));
  } catch (error) {
    if (!(error instanceof LayoutError)) throw error;
    throw new InputError(`${name}: ${error.message}`);
  }
}
