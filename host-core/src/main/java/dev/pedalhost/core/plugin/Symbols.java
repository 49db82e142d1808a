package dev.pedalhost.core.plugin;

import java.util.Locale;
import java.util.Set;

/** Makes the symbols of controls in the formats whose controls have only names. */
public final class Symbols {
    private Symbols() {}

    /** Returns the symbol for a name, with a number if that is among {@code taken}, and adds it there. */
    public static String freeSymbol(String name, Set<String> taken) {
        String plain = name.isEmpty() ? "port" : name.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]", "_");
        String symbol = plain;
        for (int copy = 2; !taken.add(symbol); copy++) {
            symbol = plain + "_" + copy;
        }
        return symbol;
    }
}
