import { expect, it } from "vitest";
import * as z from "zod/mini";
import { layoutSchema } from "../schema.ts";

it("public/layout.schema.json is current; `npm run schema` writes it again", async () => {
  const { $schema, ...rest } = z.toJSONSchema(layoutSchema, { target: "draft-7" });
  const json = JSON.stringify({ $schema, title: "readFully layout", ...rest }, undefined, 2);
  await expect(`${json}\n`).toMatchFileSnapshot("../../../public/layout.schema.json");
});
