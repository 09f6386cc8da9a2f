import { readObjectStream } from "../../serialization/object-stream.ts";
import type { Resolved } from "../../layout/resolve.ts";
import type { Context } from "../context.ts";
import type { Step } from "../machine.ts";

export function objectStep(node: Resolved, context: Context): Step {
  const site = context.compiler.site(node, context);
  return (m) => {
    const stream = readObjectStream(m.source, m.position, m.end);
    const { fault } = stream;
    m.seek(m.end);
    m.sink?.object(site, stream);
    return (
      !fault ||
      m.report(site, fault.code, m.span(fault.offset, fault.offset + fault.length), () => [fault.message, fault.java])
    );
  };
}
