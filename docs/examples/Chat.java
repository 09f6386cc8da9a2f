import java.io.DataInputStream;
import java.io.IOException;

class Chat {
  static void readGreeting(DataInputStream in) throws IOException {
    int id = in.readInt();
    String user = in.readUTF();
  }
}
