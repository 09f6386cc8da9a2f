import { viewOf } from "../../data/bytes.ts";
import { formatBytes, formatCount } from "../../data/wording.ts";
import { atWidth } from "../../data/numbers.ts";
import { READERS } from "../../data/readers.ts";
import { framesIndex, type Endian, type Layout, type Shape } from "../../layout/layout.ts";
import { testFix, type Detector } from "../finding.ts";
import { amend, amendShapes, lengthFields, nameOf, utfShapes, widthOf } from "../shapes.ts";
import type { Scene } from "../trial/scene.ts";
import type { Leaf } from "../trial/tracer.ts";

const REVERSERS: Readonly<Record<number, [type: string, call: string]>> = {
  2: ["Short", "(short) "],
  4: ["Integer", ""],
  8: ["Long", ""],
};

/** "`length` is 23 00 00 00: 587,202,560 as it is read, but 35 little-endian." */
function bothWays({ source }: Scene, leaf: Leaf | undefined, order: Endian): string {
  const codec = leaf?.shape.read && READERS[leaf.shape.read === "readUTF" ? "readShort" : leaf.shape.read].fixed;
  if (!leaf || !codec || !Number.isInteger(leaf.value)) return "";
  const bytes = source.read(leaf.start, codec.width);
  const other = codec.get(viewOf(bytes), 0, order === "little");
  if (typeof other !== "bigint" && !Number.isInteger(other)) return "";
  const number = formatCount(atWidth(other as number, 8 * codec.width, false));
  return ` The bytes of \`${nameOf(leaf.shape)}\`, ${formatBytes(bytes)}, are ${number} in that order.`;
}

function mend(shape: Shape | undefined, order: Endian): { writer: string; reader: string } {
  const [type, cast] = REVERSERS[(shape && widthOf(shape)) ?? 4] ?? REVERSERS[4];
  const method = type.replace("Integer", "Int");
  const name = shape ? nameOf(shape) : "length";
  const plain = {
    writer: `out.write${method}(${name}); // always big-endian`,
    reader: `var ${name} = in.read${method}();`,
  };
  const reversed = {
    writer: `out.write${method}(${type}.reverseBytes(${cast}${name}));`,
    reader: `var ${name} = ${type}.reverseBytes(in.read${method}());\n// or: ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN)`,
  };
  return order === "little" ? { ...plain, reader: reversed.reader } : { ...plain, writer: reversed.writer };
}

export const wrongEndian: Detector = function* (scene) {
  const { layout, broken, baseline, lengths } = scene;
  const isLength = ({ shape }: Leaf): boolean => lengths.some(({ field }) => field === shape);
  const wide = (baseline.frames[0] ?? broken).leaves.filter(
    ({ start, end, kind }) => kind === "number" && end > start + 1,
  );
  const witness = wide.find(isLength) ?? (scene.leaf && wide.includes(scene.leaf) ? scene.leaf : wide[0]);

  function attempt(
    fix: Layout,
    order: Endian,
    what: string,
    leaf: Leaf | undefined,
    price: number,
  ): ReturnType<typeof testFix> {
    const account = {
      title: `The peer is ${order}-endian`,
      message: `The peer writes ${what} with the ${order === "little" ? "low" : "high"} byte first.${bothWays(scene, leaf, order)}`,
      fix,
      fixLabel: `Read ${what === "numbers" ? "" : `${what.replaceAll("`", "")} `}as ${order}-endian`,
      java: mend(leaf?.shape, order),
    };
    return testFix(scene, account, -price);
  }

  const was = layout.endian ?? "big";
  const order = was === "big" ? "little" : "big";
  const { fields, ...about } = layout;
  const flipped = { ...amend(about, { endian: order === "big" ? undefined : order }), fields };
  yield attempt(flipped, order, "numbers", witness, 0);
  const strings = utfShapes(layout);
  if (strings.length > 0) yield attempt(amendShapes(flipped, strings, { endian: was }), order, "numbers", witness, 4);
  const frames = fields[framesIndex(layout)];
  if (frames && fields.length > 1) {
    yield attempt(amendShapes(layout, [frames], { endian: order }), order, "the frames", witness, 4);
  }
  const all = lengthFields(layout).map(({ field }) => field);
  if (all.length > 1) {
    yield attempt(amendShapes(layout, all, { endian: order }), order, "lengths", witness, 4);
  }
  const suspects = [...scene.leaves.filter(isLength), ...(scene.leaf ? [scene.leaf] : [])];
  for (const leaf of new Map(suspects.map((suspect) => [suspect.shape, suspect])).values()) {
    const own = leaf.little ? "big" : "little";
    yield attempt(amendShapes(layout, [leaf.shape], { endian: own }), own, `\`${nameOf(leaf.shape)}\``, leaf, 3);
  }
};
