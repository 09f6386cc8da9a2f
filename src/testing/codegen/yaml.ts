// Reads the block-style YAML that the Kaitai export writes, and throws on anything else.
const SCALAR = /"(?:[^"\\]|\\.)*"|'[^']*'|[\w-]+|\[\]|\{\}/.source;
const LINE = new RegExp(`^( *)(- )?(?:(${SCALAR}):(?: |$))?(${SCALAR})?$`);

function scalar(text) {
  if (text.startsWith("'")) return text.slice(1, -1);
  return /^(["[{]|-?\d+$|true$|false$)/.test(text) ? JSON.parse(text) : text;
}

export function parseYaml(text) {
  const root = {};
  const open = [{ depth: -1, holder: root, key: "document" }];
  for (const line of text.split("\n").filter((line) => line && !line.startsWith("#"))) {
    const [, spaces, dash, key, value] = LINE.exec(line);
    while (open.at(-1).depth >= spaces.length) open.pop();
    if (dash) {
      const list = (open.at(-1).holder[open.at(-1).key] ??= []);
      open.push({ depth: spaces.length, holder: list, key: list.push({}) - 1 });
    }
    const holder = (open.at(-1).holder[open.at(-1).key] ??= {});
    if (value) holder[scalar(key)] = scalar(value);
    else open.push({ depth: spaces.length + (dash ? 2 : 0), holder, key: scalar(key) });
  }
  return root.document;
}
