import java.io.*;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.math.*;
import java.nio.file.*;
import java.time.*;
import java.util.*;
import java.util.concurrent.*;

/** Writes the streams that object-stream.test.ts reads, and notes what the JDK throws on damaged copies of one. */
public class Graphs {
    static class Base implements Serializable { int id = 1; String label = "base"; }

    static class Primitives extends Base {
        int id = 2; byte b = -3; char c = '\u00e9'; short s = -300; long j = Long.MIN_VALUE; float f = 0.1f;
        double d = -0.0; boolean z = true; String __proto__ = "harmless"; transient int skipped = 9;
    }

    static class Link implements Serializable { int value; Link next; }

    static class Tagged extends ArrayList<String> { String tag = "mine"; }

    record Point(int x, int y) implements Serializable {}

    static class Handler implements InvocationHandler, Serializable {
        public Object invoke(Object proxy, Method method, Object[] arguments) { return null; }
    }

    public static class External implements Externalizable {
        public void writeExternal(ObjectOutput out) throws IOException { out.writeUTF("Europe/Oslo"); out.writeObject(7); }
        public void readExternal(ObjectInput in) {}
    }

    static class NoFields implements Serializable {
        long value; NoFields next, previous;
        private void writeObject(ObjectOutputStream out) throws IOException { out.writeLong(value); out.writeObject(next); }
    }

    static class FewerObjects implements Serializable {
        FewerObjects next, previous;
        private void writeObject(ObjectOutputStream out) throws IOException { out.writeObject(next); }
    }

    static class VersionFirst implements Serializable {
        int count = 5; String name = "late";
        private void writeObject(ObjectOutputStream out) throws IOException { out.writeInt(3); out.defaultWriteObject(); }
    }

    static class LooksLikeBlock implements Serializable {
        int value = 0x77020000;
        private void writeObject(ObjectOutputStream out) throws IOException { out.defaultWriteObject(); }
    }

    static class Refuses implements Serializable {
        boolean flag;
        private void writeObject(ObjectOutputStream out) throws IOException { throw new IOException("not today"); }
    }

    interface Writing { void to(ObjectOutputStream out) throws IOException; }

    static Path folder;

    static byte[] write(String name, Writing writing) throws IOException {
        var bytes = new ByteArrayOutputStream();
        try (var out = new ObjectOutputStream(bytes)) { writing.to(out); }
        Files.write(folder.resolve(name), bytes.toByteArray());
        return bytes.toByteArray();
    }

    static byte[] objects(String name, Object... objects) throws IOException {
        return write(name, out -> { for (Object object : objects) out.writeObject(object); });
    }

    static String thrownBy(byte[] bytes) {
        try (var in = new ObjectInputStream(new ByteArrayInputStream(bytes))) { in.readObject(); return ""; }
        catch (Exception thrown) { return thrown.toString(); }
    }

