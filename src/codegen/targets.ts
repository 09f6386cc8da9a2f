import { InputError } from "../data/input-error.ts";
import type { Layout } from "../layout/layout.ts";
import { generateJava } from "./java/java.ts";
import { generateKaitai } from "./kaitai/kaitai.ts";
import { buildModel } from "./model/build.ts";
import { Refusal } from "./model/model.ts";
import { generatePython } from "./python/python.ts";
import type { GeneratedCode } from "./source-text.ts";
import { generateWireshark } from "./wireshark/wireshark.ts";

export const TARGETS = {
  java: { label: "Java", generate: generateJava },
  python: { label: "Python", generate: generatePython },
  kaitai: { label: "Kaitai Struct", generate: generateKaitai },
  wireshark: { label: "Wireshark dissector", generate: generateWireshark },
} as const;

export type Target = keyof typeof TARGETS;

/** Expects a valid layout. Throws an InputError that names a construct that the target cannot express, and its place. */
export function generateCode(layout: Layout, target: Target): GeneratedCode {
  const { label, generate } = TARGETS[target];
  try {
    return generate(buildModel(layout));
  } catch (error) {
    throw error instanceof Refusal ? new InputError(`the ${label} export cannot express ${error.message}`) : error;
  }
}
