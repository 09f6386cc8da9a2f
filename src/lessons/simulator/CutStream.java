import java.io.*;
import java.util.*;

/** A socket whose next segment arrives only when the reader waits. It logs each read with the line that made it. */
class CutStream extends InputStream {
  static class Blocked extends Error {}

  private static final Set<String> WHOLE = Set.of("readUnsignedByte", "readUnsignedShort", "readLong");

  final List<String> log = new ArrayList<>();
  private final byte[] bytes;
  private final TreeSet<Integer> ends;
  private final boolean closes;
  private int position;
  private int arrived;

  CutStream(byte[] bytes, Collection<Integer> cuts, boolean closes) {
    this.bytes = bytes;
    this.closes = closes;
    ends = new TreeSet<>(cuts);
    ends.add(bytes.length);
    arrived = ends.first();
  }

  /** A reader's text begins on the second line of its file. */
  static int line(Throwable here) {
    for (var frame : here.getStackTrace()) if (frame.getMethodName().equals("receive")) return frame.getLineNumber() - 1;
    throw new IllegalStateException("not called by a reader");
  }

  void deliver(byte[] message) {
    log.add("line " + line(new Throwable()) + " delivers " + HexFormat.of().formatHex(message) + " at " + position);
  }

  @Override
  public int available() {
    return arrived - position;
  }

  @Override
  public int read() {
    byte[] one = new byte[1];
    return read(one, 0, 1) == -1 ? -1 : one[0] & 0xFF;
  }

  @Override
  public int read(byte[] buffer, int offset, int most) {
    if (most == 0) return 0;
    if (position == bytes.length) {
      if (closes) return -1;
      throw new Blocked();
    }
    if (position == arrived) arrived = ends.higher(position);
    int count = Math.min(most, available());
    System.arraycopy(bytes, position, buffer, offset, count);
    var here = new Throwable();
    boolean whole = Arrays.stream(here.getStackTrace()).anyMatch(frame -> WHOLE.contains(frame.getMethodName()));
    for (int end = position + count, step = whole ? 1 : count; position < end; position += step) {
      log.add("line " + line(here) + " reads " + position + "+" + step);
    }
    return count;
  }
}
