package dev.pedalhost.core.plugin;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pedalhost.core.model.failure.HostException;
import java.nio.ByteBuffer;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** Reads what a {@link PacketWriter} has packed. The writer is not trusted, so any damage is a {@link HostException}. */
public final class PacketReader {
    private final ByteBuffer bytes;

    public PacketReader(ByteBuffer bytes) {
        this.bytes = bytes.slice();
    }

    public static HostException malformed() {
        return HostException.refused("the plugin's process has sent nonsense");
    }

    public int getInt() {
        if (bytes.remaining() < Integer.BYTES) {
            throw malformed();
        }
        return bytes.getInt();
    }

    /** Reads a number from 0 up to but not including {@code limit}. */
    public int getIndex(int limit) {
        int index = getInt();
        if (index < 0 || index >= limit) {
            throw malformed();
        }
        return index;
    }

    public long getLong() {
        return (long) getInt() << Integer.SIZE | Integer.toUnsignedLong(getInt());
    }

    public float getFloat() {
        return Float.intBitsToFloat(getInt());
    }

    public boolean getFlag() {
        return getInt() != 0;
    }

    public <T extends Enum<T>> T getChoice(T[] choices) {
        return choices[getIndex(choices.length)];
    }

    private int getCount() {
        return getIndex(bytes.remaining() - Integer.BYTES + 1);
    }

    public byte[] getBytes() {
        byte[] value = new byte[getCount()];
        bytes.get(value);
        return value;
    }

    public String getText() {
        return new String(getBytes(), UTF_8);
    }

    public Path getPath() {
        try {
            return Path.of(getText());
        } catch (InvalidPathException e) {
            throw malformed();
        }
    }

    public <T> List<T> getList(Supplier<T> getItem) {
        List<T> items = new ArrayList<>();
        for (int left = getCount(); left > 0; left--) {
            items.add(getItem.get());
        }
        return Collections.unmodifiableList(items);
    }

    public <V> Map<String, V> getMap(Supplier<V> getValue) {
        Map<String, V> map = new LinkedHashMap<>();
        for (int left = getCount(); left > 0; left--) {
            map.put(getText(), getValue.get());
        }
        return Collections.unmodifiableMap(map);
    }
}