    static void writeAll() throws IOException {
        objects("fields", new Primitives(), new Point(3, 4));
        objects("plain", 42, 7L, 2.0, 'x', true, "nul\0 \ud83d\ude00", TimeUnit.DAYS, String.class, new Date(86_400_000),
            new BigInteger("-123456789012345678901234567890"), new BigDecimal("-0.050"),
            UUID.fromString("f81d4fae-7dec-11d0-a765-00a0c91e6bf6"), Instant.parse("2024-02-29T12:00:00.000123Z"),
            LocalDate.of(2024, 2, 29), LocalTime.of(7, 0), LocalDateTime.of(2024, 2, 29, 7, 8, 9, 5_000_000));
        var list = List.of("a", "b");
        objects("lists", list, Arrays.asList("a", "b"), new ArrayList<>(list), new LinkedList<>(list), new Vector<>(list),
            new ArrayDeque<>(list), new PriorityQueue<>(list), new HashSet<>(list), new LinkedHashSet<>(list),
            new TreeSet<>(list), new CopyOnWriteArrayList<>(list), new CopyOnWriteArraySet<>(list),
            new ConcurrentLinkedQueue<>(list), new ConcurrentLinkedDeque<>(list), new LinkedBlockingQueue<>(list),
            new LinkedBlockingDeque<>(list), Collections.checkedList(new ArrayList<>(list), String.class),
            Collections.unmodifiableList(Collections.synchronizedList(new ArrayList<>(list))));
        var map = Map.of("k", 1);
        objects("maps", map, new HashMap<>(map), new LinkedHashMap<>(map), new TreeMap<>(map), new Hashtable<>(map),
            new IdentityHashMap<>(map), new ConcurrentHashMap<>(map), new ConcurrentSkipListMap<>(map),
            Collections.singletonMap("k", 1), Collections.unmodifiableMap(new HashMap<>(map)));
        var tagged = new Tagged();
        tagged.add("a");
        var wrapped = new ArrayList<>(list);
        objects("shaped", tagged, new TreeSet<>(Comparator.reverseOrder()), Collections.unmodifiableList(wrapped), wrapped);
        objects("arrays", new byte[] {1, -1}, "hi".toCharArray(), new long[] {Long.MAX_VALUE}, new int[][] {{1}, null});
        objects("big-array", (Object) java.util.stream.IntStream.range(0, 1_000_000).toArray());
        var ring = new Link();
        ring.next = ring;
        String text = "y".repeat(70_000);
        write("handles", out -> {
            out.writeObject(ring); out.writeObject(text); out.writeObject(text); out.reset(); out.writeObject(ring);
        });
        write("blocks", out -> { out.write(new byte[1023]); out.writeInt(-2); out.writeObject("x"); out.writeLong(5); });
        objects("special", new External(), Proxy.newProxyInstance(null, new Class<?>[] {Runnable.class}, new Handler()));
        write("protocol-1", out -> { out.useProtocolVersion(1); out.writeObject(new External()); });
        Link chain = null;
        NoFields bare = null;
        FewerObjects fewer = null;
        for (int i = 100_000; i > 0; i--) { var link = new Link(); link.value = i; link.next = chain; chain = link; }
        for (int i = 2_000; i > 0; i--) {
            var one = new NoFields(); one.value = i; one.next = bare; bare = one;
            var other = new FewerObjects(); other.next = fewer; fewer = other;
        }
        objects("chain", chain);
        objects("habits", new LooksLikeBlock(), new VersionFirst(), bare, fewer, "end");
        write("aborted", out -> {
            for (Object bad : new Object[] {new Object(), new Refuses()}) {
                try { out.writeObject(new ArrayList<>(List.of("kept", bad))); } catch (IOException expected) {}
            }
            out.writeObject("after");
        });
        byte[] whole = objects("mixed", (Object) new Object[] {new Primitives(), new int[] {1, 2}, TimeUnit.DAYS, ring});
        var thrown = new ArrayList<String>();
        for (int length = 0; length < whole.length; length++) thrown.add(thrownBy(Arrays.copyOf(whole, length)));
        Files.write(folder.resolve("mixed-cut"), thrown);
        thrown.clear();
        String array = "aced0005757200135b4c6a6176612e6c616e672e4f626a6563743b90ce589f1073296c0200007870";
        for (String hex : List.of("0000002a", "aced0004", "aced000500", "aced0005aced0005", "aced000571007e0003",
            "aced0005740002c328", "aced00057374", "aced00057affffffff", array + "0000000179", array + "0000000178",
            array + "00000001770100", array + "ffffffff", "aced000573720001410000000000000001060000")) {
            thrown.add(hex + "\t" + thrownBy(HexFormat.of().parseHex(hex)));
        }
        Files.write(folder.resolve("damaged"), thrown);
    }

    public static void main(String[] arguments) throws Exception {
        folder = Path.of(arguments[0]);
        // ObjectOutputStream recurses, so the long chain needs a large stack.
        var task = new FutureTask<Void>(() -> { writeAll(); return null; });
        new Thread(null, task, "writer", 1L << 29).start();
        task.get();
    }
}
