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
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Writes and reads the patch messages that carry a plugin's properties. Any thread may use it. */
@SuppressWarnings("ByteBufferBackingArray") // Every buffer whose array is used comes from allocate().
final class Atoms {
    /** Marks the host's own messages, so that a plugin that merely echoes one is not taken to report a change. */
    private static final int OWN_SEQUENCE_NUMBER = -1337;

    /** Room for all of a patch message except the body of its value. */
    private static final int MAX_OVERHEAD_BYTES = 128;

    private static final int MAX_VALUE_BYTES = 32_000;

    /** The size of the datatype and the language that come before a literal's text. */
    private static final int LITERAL_BYTES = 2 * Integer.BYTES;

    private static final Map<String, PropertyType> TYPES =
            Arrays.stream(PropertyType.values()).collect(Collectors.toUnmodifiableMap(Atoms::uriOf, type -> type));

    private static final Set<String> OBJECT_TYPES =
            Set.of(Uris.ATOM + "Object", Uris.ATOM + "Blank", Uris.ATOM + "Resource");

    private Atoms() {}

    private static String uriOf(PropertyType type) {
        String name = type.name();
        return Uris.ATOM
                + (type == PropertyType.URI || type == PropertyType.URID
                        ? name
                        : name.charAt(0) + name.substring(1).toLowerCase(Locale.ROOT));
    }

    static @Nullable PropertyType typeOf(String uri) {
        return TYPES.get(uri);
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

    /** Returns the body of a value's atom. Throws if the value is too large or has no such form. */
    static byte[] bodyOf(PropertyValue value) {
        if (value instanceof PropertyValue.Text text) {
            return bodyOf(text);
        }
        if (value instanceof PropertyValue.Scalar scalar) {
            return putNumber(allocate(widthOf(scalar.type())), scalar.type(), scalar.number())
                    .array();
        }
        PropertyValue.Vector vector = (PropertyValue.Vector) value;
        int width = widthOf(vector.elementType());
        requireFits((long) width * vector.elements().size());
        ByteBuffer body = allocate(VECTOR_BYTES + width * vector.elements().size());
        body.putInt(width).putInt(Urids.of(uriOf(vector.elementType())));
        vector.elements().forEach(element -> putNumber(body, vector.elementType(), element));
        return body.array();
    }

    private static byte[] bodyOf(PropertyValue.Text value) {
        byte[] text = value.text().getBytes(UTF_8);
        requireFits(text.length);
        if (value.text().indexOf(0) >= 0) {
            throw HostException.refused("a property's text cannot hold a NUL");
        }
        if (value.type() == PropertyType.URID) {
            if (text.length > 0 && !Uris.isUri(value.text())) {
                throw HostException.refused("this property takes a URI, such as urn:example:name");
            }
            return word(text.length == 0 ? 0 : Urids.of(value.text()));
        }
        int start = value.type() == PropertyType.LITERAL ? LITERAL_BYTES : 0;
        return allocate(start + text.length + 1).put(start, text).array();
    }

    private static void requireFits(long bytes) {
        if (bytes > MAX_VALUE_BYTES) {
            throw new HostException(
                    Reason.FULL, "a property's value can have 32,000 bytes at most, and this has " + bytes);
        }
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
     * Reads a message that the kernel has passed on from a plugin. The host's own messages, malformed ones, and values of
     * types that the host does not support give no events.
     */
    static List<HostEvent> report(int instance, ByteBuffer atom) {
        try {
            String kind = Urids.uri(atom.getInt(OBJECT_BYTES - Integer.BYTES));
            if (kind.equals(Uris.STATE + "StateChanged")) {
                return List.of(new HostEvent.StateChanged(instance));
            }
            if (kind.equals(Uris.PATCH + "Error")) {
                return List.of(new HostEvent.PluginLog(
                        instance, HostEvent.PluginLog.ERROR, "the plugin has answered a message with patch:Error"));
            }
            List<HostEvent> events = new ArrayList<>();
            changesIn(membersOf(atom, OBJECT_BYTES)).forEach((property, member) -> {
                PropertyValue value = valueOf(member.type(), member.body());
                if (value != null && !property.isEmpty()) {
                    events.add(new HostEvent.PropertyChanged(instance, property, value));
                }
            });
            return events;
        } catch (IndexOutOfBoundsException | BufferUnderflowException sizesAreWrong) {
            return List.of();
        }
    }

    /** A value in an object. {@code type} is a URID. */
    private record Member(int type, ByteBuffer body) {}

    /** Returns the properties that a patch:Set, a patch:Put or a patch:Patch gives values to, by URI. */
    private static Map<String, Member> changesIn(Map<String, Member> message) {
        Member number = message.get(Uris.PATCH + "sequenceNumber");
        if (number != null && number.body().getInt(0) == OWN_SEQUENCE_NUMBER) {
            return Map.of();
        }
        Member property = message.get(Uris.PATCH + "property");
        Member value = message.get(Uris.PATCH + "value");
        if (property != null && value != null) {
            return Map.of(Urids.uri(property.body().getInt(0)), value);
        }
        Member several = message.getOrDefault(Uris.PATCH + "body", message.get(Uris.PATCH + "add"));
        return several != null && OBJECT_TYPES.contains(Urids.uri(several.type()))
                ? membersOf(several.body(), OBJECT_BYTES - ATOM_BYTES)
                : Map.of();
    }

    private static Map<String, Member> membersOf(ByteBuffer object, int start) {
        Map<String, Member> members = new LinkedHashMap<>();
        for (int at = start; at + PROPERTY_BYTES <= object.limit(); ) {
            ByteBuffer body = object.slice(at + PROPERTY_BYTES, object.getInt(at + PROPERTY_VALUE + ATOM_SIZE))
                    .order(object.order());
            members.put(
                    Urids.uri(object.getInt(at + PROPERTY_KEY)),
                    new Member(object.getInt(at + PROPERTY_VALUE + ATOM_TYPE), body));
            at += PROPERTY_BYTES + padded(body.limit());
        }
        return members;
    }

    /** Reads an atom's body. Returns null if it is too short, or has a type that the host does not support. */
    static @Nullable PropertyValue valueOf(int type, ByteBuffer body) {
        try {
            return read(typeOf(Urids.uri(type)), body);
        } catch (BufferUnderflowException tooShort) {
            return null;
        }
    }

    private static @Nullable PropertyValue read(@Nullable PropertyType type, ByteBuffer body) {
        if (type == null) {
            return null;
        }
        if (type.isNumber()) {
            return new PropertyValue.Scalar(type, number(type, body));
        }
        if (type == PropertyType.URID) {
            return new PropertyValue.Text(type, Urids.uri(body.getInt()));
        }
        if (type == PropertyType.LITERAL) {
            body.get(new byte[LITERAL_BYTES]);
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

    static int padded(int size) {
        return (size + 7) & ~7;
    }
}
