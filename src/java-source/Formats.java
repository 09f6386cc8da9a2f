import java.io.*;
import java.nio.*;
import java.nio.charset.StandardCharsets;
import java.util.*;
import java.util.zip.*;

/** Pairs of writers and readers for jdk.test.ts. Prints each pair's name, its bytes, and the values that its reader saw. */
public class Formats {
    static final List<Object> seen = new ArrayList<>();

    static void see(Object... values) { Collections.addAll(seen, values); }

    interface Format {
        void write(DataOutputStream out) throws IOException;
        void read(DataInputStream in) throws IOException;
    }

    public static void main(String[] args) throws Exception {
        for (Class<?> type : Formats.class.getDeclaredClasses()) {
            if (type.isInterface() || !Format.class.isAssignableFrom(type)) continue;
            Format format = (Format) type.getDeclaredConstructor().newInstance();
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            format.write(new DataOutputStream(bytes));
            seen.clear();
            format.read(new DataInputStream(new ByteArrayInputStream(bytes.toByteArray())));
            StringBuilder line = new StringBuilder(type.getSimpleName() + "\t" + HexFormat.of().formatHex(bytes.toByteArray()));
            for (Object value : seen) line.append("\t").append(value);
            System.out.write((line + "\n").getBytes(StandardCharsets.UTF_8));
        }
        System.out.flush();
    }

    static class Texts implements Format {
        String title = "Grüße", tag = "plain", wide = "wide ☃", label = "zero-ended", line = "one line";
        public void write(DataOutputStream out) throws IOException {
            byte[] raw = title.getBytes(StandardCharsets.UTF_8);
            out.writeShort(raw.length);
            out.write(raw);
            out.writeByte(tag.length());
            out.writeBytes(tag);
            out.writeInt(wide.length());
            out.writeChars(wide);
            out.write(label.getBytes("US-ASCII"));
            out.write(0);
            out.writeBytes(line + "\n");
        }
        public void read(DataInputStream in) throws IOException {
            see(new String(in.readNBytes(in.readShort() & 0xFFFF), StandardCharsets.UTF_8));
            byte[] raw = new byte[in.read()];
            in.readFully(raw, 0, raw.length);
            see(new String(raw, "ISO-8859-1"));
            char[] chars = new char[in.readInt()];
            for (int i = 0; i < chars.length; i++) chars[i] = in.readChar();
            StringBuilder name = new StringBuilder();
            for (int c; (c = in.read()) != 0; ) name.append((char) c);
            see(new String(chars), name, in.readLine());
        }
    }

    static class Sentinels implements Format {
        List<Integer> ids = List.of(71, 72);
        List<String> names = List.of("ann", "bob");
        Map<String, Long> totals = Map.of("rent", 900L);
        public void write(DataOutputStream out) throws IOException {
            for (int id : ids) { out.writeInt(id); out.writeDouble(id / 8.0 + 0.0625); }
            out.writeInt(-1);
            for (String name : names) { out.writeBoolean(true); out.writeUTF(name); }
            out.writeBoolean(false);
            for (Map.Entry<String, Long> entry : totals.entrySet()) { out.writeUTF(entry.getKey()); out.writeLong(entry.getValue()); }
            out.writeUTF("");
            for (int id : ids) out.writeShort(id * 10);
            out.writeShort(0);
            out.writeUTF("done");
        }
        public void read(DataInputStream in) throws IOException {
            int id;
            while ((id = in.readInt()) != -1) see(id, in.readDouble());
            while (in.readBoolean()) see(in.readUTF());
            for (;;) {
                String key = in.readUTF();
                if (key.isEmpty()) break;
                see(key, in.readLong());
            }
            short code = in.readShort();
            while (code != 0) { see(code); code = in.readShort(); }
            see(in.readUTF());
        }
    }

    static class Flags implements Format {
        static final int HAS_MAIL = 1, HAS_AGE = 1 << 1;
        String mail = "a@b.c", nick = null, city = "Oslo";
        Integer age = null;
        int version = 3;
        byte[] photo = null;
        public void write(DataOutputStream out) throws IOException {
            out.writeByte(version);
            int flags = 0;
            if (mail != null) flags |= HAS_MAIL;
            if (age != null) flags |= HAS_AGE;
            out.writeByte(flags);
            if (mail != null) out.writeUTF(mail);
            if (age != null) out.writeInt(age);
            for (int i = 0; i < 2; i++) nullable(out, i == 0 ? nick : city);
            if (photo == null) out.writeInt(-1);
            else { out.writeInt(photo.length); out.write(photo); }
            if (version < 2) return;
            out.writeLong(123456789012L);
        }
        static void nullable(DataOutput out, String text) throws IOException {
            if (text == null) { out.writeByte(0); return; }
            out.writeByte(1);
            out.writeUTF(text);
        }
        public void read(DataInputStream in) throws IOException {
            int version = in.readUnsignedByte();
            if (version < 1 || version > 3) throw new IOException("version");
            int flags = in.readByte();
            if ((flags & HAS_MAIL) != 0) see(in.readUTF());
            if ((flags & HAS_AGE) == HAS_AGE) see(in.readInt());
            for (int i = 2; i-- > 0; ) if (in.readByte() == 1) see(in.readUTF());
            int size = in.readInt();
            if (size >= 0) in.skipBytes(size);
            if (version >= 2) see(in.readLong());
        }
    }

