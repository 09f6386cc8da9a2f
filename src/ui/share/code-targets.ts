import type { Target } from "../../codegen/targets.ts";

/** Named here too, so that the generators load only in the worker. */
export const CODE_TARGETS: Readonly<Record<Target, { readonly label: string; readonly about: string }>> = {
  java: { label: "Java", about: "Records with `read(DataInput)` and `write(DataOutput)`." },
  python: { label: "Python", about: "Needs only the standard library." },
  kaitai: { label: "Kaitai Struct", about: "A `.ksy` file for Kaitai's compiler or Web IDE." },
  wireshark: { label: "Wireshark dissector", about: "A Lua plugin that reassembles TCP." },
};

export const TARGET_NAMES = Object.keys(CODE_TARGETS) as Target[];
