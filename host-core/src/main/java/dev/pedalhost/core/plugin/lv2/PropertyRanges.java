package dev.pedalhost.core.plugin.lv2;

import dev.pedalhost.core.model.PropertyType;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Maps the {@code rdfs:range} of a property to the type that its values are sent as. */
final class PropertyRanges {
    private static final String XSD = "http://www.w3.org/2001/XMLSchema#";

    private PropertyRanges() {}

    /** Returns the type for the first range that the host supports, preferring atom types, or null if there is none. */
    static @Nullable PropertyType typeOf(List<String> ranges) {
        return Stream.concat(ranges.stream().map(Atoms::typeOf), ranges.stream().map(PropertyRanges::equivalentOf))
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
    }

    private static @Nullable PropertyType equivalentOf(String range) {
        return switch (range) {
            case XSD + "boolean" -> PropertyType.BOOL;
            case XSD + "int",
                    XSD + "integer",
                    XSD + "nonNegativeInteger",
                    XSD + "positiveInteger",
                    XSD + "short",
                    XSD + "byte",
                    XSD + "unsignedInt",
                    XSD + "unsignedShort",
                    XSD + "unsignedByte" -> PropertyType.INT;
            case XSD + "long", XSD + "unsignedLong" -> PropertyType.LONG;
            case XSD + "float", XSD + "decimal" -> PropertyType.FLOAT;
            case XSD + "double" -> PropertyType.DOUBLE;
            case XSD + "string", XSD + "normalizedString", XSD + "token", Uris.RDFS + "Literal" -> PropertyType.STRING;
            case XSD + "anyURI" -> PropertyType.URI;
            case Uris.RDFS + "Resource" -> PropertyType.URID;
            default -> null;
        };
    }
}
