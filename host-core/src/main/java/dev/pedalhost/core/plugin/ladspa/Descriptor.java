package dev.pedalhost.core.plugin.ladspa;

import static java.util.Objects.requireNonNull;

import com.sun.jna.Function;
import com.sun.jna.Memory;
import com.sun.jna.Native;
import com.sun.jna.Pointer;
import dev.pedalhost.core.audio.kernel.Handle;
import dev.pedalhost.core.platform.natives.Natives;
import dev.pedalhost.core.platform.natives.Structs;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Reads and calls one plugin of a loaded library, through its LADSPA_Descriptor and, for DSSI, the DSSI_Descriptor that
 * points to it.
 */
record Descriptor(Pointer ladspa, @Nullable Pointer dssi) {
    // The fields of LADSPA_Descriptor, counted in pointers. Its numbers are as wide as a pointer.
    private static final int LADSPA_UNIQUE_ID = 0;
    private static final int LADSPA_LABEL = 1;
    private static final int LADSPA_NAME = 3;
    private static final int LADSPA_MAKER = 4;
    private static final int LADSPA_PORT_COUNT = 6;
    private static final int LADSPA_PORT_DESCRIPTORS = 7;
    private static final int LADSPA_PORT_NAMES = 8;
    private static final int LADSPA_PORT_RANGE_HINTS = 9;
    private static final int LADSPA_INSTANTIATE = 11;
    private static final int LADSPA_CONNECT_PORT = 12;
    private static final int LADSPA_ACTIVATE = 13;
    private static final int LADSPA_RUN = 14;
    private static final int LADSPA_DEACTIVATE = 17;
    private static final int LADSPA_CLEANUP = 18;

    // The fields of DSSI_Descriptor, counted in pointers.
    private static final int DSSI_LADSPA_PLUGIN = 1;
    private static final int DSSI_CONFIGURE = 2;
    private static final int DSSI_GET_PROGRAM = 3;
    private static final int DSSI_SELECT_PROGRAM = 4;
    private static final int DSSI_GET_MIDI_CONTROLLER_FOR_PORT = 5;
    private static final int DSSI_RUN_SYNTH = 6;
    private static final int DSSI_RUN_MULTIPLE_SYNTHS = 8;

    // The fields of DSSI_Program_Descriptor, counted in pointers.
    private static final int PROGRAM_BANK = 0;
    private static final int PROGRAM_PROGRAM = 1;
    private static final int PROGRAM_NAME = 2;

    // The byte offsets and the size of LADSPA_PortRangeHint.
    private static final int RANGE_HINT_DESCRIPTOR = 0;
    private static final int RANGE_LOWER_BOUND = 4;
    private static final int RANGE_UPPER_BOUND = 8;
    private static final int RANGE_BYTES = 12;

    // The fields and the size of LadspaFunctions in ladspa_processor.h, counted in pointers.
    private static final int KERNEL_CONNECT_PORT = 0;
    private static final int KERNEL_RUN = 1;
    private static final int KERNEL_RUN_SYNTH = 2;
    private static final int KERNEL_RUN_MULTIPLE_SYNTHS = 3;
    private static final int KERNEL_SELECT_PROGRAM = 4;
    private static final int KERNEL_POINTERS = 5;

    /** The value DSSI_NONE, by which a plugin says that it wants no MIDI controller for a port. */
    static final int NO_CONTROLLER = -1;

    private static final int MAX_PLUGINS = 4096;

    /** A port as the plugin declares it. */
    record Port(String name, int kind, int hints, float lower, float upper) {}

    /** Returns the library's plugins of one format. The list is empty if it has none. */
    static List<Descriptor> allIn(Pointer library, LadspaKind kind) {
        Function lookUp = Natives.function(library, kind.scheme() + "_descriptor");
        List<Descriptor> all = new ArrayList<>();
        for (long index = 0; lookUp != null && index < MAX_PLUGINS; index++) {
            Pointer found = lookUp.invokePointer(new Object[] {index});
            Pointer ladspa =
                    found == null || kind == LadspaKind.LADSPA ? found : Structs.field(found, DSSI_LADSPA_PLUGIN);
            if (ladspa == null) {
                break;
            }
            all.add(new Descriptor(ladspa, kind == LadspaKind.DSSI ? found : null));
        }
        return all;
    }

    private static String text(Pointer struct, int field) {
        Pointer text = Structs.field(struct, field);
        return text == null ? "" : Natives.text(text).replaceAll("\\p{Cc}", " ").strip();
    }

    private static long number(Pointer struct, int field) {
        return struct.getLong((long) field * Native.POINTER_SIZE);
    }

    long id() {
        return number(ladspa, LADSPA_UNIQUE_ID);
    }

    String label() {
        return text(ladspa, LADSPA_LABEL);
    }

    String name() {
        return text(ladspa, LADSPA_NAME).isEmpty() ? label() : text(ladspa, LADSPA_NAME);
    }

    String maker() {
        return text(ladspa, LADSPA_MAKER);
    }

