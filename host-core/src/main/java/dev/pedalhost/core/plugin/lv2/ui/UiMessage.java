package dev.pedalhost.core.plugin.lv2.ui;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;

/** One message between the host and a window's process. */
@SuppressWarnings("ArrayRecordComponent")
public record UiMessage(Kind kind, int number, float value, byte[] bytes) {
    private static final int MAX_BYTES = 64 << 20;

    public enum Kind {
        /** Either way: a port's number and its value. */
        CONTROL,
        /** Either way: a port's number and a whole atom. */
        ATOM,
        /** To the window: a port's number and its peak. */
        PEAK,
        /** To the host: a port's number, and 1 or 0 for whether its peaks are wanted. */
        SUBSCRIBE,
        /** The window asks with the text, and the host answers with the number. */
        MAP,
        /** The window asks with the number, and the host answers with the text. */
        UNMAP,
        /** To the window: come to the front. The host is answered in kind. */
        SHOW,
        /** To the host: why there is no window. */
        FAILED
    }

    public static UiMessage of(Kind kind, int number, float value) {
        return new UiMessage(kind, number, value, new byte[0]);
    }

    public static UiMessage of(Kind kind, String text) {
        return new UiMessage(kind, 0, 0, text.getBytes(UTF_8));
    }

    public String text() {
        return new String(bytes, UTF_8);
    }

    @SuppressWarnings("EnumOrdinal") // both ends run the same code
    public void writeTo(DataOutputStream out) throws IOException {
        out.writeByte(kind.ordinal());
        out.writeInt(number);
        out.writeFloat(value);
        out.writeInt(bytes.length);
        out.write(bytes);
    }

    public static UiMessage readFrom(DataInputStream in) throws IOException {
        int kind = in.readUnsignedByte();
        int number = in.readInt();
        float value = in.readFloat();
        int size = in.readInt();
        if (kind >= Kind.values().length || size < 0 || size > MAX_BYTES) {
            throw new IOException("its process sent nonsense");
        }
        byte[] bytes = new byte[size];
        in.readFully(bytes);
        return new UiMessage(Kind.values()[kind], number, value, bytes);
    }
}
