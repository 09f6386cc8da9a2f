import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInput;
import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.DataOutputStream;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.RecordComponent;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.StringJoiner;

/** For each pair of class and file: reads the file, writes it back, and prints both results as a line of JSON. */
public class RoundTrip {
    static String json(Object value) throws Exception {
        if (value instanceof Record) {
            StringJoiner parts = new StringJoiner(",", "[", "]").add(json(value.getClass().getSimpleName()));
            for (RecordComponent part : value.getClass().getRecordComponents()) parts.add(json(part.getAccessor().invoke(value)));
            return parts.toString();
        }
        if (value instanceof List<?> list) {
            StringJoiner items = new StringJoiner(",", "[", "]");
            for (Object item : list) items.add(json(item));
            return items.toString();
        }
        if (value == null || value instanceof Boolean) return String.valueOf(value);
        Object wide = value instanceof Float single ? (Object) single.doubleValue() : value;
        String text = value instanceof byte[] bytes ? HexFormat.of().formatHex(bytes) : wide.toString();
        StringBuilder quoted = new StringBuilder("\"");
        for (char unit : text.toCharArray()) {
            quoted.append(unit < 128 && Character.isLetterOrDigit(unit) ? "" + unit : String.format("\\u%04x", (int) unit));
        }
        return quoted + "\"";
    }

    public static void main(String[] args) throws Exception {
        for (int i = 0; i < args.length; i += 2) {
            Class<?> type = Class.forName(args[i]);
            DataInput in = new DataInputStream(new ByteArrayInputStream(Files.readAllBytes(Path.of(args[i + 1]))));
            ByteArrayOutputStream out = new ByteArrayOutputStream();
            try {
                Object value = type.getMethod("read", DataInput.class).invoke(null, in);
                type.getMethod("write", DataOutput.class).invoke(value, new DataOutputStream(out));
                System.out.println("{\"read\":" + json(value) + ",\"written\":" + json(out.toByteArray()) + "}");
            } catch (InvocationTargetException thrown) {
                System.out.println("{\"error\":" + json(thrown.getCause().toString()) + "}");
            }
        }
    }
}
