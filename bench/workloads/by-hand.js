const isContinuation = (byte) => (byte & 0xc0) === 0x80;

/** Validates the readUTF at `start`, and gives its end. */
export function skipUtf(view, start) {
  const end = start + 2 + view.getUint16(start);
  for (let at = start + 2; at < end;) {
    if (at + 4 <= end && (view.getInt32(at, true) & 0x80808080) === 0) {
      at += 4;
      continue;
    }
    const lead = view.getUint8(at++);
    if (lead < 0x80) continue;
    const second = lead >= 0xc0 && lead < 0xf0 && isContinuation(view.getUint8(at++));
    if (!second || (lead >= 0xe0 && !isContinuation(view.getUint8(at++))) || at > end) throw new Error("malformed UTF");
  }
  return end;
}
