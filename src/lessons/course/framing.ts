import { concatBytes } from "../../data/bytes.ts";
import { stringsIn, textsFault } from "../exercise.ts";
import type { Lesson } from "../lesson.ts";
import { bigEndian, utf8 } from "../notation.ts";
import { framesOf, SENDERS } from "../simulator/senders.ts";

export const CHAT = ["hello", "how are you", "bye"];

export const stream: Lesson = {
  teaser: "Three writes go in. One read comes out, or nineteen.",
  paragraphs: [
    "TCP promises that your bytes arrive in order. It promises nothing about how they are grouped. Three writes may come out as one read, and one write as three. `flush()` sends bytes on their way; it leaves no mark among them.",
    "`read(buffer)` waits for at least one byte, then returns whatever is there. `available()` does not even wait: 0 means “nothing right now”, whether or not more is coming. On your own machine a small write arrives whole and at once, so code that trusts either can pass every test.",
    "So the sender must say how long a message is, and the reader must keep reading until it has that many bytes. That loop is all that `readFully` is.",
  ],
  lab: { readers: ["one-read", "available", "short-read", "read-loop"], messages: CHAT, plan: { kind: "writes" } },
  tries: [
    "All is well so far. Drag a cut one byte to the side.",
    "Try each reader on random cuts. Only one survives them all.",
    "Press Step. The reader here outruns the network: a segment arrives only while it waits.",
  ],
  rule: "Never ignore what `read` returns. When you know the count, call `readFully`.",
  exercise: {
    kind: "cuts",
    task: "Be the network. This reader has a length and still gets it wrong. Cut the stream so that the first message arrives intact and the second does not.",
    hint: "`readUnsignedShort` waits for both of its bytes, so a cut there does no harm. `read(message)` settles for less.",
    moral: "One short read, and the rest of the message is taken for the next length. The reader has lost its place.",
    reader: "short-read",
    messages: CHAT,
    fault({ intact }) {
      if (!intact[0]) return "The first message is damaged. It should arrive intact.";
      return intact[1] ? "The second message still arrives intact." : undefined;
    },
  },
};

const ORDERS = ["buy 10", "sell 250", "hold"];

export const framing: Lesson = {
  teaser: "Fixed size, delimiter or length prefix, and what each costs.",
  paragraphs: [
    "To put messages back into a stream is to frame them. A fixed size is the simplest frame: every message takes, say, 12 bytes. Short ones waste the rest on padding, and long ones do not fit.",
    "A delimiter, such as a newline, costs one byte and lets the sender start before it knows the length. But the reader must look at every byte, and the message must never hold that one.",
    "A length prefix carries anything, and the reader takes the payload in one call. But the sender must know the size first, and both must agree on what it counts: the payload alone, or the prefix too.",
  ],
  lab: { readers: ["fixed", "delimiter", "prefix"], messages: CHAT, plan: { kind: "random", seed: 3 } },
  tries: [
    "Compare the framing bytes and the reads of the three.",
    "Make a message longer than 12 bytes. Which framing loses it?",
  ],
  rule: "When in doubt, send a length, and write down what it counts.",
  exercise: {
    kind: "layout",
    task: "This capture holds three orders: “buy 10”, “sell 250” and “hold”. The layout misreads it. Mend the layout.",
    hint: "Count the letters of “buy 10”, then look at its length. `size` takes an expression, such as `length + 1`.",
    moral:
      "This length counts its own two bytes. Many protocols do that, many do not, and only the bytes tell you which.",
    bytes: concatBytes(ORDERS.flatMap((order) => [bigEndian(order.length + 2, 2), utf8(order)])),
    starter: SENDERS.prefixed.layout,
    fault: (values) =>
      textsFault(
        // A length may be read as bytes, which come as hex.
        stringsIn(values).filter((text) => !/^([\da-f]{2})+$/.test(text)),
        ORDERS,
      ),
  },
};

