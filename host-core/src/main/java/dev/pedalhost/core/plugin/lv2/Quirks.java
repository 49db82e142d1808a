package dev.pedalhost.core.plugin.lv2;

import dev.pedalhost.core.model.PortInfo;

/** What the host knows of single plugins, where their descriptions are silent or wrong. */
final class Quirks {
    /** The largest whole number up to which a float holds them all. */
    private static final float MAX_EXACT = 1 << 24;

    private Quirks() {}

    /** DrumGizmo takes a run of no frames for its block length, and its loader then aborts. */
    static boolean failsOnEmptyRun(String plugin) {
        return plugin.equals("http://drumgizmo.org/lv2");
    }

    /** Corrects a port's range. ir.lv2 keeps its file's hash in three controls without bounds, which would count as 0 and 1. */
    static PortInfo.Range rangeOf(String symbol, PortInfo.Range described) {
        return !described.declared() && symbol.startsWith("port_fhash_")
                ? new PortInfo.Range(0, MAX_EXACT, described.initial(), true)
                : described;
    }
}
