package dev.pedalhost.core.model;

/** The types of property value. */
public enum PropertyType {
    BOOL,
    INT,
    LONG,
    FLOAT,
    DOUBLE,
    STRING,
    PATH,
    URI,
    VECTOR;

    public boolean isNumber() {
        return compareTo(DOUBLE) <= 0;
    }
}
