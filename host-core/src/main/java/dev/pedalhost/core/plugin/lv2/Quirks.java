package dev.pedalhost.core.plugin.lv2;

import dev.pedalhost.core.model.PortInfo;
import org.jspecify.annotations.Nullable;

/** What the host knows of single plugins, where their descriptions are silent or wrong. */
final class Quirks {
    /** The largest whole number up to which a float holds them all. */
    private static final float MAX_EXACT = 1 << 24;

    private static final String LSP = "http://lsp-plug.in/";

    private Quirks() {}

    /** DrumGizmo takes a run of no frames for its block length, and its loader then aborts. */
    static boolean failsOnEmptyRun(String plugin) {
        return plugin.equals("http://drumgizmo.org/lv2");
    }

    /**
     * Returns the state's key for a file property, if the plugin is one of those whose versions in Debian 12 ignore the message that
     * sets it. Otherwise it returns null.
     */
    static @Nullable String stateKeyOf(String plugin, String property) {
        if (plugin.startsWith(LSP)) {
            return plugin + lspKeyEnd(property);
        }
        return plugin.startsWith("http://gareus.org/oss/lv2/zeroconvolv#") ? property : null;
    }

    /** Returns whether a state's key stands for a property. LSP has declared other URIs than it uses. */
    static boolean isKeyOf(String key, String property) {
        return key.equals(property) || (key.startsWith(LSP) && key.endsWith(lspKeyEnd(property)));
    }

    private static String lspKeyEnd(String property) {
        return "/ports#" + property.replaceFirst(".*[/#]", "");
    }

    /** Corrects a port's range. ir.lv2 keeps its file's hash in three controls without bounds, which would count as 0 and 1. */
    static PortInfo.Range rangeOf(String symbol, PortInfo.Range described) {
        return !described.declared() && symbol.startsWith("port_fhash_")
                ? new PortInfo.Range(0, MAX_EXACT, described.initial(), true)
                : described;
    }
}