    sealed interface Figure permits Circle, Label, Dot {
        void writeTo(DataOutput out) throws IOException;
    }
    record Circle(double radius) implements Figure {
        public void writeTo(DataOutput out) throws IOException { out.writeByte(200); out.writeDouble(radius); }
    }
    record Label(String text, Dot at) implements Figure {
        public void writeTo(DataOutput out) throws IOException { out.writeByte(2); out.writeUTF(text); at.body(out); }
    }
    record Dot(int x, int y) implements Figure {
        public void writeTo(DataOutput out) throws IOException { out.writeByte(3); body(out); }
        void body(DataOutput out) throws IOException { out.writeInt(x); out.writeInt(y); }
        static Dot from(DataInput in) throws IOException {
            Dot dot = new Dot(in.readInt(), in.readInt());
            see(dot.x(), dot.y());
            return dot;
        }
    }

    static class Figures implements Format {
        List<Figure> figures = List.of(new Circle(2.5), new Label("north", new Dot(-41, 42)), new Dot(43, 44));
        public void write(DataOutputStream out) throws IOException {
            for (Figure figure : figures) figure.writeTo(out);
        }
        public void read(DataInputStream in) throws IOException {
            try {
                while (true) {
                    Figure figure = switch (in.readUnsignedByte()) {
                        case 200 -> new Circle(in.readDouble());
                        case 2 -> { String text = in.readUTF(); see(text); yield new Label(text, Dot.from(in)); }
                        case 3, 4 -> Dot.from(in);
                        default -> throw new IOException("figure");
                    };
                }
            } catch (EOFException end) { return; }
        }
    }

    enum Op {
        PUT(10), GET(20), QUIT(99);
        final int code;
        Op(int code) { this.code = code; }
        static Op of(int code) {
            for (Op op : values()) if (op.code == code) return op;
            throw new IllegalArgumentException();
        }
    }

    static class Commands implements Format {
        List<Op> ops = List.of(Op.PUT, Op.GET, Op.QUIT);
        public void write(DataOutputStream out) throws IOException {
            for (Op op : ops) {
                out.writeByte(op.code);
                switch (op) {
                    case PUT: out.writeLong(7000);
                    case GET: out.writeUTF("key"); break;
                    default:
                }
            }
        }
        public void read(DataInputStream in) throws IOException {
            boolean running = true;
            while (running) {
                switch (Op.of(in.readByte())) {
                    case PUT: see(in.readLong());
                    case GET: see(in.readUTF()); break;
                    case QUIT: running = false; break;
                }
            }
        }
    }

    static class Ordinals implements Format {
        Op[] ops = {Op.GET, Op.PUT, Op.QUIT};
        public void write(DataOutputStream out) throws IOException {
            out.write(ops.length);
            for (int i = 0; i < ops.length; i++) {
                out.write(ops[i].ordinal());
                if (ops[i] == Op.QUIT) continue;
                out.writeFloat(i + 0.25f);
            }
        }
        public void read(DataInputStream in) throws IOException {
            int left = in.read();
            do {
                Op op = Op.values()[in.read()];
                if (op != Op.QUIT) see(in.readFloat());
            } while (--left > 0);
        }
    }

    static class Frames implements Format {
        List<String> notes = List.of("first", "second");
        public void write(DataOutputStream out) throws IOException {
            out.write("RF01".getBytes(StandardCharsets.US_ASCII));
            for (String note : notes) {
                ByteArrayOutputStream buffer = new ByteArrayOutputStream();
                try (DataOutputStream body = new DataOutputStream(buffer)) {
                    body.writeUTF(note);
                    body.writeInt(Integer.reverseBytes(4660));
                }
                byte[] payload = buffer.toByteArray();
                CRC32 crc = new CRC32();
                crc.update(payload);
                out.writeInt(payload.length + 4);
                out.write(payload);
                out.writeInt((int) crc.getValue());
            }
        }
        static final byte[] MAGIC = {'R', 'F', '0', '1'};
        public void read(DataInputStream in) throws IOException {
            byte[] magic = new byte[4];
            in.readFully(magic);
            if (!Arrays.equals(magic, MAGIC)) throw new IOException("magic");
            while (in.available() > 0) {
                byte[] payload = frame(in);
                DataInputStream body = new DataInputStream(new ByteArrayInputStream(payload));
                see(body.readUTF(), Integer.reverseBytes(body.readInt()));
            }
        }
        byte[] frame(DataInputStream in) throws IOException {
            byte[] payload = new byte[in.readInt() - 4];
            in.readFully(payload);
            CRC32 crc = new CRC32();
            crc.update(payload);
            if (in.readInt() != (int) crc.getValue()) throw new IOException("checksum");
            return payload;
        }
    }

