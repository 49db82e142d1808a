package dev.pedalhost.core.model;

import java.util.List;

/** The value of a property. A boolean is the number 0 or 1. */
public sealed interface PropertyValue {
    PropertyType type();

    record Scalar(PropertyType type, Number number) implements PropertyValue {}

    record Text(PropertyType type, String text) implements PropertyValue {}

    record Vector(PropertyType elementType, List<Number> elements) implements PropertyValue {
        @Override
        public PropertyType type() {
            return PropertyType.VECTOR;
        }
    }
}
