import { Command, CommanderError } from "commander";
import { description, version } from "../../package.json";
import { InputError } from "../data/input-error.ts";
import { notice, UNUSABLE } from "./output.ts";

/** Each file in commands/ exports `register`, and loads what is heavy only when its command runs. */
const commands = import.meta.glob<(program: Command) => void>(["./commands/*.ts", "!**/*.test.ts"], {
  eager: true,
  import: "register",
});

const program = new Command("readfully")
  .description(description)
  .version(version)
  .exitOverride()
  .showHelpAfterError("(add --help for the usage)")
  .addHelpText(
    "after",
    "\nExit status: 0 no problem; 1 problems in the data; 2 the call, layout or file cannot be used.",
  );
for (const register of Object.values(commands)) register(program);

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof InputError) notice(`readfully: ${error.message}`);
  else if (!(error instanceof CommanderError))
    notice(`readfully: internal error: ${error instanceof Error ? error.stack : error}`);
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : UNUSABLE;
}
