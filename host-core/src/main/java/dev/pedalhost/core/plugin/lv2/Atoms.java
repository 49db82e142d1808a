package dev.pedalhost.core.plugin.lv2;

import static dev.pedalhost.core.plugin.lv2.abi.Lv2Structs.ATOM_BYTES;
import static dev.pedalhost.core.plugin.lv2.abi.Lv2Structs.ATOM_SIZE;
import static dev.pedalhost.core.plugin.lv2.abi.Lv2Structs.ATOM_TYPE;
import static dev.pedalhost.core.plugin.lv2.abi.Lv2Structs.OBJECT_BYTES;
import static dev.pedalhost.core.plugin.lv2.abi.Lv2Structs.PROPERTY_BYTES;
import static dev.pedalhost.core.plugin.lv2.abi.Lv2Structs.PROPERTY_KEY;
import static dev.pedalhost.core.plugin.lv2.abi.Lv2Structs.PROPERTY_VALUE;
import static dev.pedalhost.core.plugin.lv2.abi.Lv2Structs.VECTOR_BYTES;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pedalhost.core.model.PropertyType;
import dev.pedalhost.core.model.PropertyValue;
import dev.pedalhost.core.model.event.HostEvent;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Writes and reads the patch messages that carry a plugin's properties. Any thread may use it. */
@SuppressWarnings("ByteBufferBackingArray") // Every buffer whose array is used comes from allocate().
final class Atoms {
    /** Marks the host's own messages, so that a plugin that merely echoes one is not taken to report a change. */
    private static final int OWN_SEQUENCE_NUMBER = -1337;

    /** Room for all of a patch message except the body of its value. */
    private static final int MAX_OVERHEAD_BYTES = 128;

    private Atoms() {}

    private static String uriOf(PropertyType type) {
        String name = type.name();
        return Uris.ATOM
                + (type == PropertyType.URI
                        ? name
                        : name.charAt(0) + name.substring(1).toLowerCase(Locale.ROOT));
    }

    static @Nullable PropertyType typeOf(String uri) {
        return Arrays.stream(PropertyType.values())
                .filter(type -> uriOf(type).equals(uri))
                .findFirst()
                .orElse(null);
    }

    static byte[] get(@Nullable String property) {
        ByteBuffer atom = beginObject(Uris.PATCH + "Get", 0);
        if (property != null) {
            put(atom, Uris.PATCH + "property", Uris.ATOM + "URID", word(Urids.of(property)));
        }
        return endObject(atom);
    }

    static byte[] set(String property, PropertyValue value) {
        byte[] body = bodyOf(value);
        ByteBuffer atom = beginObject(Uris.PATCH + "Set", body.length);
        put(atom, Uris.PATCH + "sequenceNumber", uriOf(PropertyType.INT), word(OWN_SEQUENCE_NUMBER));
        put(atom, Uris.PATCH + "property", Uris.ATOM + "URID", word(Urids.of(property)));
        put(atom, Uris.PATCH + "value", uriOf(value.type()), body);
        return endObject(atom);
    }

    private static ByteBuffer beginObject(String type, int payload) {
        ByteBuffer atom = allocate(payload + MAX_OVERHEAD_BYTES);
        return atom.putInt(0).putInt(Urids.of(Uris.ATOM + "Object")).putInt(0).putInt(Urids.of(type));
    }

    private static void put(ByteBuffer atom, String key, String type, byte[] body) {
        atom.putInt(Urids.of(key))
                .putInt(0)
                .putInt(body.length)
                .putInt(Urids.of(type))
                .put(body);
        atom.position(padded(atom.position()));
    }

    private static byte[] endObject(ByteBuffer atom) {
        return Arrays.copyOf(
                atom.putInt(ATOM_SIZE, atom.position() - ATOM_BYTES).array(), atom.position());
    }

