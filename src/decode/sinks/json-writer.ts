import { chunksOf } from "../../data/byte-source.ts";
import { toHex } from "../../data/bytes.ts";
import { realToJson, shortestFloat } from "../../data/numbers.ts";
import { inert } from "../../data/wording.ts";
import { Bytes, Real, type Value } from "../../layout/value.ts";
import type { ObjectStream } from "../../serialization/object-stream.ts";
import { Sink } from "../sink.ts";
import type { Site } from "../site.ts";
import type { OutputBuffer } from "./output-buffer.ts";

const [QUOTE, COMMA, BACKSLASH] = [0x22, 0x2c, 0x5c];
const NO_KEY = new Uint8Array(0);
const encoder = new TextEncoder();

/** JSON in which nothing can act on a terminal. */
export const inertJson = (value: unknown): string => inert(JSON.stringify(value));

/** For a value that has been built already. */
export function jsonOfValue(value: Value): string {
  if (typeof value === "bigint") return `"${value}"`;
  if (value instanceof Real) return inertJson(realToJson(value.value));
  if (value instanceof Bytes) return `"${toHex(value.read())}"`;
  if (Array.isArray(value)) return `[${value.map(jsonOfValue).join(",")}]`;
  if (!(value instanceof Map)) return inertJson(value);
  return `{${Array.from(value, ([name, part]) => `${inertJson(name)}:${jsonOfValue(part)}`).join(",")}}`;
}

/** Writes the values as JSON while they are read, so that even one huge frame takes no memory. */
export class JsonWriter extends Sink {
  /** True once a whole value has been written at the current level. */
  wrote = false;
  private key: Uint8Array = NO_KEY;
  private readonly keys = new Map<number, Uint8Array>();
  private readonly closers: number[] = [];
  private readonly out: OutputBuffer;

  constructor(out: OutputBuffer) {
    super();
    this.out = out;
  }

  /** The key waits until there is content, because a field that fails is absent. */
  private beginValue(): void {
    if (this.wrote) this.out.byte(COMMA);
    this.out.raw(this.key);
    this.wrote = true;
  }

  private open(opener: number): void {
    this.beginValue();
    this.out.byte(opener);
    this.closers.push(opener + 2);
    this.wrote = false;
  }

  private real(value: number): void {
    const json = realToJson(value);
    this.out.ascii(typeof json === "string" ? `"${json}"` : String(json));
  }

  private write(value: Value): void {
    const { out } = this;
    if (typeof value === "number") out.integer(value);
    else if (value instanceof Bytes) {
      out.byte(QUOTE);
      for (const chunk of chunksOf(value.source, value.start, value.start + value.length)) out.hex(chunk);
      out.byte(QUOTE);
    } else out.text(jsonOfValue(value));
  }

  override field(site: Site): void {
    let key = this.keys.get(site.id);
    if (!key) this.keys.set(site.id, (key = encoder.encode(`${inertJson(site.name)}:`)));
    this.key = key;
  }

  override element(): void {
    this.key = NO_KEY;
  }

  override group(): void {
    this.open(0x7b);
  }

  override array(): undefined {
    this.open(0x5b);
  }

  override close(): void {
    const closer = this.closers.pop();
    if (closer !== undefined) this.out.byte(closer);
    this.wrote = true;
  }

  override unwind(): void {
    while (this.closers.length > 0) this.close();
  }

  override value({ kind }: Site, value: Value): void {
    this.beginValue();
    if (typeof value !== "number" || kind === "int" || kind === undefined) this.write(value);
    else if (kind === "long") {
      this.out.byte(QUOTE);
      this.out.integer(value);
      this.out.byte(QUOTE);
    } else this.real(kind === "float" ? shortestFloat(value) : value);
  }

  override ascii(site: Site, text: Uint8Array, start: number, end: number): void {
    const { out } = this;
    if (!out.reserve(end - start + this.key.length + 3)) return super.ascii(site, text, start, end);
    const { wrote } = this;
    const { bytes, used } = out;
    this.beginValue();
    let at = out.used;
    bytes[at++] = QUOTE;
    for (let i = start; i < end; i++) {
      const byte = text[i];
      if (byte < 0x20 || byte === QUOTE || byte === BACKSLASH || byte === 0x7f) {
        out.used = used;
        this.wrote = wrote;
        return super.ascii(site, text, start, end);
      }
      bytes[at++] = byte;
    }
    bytes[at++] = QUOTE;
    out.used = at;
  }

  override object(_site: Site, stream: ObjectStream): void {
    this.beginValue();
    this.out.text(inertJson(stream.toJson()));
  }
}
