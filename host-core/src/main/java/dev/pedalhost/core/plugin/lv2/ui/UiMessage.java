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
        /** Carries a port's index and its value, in either direction. */
        CONTROL,
        /** Carries a port's index and a whole atom, in either direction. */
        ATOM,
        /** Gives the window a port's index and its peak. */
        PEAK,
        /** Gives the host a port's index, and 1 if the window wants its peaks or 0 if not. */
        SUBSCRIBE,
        /** Maps a URI. The window sends it as the text, and the host answers with the URID as the number. */
        MAP,
        /** Unmaps a URID. The window sends it as the number, and the host answers with the URI as the text. */
        UNMAP,
        /** Tells the window to come to the front. The window confirms with the same message. */
        SHOW,
        /** Gives the host a property's URID, and in the text the file that the user has chosen for it. */
        FILE,
        /** Tells the host, in the text, why the window could not be opened. */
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

    @SuppressWarnings("EnumOrdinal") // Both ends run the same code.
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
