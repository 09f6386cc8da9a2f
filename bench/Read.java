import java.io.*;

/** Reads every value of a workload with DataInputStream, and prints the number of frames: Read WORKLOAD FILE. */
public class Read {
    /** Takes in every value, so that the compiler cannot drop a read. */
    static double sum;

    interface FrameReader {
        /** Gives the frame's size. */
        int read(DataInputStream in) throws IOException;
    }

    static int event(DataInputStream in) throws IOException {
        int length = in.readInt();
        sum += in.readUnsignedByte() + in.readLong() + in.readUTF().length() + in.readUTF().length();
        sum += in.readDouble() + in.readUnsignedShort();
        return 4 + length;
    }

    static int record(DataInputStream in) throws IOException {
        sum += in.readUnsignedShort() + in.readInt() + in.readLong() + in.readUnsignedByte() + in.readUnsignedByte();
        sum += in.readDouble() + in.readDouble() + in.readFloat() + in.readInt();
        return 40;
    }

    static int order(DataInputStream in) throws IOException {
        int kind = in.readUnsignedByte();
        int length = in.readInt();
        if (kind != 4) sum += in.readLong();
        if (kind <= 2) sum += in.readUTF().length();
        if (kind == 1) {
            for (int legs = in.readUnsignedByte(); legs > 0; legs--) {
                sum += in.readUTF().length() + in.readInt() + in.readDouble();
            }
        } else if (kind == 4) {
            for (int notes = in.readUnsignedByte(); notes > 0; notes--) sum += in.readUTF().length();
            in.readFully(new byte[in.readUnsignedShort()]);
        }
        return length;
    }

    public static void main(String[] args) throws IOException {
        FrameReader reader = args[0].equals("events") ? Read::event : args[0].equals("records") ? Read::record : Read::order;
        File file = new File(args[1]);
        long frames = 0;
        try (DataInputStream in = new DataInputStream(new BufferedInputStream(new FileInputStream(file), 1 << 18))) {
            for (long left = file.length(); left > 0; frames++) left -= reader.read(in);
        }
        System.out.println(frames);
    }
}
