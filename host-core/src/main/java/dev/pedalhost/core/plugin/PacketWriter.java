package dev.pedalhost.core.plugin;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Map;
import java.util.function.Consumer;

/** Packs values for another process of the same program, which reads them with a {@link PacketReader}. */
public final class PacketWriter {
    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();

    public PacketWriter putInt(int value) {
        bytes.writeBytes(ByteBuffer.allocate(Integer.BYTES).putInt(value).array());
        return this;
    }

    public PacketWriter putLong(long value) {
        return putInt((int) (value >> Integer.SIZE)).putInt((int) value);
    }

    public PacketWriter putFloat(float value) {
        return putInt(Float.floatToRawIntBits(value));
    }

    public PacketWriter putFlag(boolean value) {
        return putInt(value ? 1 : 0);
    }

    @SuppressWarnings("EnumOrdinal") // Both ends run the same code.
    public PacketWriter putChoice(Enum<?> value) {
        return putInt(value.ordinal());
    }

    public PacketWriter putBytes(byte[] value) {
        putInt(value.length);
        bytes.writeBytes(value);
        return this;
    }

    public PacketWriter putText(String value) {
        return putBytes(value.getBytes(UTF_8));
    }

    public PacketWriter putPath(Path value) {
        return putText(value.toString());
    }

    public <T> PacketWriter putList(Collection<T> items, Consumer<T> putItem) {
        putInt(items.size());
        items.forEach(putItem);
        return this;
    }

    public <V> PacketWriter putMap(Map<String, V> map, Consumer<V> putValue) {
        return putList(map.entrySet(), entry -> {
            putText(entry.getKey());
            putValue.accept(entry.getValue());
        });
    }

    public byte[] toBytes() {
        return bytes.toByteArray();
    }
}
