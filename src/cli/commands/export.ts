import { Option, type Command } from "commander";
import type { Target } from "../../codegen/targets.ts";
import { LAYOUT_HELP } from "../options.ts";
import { notice, print } from "../output.ts";

/** Named here too, so that the generators load only when they are used. */
const TARGET_NAMES: Target[] = ["java", "python", "kaitai", "wireshark"];

async function printCode(name: string, { to }: { to: Target }): Promise<void> {
  const [{ loadLayout }, { generateCode }] = await Promise.all([
    import("../load-layout.ts"),
    import("../../codegen/targets.ts"),
  ]);
  const { fileName, code } = generateCode(await loadLayout(name), to);
  print(code);
  // Java insists on the file's name.
  if (to === "java") notice(`Save this as ${fileName}.`);
}

export function register(program: Command): void {
  program
    .command("export")
    .description("print a layout as Java, Python, a Kaitai .ksy or a Wireshark dissector")
    .argument("<layout>", LAYOUT_HELP)
    .addOption(new Option("--to <target>", "what to write").choices(TARGET_NAMES).makeOptionMandatory())
    .action(printCode);
}
