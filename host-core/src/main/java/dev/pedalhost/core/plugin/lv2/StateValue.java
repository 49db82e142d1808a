package dev.pedalhost.core.plugin.lv2;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.jna.Memory;
import com.sun.jna.Pointer;
import dev.pedalhost.core.plugin.PacketReader;
import dev.pedalhost.core.plugin.PacketWriter;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One value in a plugin's state. {@code type} is a URID, and {@code flags} are LV2's state flags. It is immutable. */
record StateValue(int type, int flags, ByteBuffer body) {
    private static final int LV2_STATE_IS_POD = 1;
    private static final int LV2_STATE_IS_PORTABLE = 2;
    static final int POD_AND_PORTABLE = LV2_STATE_IS_POD | LV2_STATE_IS_PORTABLE;

    private static final int PATH = Urids.of(Uris.ATOM + "Path");
    private static final int STRING = Urids.of(Uris.ATOM + "String");

    static StateValue copyOf(@Nullable Pointer value, int size, int type, int flags) {
        return new StateValue(type, flags, ByteBuffer.wrap(value == null ? new byte[0] : value.getByteArray(0, size)));
    }

    static StateValue path(String path) {
        return new StateValue(PATH, POD_AND_PORTABLE, ByteBuffer.allocate(0)).withText(path);
    }

    StateValue withText(String text) {
        return new StateValue(type, flags, ByteBuffer.wrap((text + '\0').getBytes(UTF_8)));
    }

    @Override
    public ByteBuffer body() {
        return body.asReadOnlyBuffer().order(ByteOrder.nativeOrder());
    }

    int size() {
        return body.limit();
    }

    boolean isPath() {
        return type == PATH;
    }

    boolean isString() {
        return type == STRING;
    }

    /** Returns whether it can be written to a file. */
    boolean isPlainData() {
        return isPath() || (flags & LV2_STATE_IS_POD) != 0;
    }

    /** Returns the text of a path or a string, or an empty string for any other type. */
    String text() {
        return isPath() || isString() ? Atoms.text(body()) : "";
    }

    /** Packs it for another process, with the URI of each URID in it. */
    void pack(PacketWriter out) {
        byte[] bytes = new byte[size()];
        body().get(bytes);
        Map<String, Integer> urids = new HashMap<>();
        new AtomUrids(Urids::uri, urid -> {
                    urids.put(Urids.uri(urid), urid);
                    return urid;
                })
                .rewrite(type, bytes);
        urids.remove("");
        out.putMap(urids, out::putInt).putInt(type).putInt(flags).putBytes(bytes);
    }

    /** Reads what {@link #pack} has written, and gives it this process's URIDs. */
    static StateValue unpack(PacketReader in) {
        Map<Integer, String> uris = new HashMap<>();
        in.getMap(in::getInt).forEach((uri, urid) -> uris.put(urid, uri));
        int foreignType = in.getInt();
        int flags = in.getInt();
        byte[] bytes = in.getBytes();
        int type = new AtomUrids(
                        urid -> uris.getOrDefault(urid, ""),
                        urid -> uris.containsKey(urid) ? Urids.of(uris.get(urid)) : 0)
                .rewrite(foreignType, bytes);
        return new StateValue(type, flags, ByteBuffer.wrap(bytes));
    }

    /** Returns a native copy. A NUL follows it, because some plugins store their texts without one. */
    Memory toNative() {
        Memory copy = new Memory(size() + 1L);
        copy.getByteBuffer(0, copy.size()).put(body()).put((byte) 0);
        return copy;
    }
}