    private static byte[] bodyOf(PropertyValue value) {
        if (value instanceof PropertyValue.Text text) {
            return (text.text() + '\0').getBytes(UTF_8);
        }
        if (value instanceof PropertyValue.Scalar scalar) {
            return putNumber(allocate(widthOf(scalar.type())), scalar.type(), scalar.number())
                    .array();
        }
        PropertyValue.Vector vector = (PropertyValue.Vector) value;
        int width = widthOf(vector.elementType());
        ByteBuffer body = allocate(VECTOR_BYTES + width * vector.elements().size());
        body.putInt(width).putInt(Urids.of(uriOf(vector.elementType())));
        vector.elements().forEach(element -> putNumber(body, vector.elementType(), element));
        return body.array();
    }

    private static ByteBuffer putNumber(ByteBuffer into, PropertyType type, Number number) {
        return switch (type) {
            case LONG -> into.putLong(number.longValue());
            case FLOAT -> into.putFloat(number.floatValue());
            case DOUBLE -> into.putDouble(number.doubleValue());
            default -> into.putInt(number.intValue());
        };
    }

    /**
     * Reads a patch:Set message. Returns null if it is the host's own, is malformed, or has a type that the host does
     * not support.
     */
    static @Nullable HostEvent report(int instance, ByteBuffer atom) {
        String property = "";
        PropertyValue value = null;
        try {
            for (int at = OBJECT_BYTES; at + PROPERTY_BYTES <= atom.limit(); ) {
                String key = Urids.uri(atom.getInt(at + PROPERTY_KEY));
                ByteBuffer body = atom.slice(at + PROPERTY_BYTES, atom.getInt(at + PROPERTY_VALUE + ATOM_SIZE))
                        .order(atom.order());
                if (key.equals(Uris.PATCH + "sequenceNumber") && body.getInt() == OWN_SEQUENCE_NUMBER) {
                    return null;
                } else if (key.equals(Uris.PATCH + "property")) {
                    property = Urids.uri(body.getInt());
                } else if (key.equals(Uris.PATCH + "value")) {
                    value = valueOf(typeOf(Urids.uri(atom.getInt(at + PROPERTY_VALUE + ATOM_TYPE))), body);
                }
                at += PROPERTY_BYTES + padded(body.limit());
            }
        } catch (IndexOutOfBoundsException | BufferUnderflowException sizesAreWrong) {
            return null;
        }
        return value == null || property.isEmpty() ? null : new HostEvent.PropertyChanged(instance, property, value);
    }

    private static @Nullable PropertyValue valueOf(@Nullable PropertyType type, ByteBuffer body) {
        if (type == null) {
            return null;
        }
        if (type.isNumber()) {
            return new PropertyValue.Scalar(type, number(type, body));
        }
        if (type != PropertyType.VECTOR) {
            return new PropertyValue.Text(type, text(body));
        }
        int width = body.getInt();
        PropertyType elementType = typeOf(Urids.uri(body.getInt()));
        if (elementType == null || !elementType.isNumber() || width != widthOf(elementType)) {
            return null;
        }
        List<Number> elements = new ArrayList<>();
        while (body.remaining() >= width) {
            elements.add(number(elementType, body));
        }
        return new PropertyValue.Vector(elementType, List.copyOf(elements));
    }

    /** Reads a text up to its NUL, or to the end of the body if it has none. */
    static String text(ByteBuffer body) {
        String text = UTF_8.decode(body).toString();
        return text.indexOf(0) < 0 ? text : text.substring(0, text.indexOf(0));
    }

    static Number number(PropertyType type, ByteBuffer body) {
        return switch (type) {
            case BOOL -> Integer.valueOf(body.getInt() == 0 ? 0 : 1);
            case LONG -> Long.valueOf(body.getLong());
            case FLOAT -> Float.valueOf(body.getFloat());
            case DOUBLE -> Double.valueOf(body.getDouble());
            default -> Integer.valueOf(body.getInt());
        };
    }

    static int widthOf(PropertyType type) {
        return type == PropertyType.LONG || type == PropertyType.DOUBLE ? Long.BYTES : Integer.BYTES;
    }

    private static byte[] word(int value) {
        return allocate(Integer.BYTES).putInt(value).array();
    }

    private static ByteBuffer allocate(int size) {
        return ByteBuffer.allocate(size).order(ByteOrder.nativeOrder());
    }

    private static int padded(int size) {
        return (size + 7) & ~7;
    }
}
