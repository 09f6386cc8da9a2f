// Builds packets and capture files for tests. Checksums are left at zero, as offloading leaves them.

export const [FIN, SYN, RST, PSH, ACK] = [1, 2, 4, 8, 16];

export const join = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));
export const hex = (text) => Buffer.from(text.replaceAll(" ", ""), "hex");

export function number(width, value, little = false) {
  const bytes = hex(
    BigInt.asUintN(8 * width, BigInt(value))
      .toString(16)
      .padStart(2 * width, "0"),
  );
  return little ? bytes.reverse() : bytes;
}

export function tcp({ seq = 0, ack = 0, flags = PSH, data = "", ports = [1000, 2000] }) {
  const fields = [...ports.map((port) => number(2, port)), number(4, seq), number(4, ack)];
  return join(...fields, [0x50, flags], hex("ffff 0000 0000"), data);
}

export function udp(data, ports = [1000, 2000]) {
  return join(...ports.map((port) => number(2, port)), number(2, 8 + data.length), [0, 0], data);
}

export function ipv4(payload, { protocol = 6, hosts = [1, 2], id = 0, offset = 0, more = false, length = -1 } = {}) {
  const sizes = [length < 0 ? 20 + payload.length : length, id, offset / 8 + (more ? 0x2000 : 0)];
  const addresses = hosts.map((host) => [10, 0, 0, host]);
  return join([0x45, 0], ...sizes.map((size) => number(2, size)), [64, protocol, 0, 0], ...addresses, payload);
}

export function ipv6(payload, { protocol = 6, from = "0000 0000 0000 0000 0000 0000 0000 0001" } = {}) {
  const to = hex("2001 0db8 0000 0000 0001 0000 0000 0002");
  return join(hex("6000 0000"), number(2, payload.length), [protocol, 64], hex(from), to, payload);
}

/** An IPv4 packet from the client, 10.0.0.1:1000, or from the server, 10.0.0.2:2000. */
export const client = (segment) => ipv4(tcp(segment));
export const server = (segment) => ipv4(tcp({ ...segment, ports: [2000, 1000] }), { hosts: [2, 1] });

export const ethernet = (payload, types = "0800") => join(Buffer.alloc(12, 2), hex(types), payload);

export const FIRST_SECOND = 1_700_000_000;

/** Packet `i` is captured `i` seconds and a quarter after FIRST_SECOND. */
export function pcap(packets, { link = 101, little = true, nano = false, snap = 262144 } = {}) {
  const words = (...values) => Buffer.concat(values.map((value) => number(4, value, little)));
  const header = join(words(nano ? 0xa1b23c4d : 0xa1b2c3d4), number(2, 2, little), number(2, 4, little));
  const records = packets.flatMap((packet, i) => [
    words(FIRST_SECOND + i, nano ? 250e6 : 250e3, Math.min(snap, packet.length), packet.length),
    packet.subarray(0, snap),
  ]);
  return Buffer.concat([header, words(0, 0, snap, link), ...records]);
}

/** The blocks of a pcapng section in one byte order. */
export function pcapng(little) {
  const [short, word] = [2, 4].map((width) => (value) => number(width, value, little));
  const padded = (bytes) => join(bytes, Buffer.alloc(-bytes.length & 3));
  function block(type, ...parts) {
    const body = padded(join(...parts));
    return join(word(type), word(body.length + 12), body, word(body.length + 12));
  }
  const timed = (ticks, packet) =>
    join(word(BigInt(ticks) >> 32n), word(ticks), word(packet.length), word(packet.length), packet);
  return {
    block,
    section: () => block(0x0a0d0d0a, word(0x1a2b3c4d), short(1), short(0), number(8, -1)),
    option: (code, value) => join(short(code), short(value.length), padded(value)),
    interface: (link, ...options) => block(1, short(link), short(0), word(0), ...options),
    enhanced: (index, ticks, packet) => block(6, word(index), timed(ticks, packet)),
    obsolete: (index, ticks, packet) => block(2, short(index), short(7), timed(ticks, packet)),
    simple: (packet) => block(3, word(packet.length), packet),
  };
}