    List<Port> ports() {
        List<Port> ports = new ArrayList<>();
        for (int i = 0; i < number(ladspa, LADSPA_PORT_COUNT); i++) {
            Pointer hint = requireNonNull(Structs.field(ladspa, LADSPA_PORT_RANGE_HINTS))
                    .share((long) i * RANGE_BYTES);
            ports.add(new Port(
                    text(requireNonNull(Structs.field(ladspa, LADSPA_PORT_NAMES)), i),
                    requireNonNull(Structs.field(ladspa, LADSPA_PORT_DESCRIPTORS))
                            .getInt((long) i * Integer.BYTES),
                    hint.getInt(RANGE_HINT_DESCRIPTOR),
                    hint.getFloat(RANGE_LOWER_BOUND),
                    hint.getFloat(RANGE_UPPER_BOUND)));
        }
        return ports;
    }

    private @Nullable Pointer ofDssi(int field) {
        return dssi == null ? null : Structs.field(dssi, field);
    }

    /** Returns whether the descriptor has all the port tables and functions that a host needs. */
    boolean isComplete() {
        boolean describesPorts = number(ladspa, LADSPA_PORT_COUNT) == 0
                || has(LADSPA_PORT_DESCRIPTORS, LADSPA_PORT_NAMES, LADSPA_PORT_RANGE_HINTS);
        return describesPorts && has(LADSPA_INSTANTIATE, LADSPA_CONNECT_PORT) && (isSynth() || has(LADSPA_RUN));
    }

    private boolean has(int... fields) {
        return Arrays.stream(fields).allMatch(field -> Structs.field(ladspa, field) != null);
    }

    boolean isSynth() {
        return ofDssi(DSSI_RUN_SYNTH) != null || ofDssi(DSSI_RUN_MULTIPLE_SYNTHS) != null;
    }

    /**
     * Returns whether the plugin has only run_multiple_synths, which must run all instances of its library in one call.
     */
    boolean runsAllAtOnce() {
        return isSynth() && ofDssi(DSSI_RUN_SYNTH) == null;
    }

    boolean hasPrograms() {
        return ofDssi(DSSI_GET_PROGRAM) != null && ofDssi(DSSI_SELECT_PROGRAM) != null;
    }

    boolean isConfigurable() {
        return ofDssi(DSSI_CONFIGURE) != null;
    }

    /** Returns the functions that the kernel calls, as a LadspaFunctions structure. */
    Memory kernelFunctions() {
        @Nullable Pointer[] functions = new Pointer[KERNEL_POINTERS];
        functions[KERNEL_CONNECT_PORT] = Structs.field(ladspa, LADSPA_CONNECT_PORT);
        functions[KERNEL_RUN] = Structs.field(ladspa, LADSPA_RUN);
        functions[KERNEL_RUN_SYNTH] = ofDssi(DSSI_RUN_SYNTH);
        functions[KERNEL_RUN_MULTIPLE_SYNTHS] = ofDssi(DSSI_RUN_MULTIPLE_SYNTHS);
        functions[KERNEL_SELECT_PROGRAM] = hasPrograms() ? ofDssi(DSSI_SELECT_PROGRAM) : null;
        return Structs.of(functions);
    }

    @Nullable
    Pointer instantiate(int sampleRate) {
        return requireNonNull(Structs.function(ladspa, LADSPA_INSTANTIATE))
                .invokePointer(new Object[] {ladspa, (long) sampleRate});
    }

    void setActive(Pointer plugin, boolean active) {
        callIfPresent(active ? LADSPA_ACTIVATE : LADSPA_DEACTIVATE, plugin);
    }

    void cleanUp(Pointer plugin) {
        callIfPresent(LADSPA_CLEANUP, plugin);
    }

    private void callIfPresent(int field, Pointer plugin) {
        Function function = Structs.function(ladspa, field);
        if (function != null) {
            function.invokeVoid(new Object[] {plugin});
        }
    }

    /** Calls DSSI's configure, and returns the plugin's error message, or the empty string if it succeeded. */
    String configure(Pointer plugin, String key, String value) {
        Pointer answer =
                requireNonNull(Structs.function(dssi, DSSI_CONFIGURE)).invokePointer(new Object[] {plugin, key, value});
        if (answer == null) {
            return "";
        }
        try (Handle owned = new Handle(answer, Natives::free)) {
            return Natives.text(owned.borrow()).strip();
        }
    }

    /** Returns the plugin's programs with their names, in the plugin's order. */
    Map<DssiProgram, String> programs(Pointer plugin) {
        Map<DssiProgram, String> programs = new LinkedHashMap<>();
        Function lookUp = hasPrograms() ? Structs.function(dssi, DSSI_GET_PROGRAM) : null;
        for (long index = 0; lookUp != null && index < DssiProgram.MAX_COUNT; index++) {
            Pointer found = lookUp.invokePointer(new Object[] {plugin, index});
            if (found == null) {
                break;
            }
            programs.putIfAbsent(
                    new DssiProgram((int) number(found, PROGRAM_BANK), (int) number(found, PROGRAM_PROGRAM)),
                    text(found, PROGRAM_NAME));
        }
        return programs;
    }

    /** Returns the MIDI controller that the plugin wants for a port, in DSSI's encoding, or {@link #NO_CONTROLLER}. */
    int controllerOf(Pointer plugin, int port) {
        Function ask = Structs.function(dssi, DSSI_GET_MIDI_CONTROLLER_FOR_PORT);
        return ask == null ? NO_CONTROLLER : ask.invokeInt(new Object[] {plugin, (long) port});
    }
}