    static class Node {
        String name;
        List<Node> children = new ArrayList<>();
        Node(String name, Node... children) { this.name = name; Collections.addAll(this.children, children); }
        Node(DataInput in) throws IOException {
            see(name = in.readUTF());
            for (int i = 1, n = in.readShort(); i <= n; i++) children.add(new Node(in));
        }
        void save(DataOutput out) throws IOException {
            out.writeUTF(name);
            out.writeShort(children.size());
            for (Node child : children) child.save(out);
        }
    }

    static class Trees implements Format {
        Node root = new Node("root", new Node("left", new Node("leaf")), new Node("right"));
        public void write(DataOutputStream out) throws IOException { out.writeInt(0xCAFEBABE); root.save(out); }
        public void read(DataInputStream in) throws IOException {
            if (0xCAFEBABE != in.readInt()) throw new IOException();
            root = new Node(in);
        }
    }

    static class Buffers implements Format {
        int[] samples = {1001, -1002};
        String unit = "volt";
        public void write(DataOutputStream out) throws IOException {
            byte[] text = unit.getBytes();
            ByteBuffer buffer = ByteBuffer.allocate(3 + text.length + 4 * samples.length).order(ByteOrder.LITTLE_ENDIAN);
            buffer.put((byte) text.length).put(text).putShort((short) samples.length);
            for (int sample : samples) buffer.putInt(sample);
            out.write(buffer.array());
        }
        public void read(DataInputStream in) throws IOException {
            ByteBuffer buffer = ByteBuffer.wrap(in.readAllBytes());
            buffer.order(ByteOrder.LITTLE_ENDIAN);
            byte[] text = new byte[Byte.toUnsignedInt(buffer.get())];
            buffer.get(text);
            see(new String(text), buffer.getShort());
            while (buffer.hasRemaining()) see(buffer.getInt());
        }
    }

    static class Zipped implements Format {
        Map<String, long[]> rows = Map.of("row", new long[] {300, 5_000_000_000L});
        public void write(DataOutputStream raw) throws IOException {
            try (DataOutputStream out = new DataOutputStream(new GZIPOutputStream(raw))) {
                varint(out, rows.size());
                for (String key : rows.keySet()) {
                    out.writeUTF(key);
                    varint(out, rows.get(key).length);
                    for (long cell : rows.get(key)) varint(out, cell);
                }
            }
        }
        static void varint(DataOutput out, long value) throws IOException {
            for (; (value & ~0x7FL) != 0; value >>>= 7) out.writeByte((int) (value & 0x7F) | 0x80);
            out.writeByte((int) value);
        }
        static long varint(DataInput in) throws IOException {
            long value = 0;
            for (int shift = 0; ; shift += 7) {
                byte b = in.readByte();
                value |= (long) (b & 0x7F) << shift;
                if (b >= 0) return value;
            }
        }
        public void read(DataInputStream raw) throws IOException {
            DataInputStream in = new DataInputStream(new GZIPInputStream(raw));
            for (long rows = varint(in); rows != 0; rows--) {
                see(in.readUTF());
                long cells = varint(in);
                int i = 0;
                while (i < cells) { see(varint(in)); i++; }
            }
        }
    }

    static class Values implements Format {
        Object value = List.of("deep", 77, List.of(2.75));
        public void write(DataOutputStream out) throws IOException { put(out, value); }
        void put(DataOutputStream out, Object value) throws IOException {
            if (value instanceof String text) { out.writeChar('S'); out.writeUTF(text); }
            else if (value instanceof Integer) { out.writeChar('I'); out.writeInt((Integer) value); }
            else if (value instanceof Double number) { out.writeChar('D'); out.writeDouble(number); }
            else if (value instanceof List<?> list) {
                out.writeChar('L');
                out.writeInt(list.size());
                for (Iterator<?> each = list.iterator(); each.hasNext(); ) put(out, each.next());
            }
        }
        public void read(DataInputStream in) throws IOException { take(in, in.readChar()); }
        void take(DataInputStream in, char tag) throws IOException {
            if (tag == 'S') { see(in.readUTF()); return; }
            if (tag == 'I') { see(in.readInt()); return; }
            if (tag == 'D') { see(in.readDouble()); return; }
            if (tag != 'L') throw new IOException();
            for (int n = in.readInt(); n > 0; n--) take(in, in.readChar());
        }
    }

    static class Files implements Format {
        byte[] content = new byte[300];
        String command = "PUT";
        public void write(DataOutputStream out) throws IOException {
            out.writeUTF(command);
            if ("PUT".equals(command)) {
                out.write(content.length >> 8);
                out.write(content.length & 0xFF);
                out.write(content, 0, content.length);
            }
            out.writeUTF("after");
        }
        public void read(DataInputStream in) throws IOException {
            switch (in.readUTF()) {
                case "PUT" -> {
                    int left = (in.read() << 8) | in.read();
                    byte[] block = new byte[128];
                    while (left > 0) {
                        int got = in.read(block, 0, Math.min(block.length, left));
                        if (got < 0) throw new EOFException();
                        left -= got;
                    }
                }
                case "GET" -> see(in.readInt());
            }
            see(in.readUTF());
        }
    }
}