export const escaping: Lesson = {
  teaser: "One newline in a message, and it is two.",
  paragraphs: [
    "A delimiter works until someone pastes two lines into the chat box. The reader cannot tell that newline from yours, so one message becomes two, and whoever wrote the first has forged the second. In binary data, one random byte in 256 is a newline.",
    "The cure is an escape. Send a newline in the payload as the two bytes `\\` and `n`, and a real newline can mean only one thing. Now the backslash is special, so it needs an escape too: `\\\\`. Forget that, and `C:\\new` arrives with a line break in it.",
    "The price is a size that depends on the content: at worst, double.",
  ],
  lab: { readers: ["delimiter", "escaped", "prefix"], messages: ["hi\\nadmin: ok", "bye"], plan: { kind: "writes" } },
  tries: [
    "Two messages were sent. Count those received, then switch on escapes.",
    "Send nothing but `\\n\\n\\n\\n`, and compare the cost with a length prefix.",
  ],
  rule: "Escape the delimiter, and escape the escape.",
  exercise: {
    kind: "bytes",
    task: "These are two messages, sent without escapes. Mend the bytes so that the reader with escapes gets both as they were meant.",
    java: String.raw`send("a\nb");    // a, newline, b
send("C:\\new"); // C, colon, backslash, n, e, w`,
    hint: "A newline in the payload, `0A`, becomes `5C 6E`. A backslash, `5C`, becomes `5C 5C`. The `0A` that ends each message stays.",
    moral: "Now every `0A` on the wire ends a message, and every `5C` begins a pair.",
    layout: SENDERS.escaped.layout,
    starter: "61 0A 62 0A\n43 3A 5C 6E 65 77 0A",
    fault: (values) => textsFault(stringsIn(values), ["a\nb", "C:\\new"]),
  },
};

export const textAndBinary: Lesson = {
  teaser: "The BufferedReader that swallows up to 8,192 bytes.",
  paragraphs: [
    "A line of text, then binary data: it is tempting to read the line with a BufferedReader and the rest from the stream. But to find one line, the BufferedReader asks for 8,192 bytes. What came in behind the newline stays in its buffer, and your raw reads start after it.",
    "Nothing throws. The bytes are simply gone, and the reader waits for ever for a message that it has already received. Add a `sleep` to the sender, or a breakpoint, and the bug goes into hiding.",
    "Nor can you read the binary part through the Reader: UTF-8 turns each byte that it cannot decode into `U+FFFD`, for good. Text mode on Windows rewrites line ends, and one `println` to the wrong stream puts text where a length should be.",
  ],
  lab: { readers: ["buffered", "unbuffered"], messages: ["PUT a", "first", "second"], plan: { kind: "merged" } },
  tries: [
    "Step through, and watch how much the first read takes.",
    "Switch to one stream for both, and try to break it.",
  ],
  rule: "One stream, one buffer. Wrap the socket once, and read everything through that wrapper.",
  exercise: {
    kind: "cuts",
    task: "“It works on my machine.” Find cuts on which this broken reader gets every message right.",
    hint: "The BufferedReader can swallow only what has arrived. What if nothing had, behind the newline `0A`?",
    moral: "It works only if the network pauses exactly behind the newline. A test with a pause there proves nothing.",
    reader: "buffered",
    messages: ["PUT b", "one", "two"],
    fault: ({ succeeded, intact }) =>
      succeeded ? undefined : `Only ${intact.filter(Boolean).length} of the 3 messages came through right.`,
  },
};

export const files: Lesson = {
  teaser: "The size first, and the stale tail of a reused buffer.",
  paragraphs: [
    "To read until −1 works for one file, because −1 means that the sender has closed its side. For a second file, or a reply, send the size first, as a `long`: an `int` runs out at 2 GiB.",
    "Then copy through a buffer, and mind two traps. `read` fills only the first `n` bytes; behind them lies whatever the last round left. `write(buffer)` copies that stale tail too, and the file grows a ghost of itself.",
    "And `read(buffer)` knows nothing of your file. Near the end it reads straight on into the next one's size. Ask for no more than is left.",
  ],
  lab: {
    readers: ["file-stale", "file-greedy", "file-exact"],
    messages: ["ABCDEFGHIJK", "xyz"],
    plan: { kind: "merged" },
  },
  tries: [
    "Where did the letters behind K come from?",
    "Reading past the size works when each write arrives alone. See it pass, then merge them.",
  ],
  rule: "`read(buffer, 0, min(buffer.length, left))`, then `write(buffer, 0, n)`.",
  exercise: {
    kind: "bytes",
    task: "This sender has the same bug, with a buffer of 4. It sent the files “ABCDEF” and “xyz”. Mend its bytes into what it should have sent.",
    java: `out.writeLong(size);
while ((n = file.read(buffer)) != -1) out.write(buffer);`,
    hint: "The sizes, 6 and 3, are right. Delete what follows the sixth byte of the first file and the third byte of the second.",
    moral: "The stale bytes were left over from the first file. This bug does not just corrupt data: it leaks it.",
    layout: framesOf([
      { name: "size", read: "readLong" },
      { name: "content", read: "readString", size: "size" },
    ]),
    starter: "00 00 00 00 00 00 00 06\n41 42 43 44 45 46 43 44\n00 00 00 00 00 00 00 03\n78 79 7A 44",
    fault: ({ messages }) =>
      textsFault(
        (messages as { content: string }[]).map(({ content }) => content),
        ["ABCDEF", "xyz"],
      ),
  },
};
