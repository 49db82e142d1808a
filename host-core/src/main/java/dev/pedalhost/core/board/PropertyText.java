package dev.pedalhost.core.board;

import static java.util.Objects.requireNonNull;

import dev.pedalhost.core.model.PropertyInfo;
import dev.pedalhost.core.model.PropertyType;
import dev.pedalhost.core.model.PropertyValue;
import dev.pedalhost.protocol.Numbers;
import dev.pedalhost.protocol.Refusal;
import dev.pedalhost.protocol.Status;
import dev.pedalhost.protocol.Words;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Converts property values to and from their text in the protocol. */
public final class PropertyText {
    private static final Map<PropertyType, String> LETTERS = Map.ofEntries(
            Map.entry(PropertyType.BOOL, "b"),
            Map.entry(PropertyType.INT, "i"),
            Map.entry(PropertyType.LONG, "l"),
            Map.entry(PropertyType.FLOAT, "f"),
            Map.entry(PropertyType.DOUBLE, "g"),
            Map.entry(PropertyType.STRING, "s"),
            Map.entry(PropertyType.LITERAL, "s"),
            Map.entry(PropertyType.PATH, "p"),
            Map.entry(PropertyType.URI, "u"),
            Map.entry(PropertyType.URID, "u"),
            Map.entry(PropertyType.VECTOR, "v"));

    private PropertyText() {}

    public static PropertyValue read(PropertyInfo property, String text) {
        PropertyType type = property.type();
        if (type == null) {
            throw new Refusal(Status.REFUSED, property.uri() + " is of a type that cannot be written as text");
        }
        if (type == PropertyType.VECTOR) {
            return vector(text);
        }
        return type.isNumber()
                ? new PropertyValue.Scalar(type, number(type, text))
                : new PropertyValue.Text(type, text);
    }

    /**
     * Parses a number. mod-ui sends every number as a decimal, so a fraction is cut off where a whole number is wanted.
     */
    private static Number number(PropertyType type, String text) {
        return switch (type) {
            case BOOL -> Integer.valueOf(Numbers.real(text) == 0 ? 0 : 1);
            case INT -> Integer.valueOf((int) Numbers.real(text));
            case LONG -> Long.valueOf(text.contains(".") ? (long) Numbers.real(text) : Numbers.whole(text));
            case FLOAT -> Float.valueOf(Numbers.single(text));
            default -> Double.valueOf(Numbers.real(text));
        };
    }

    private static PropertyValue vector(String text) {
        String[] parts = text.split("-", 3);
        for (PropertyType type : PropertyType.values()) {
            if (parts.length == 3 && type.isNumber() && letterOf(type).equals(parts[1])) {
                List<Number> elements = parts[2].isEmpty()
                        ? List.of()
                        : Arrays.stream(parts[2].split(":", -1))
                                .map(element -> number(type, element))
                                .toList();
                if (elements.size() == Numbers.whole(parts[0])) {
                    return new PropertyValue.Vector(type, elements);
                }
            }
        }
        throw new Refusal(
                Status.REFUSED,
                Words.quoteForMessage(text) + " is no vector; write COUNT-TYPE-V:V:..., such as 2-f-0.5:1");
    }

    public static String letterOf(PropertyType type) {
        return requireNonNull(LETTERS.get(type));
    }

    public static String write(PropertyValue value) {
        if (value instanceof PropertyValue.Text text) {
            return text.text();
        }
        if (value instanceof PropertyValue.Scalar scalar) {
            return write(scalar.number());
        }
        PropertyValue.Vector vector = (PropertyValue.Vector) value;
        return vector.elements().size() + "-" + letterOf(vector.elementType()) + "-"
                + vector.elements().stream().map(PropertyText::write).collect(Collectors.joining(":"));
    }

    private static String write(Number number) {
        return number instanceof Float || number instanceof Double
                ? Numbers.fixed(number.doubleValue(), 6)
                : number.toString();
    }
}
