package dev.pedalhost.core.model;

/** The types of property value. */
public enum PropertyType {
    BOOL,
    INT,
    LONG,
    FLOAT,
    DOUBLE,
    STRING,
    /** A text that travels as an RDF literal, with no language or datatype. */
    LITERAL,
    PATH,
    URI,
    /** A URI that travels as the number that the host has given it. */
    URID,
    VECTOR;

    public boolean isPlainText() {
        return this == STRING || this == LITERAL;
    }

    public boolean isNumber() {
        return compareTo(DOUBLE) <= 0;
    }
}
