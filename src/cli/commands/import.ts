import type { Command } from "commander";
import { notice, print } from "../output.ts";

const MOST_METHODS_TOLD = 12;

async function importSource(path: string, options: { method?: string }): Promise<void> {
  const [{ readTextFile }, { importJava }, { formatLayout }] = await Promise.all([
    import("../files.ts"),
    import("../../java-source/import-java.ts"),
    import("../../layout/format-layout.ts"),
  ]);
  const { layout, method, direction, methods, notes, comparison } = importJava(readTextFile(path), options.method);
  print(formatLayout(layout));

  const others = methods.map(({ name }) => name).filter((name) => name !== method);
  if (options.method === undefined && others.length > 0) {
    const listed = others.slice(0, MOST_METHODS_TOLD).join(", ") + (others.length > MOST_METHODS_TOLD ? ", …" : "");
    notice(`This is what ${method} ${direction}. --method picks another: ${listed}`);
  }
  const file = path === "-" ? "standard input" : path;
  for (const { line, severity, message } of notes) {
    notice(`${file}:${line}: ${severity === "warning" ? "warning" : "not followed"}: ${message}`);
  }
  if (!comparison) return;
  const { reader, writer, disagreement } = comparison;
  if (!disagreement) return notice(`Found no disagreement between ${writer} and ${reader}.`);
  const { readerLine, writerLine, message } = disagreement;
  notice(`${writer} (line ${writerLine}) and ${reader} (line ${readerLine}) disagree. ${message}`);
}

export function register(program: Command): void {
  program
    .command("import")
    .description("print the layout that Java code reads or writes")
    .argument("<source>", "a Java class, a method or bare statements; - for standard input")
    .option("--method <name>", "the method to follow: name, Class.name or Class.name:line")
    .action(importSource);
}
