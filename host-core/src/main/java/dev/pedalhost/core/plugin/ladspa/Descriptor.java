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

/** One plugin of a loaded library: its LADSPA_Descriptor and, for DSSI, the DSSI_Descriptor around that. */
record Descriptor(Pointer ladspa, @Nullable Pointer dssi) {
    // Both structures, counted in words.
    private static final int LABEL = 1;
    private static final int NAME = 3;
    private static final int MAKER = 4;
    private static final int PORT_COUNT = 6;
    private static final int PORT_KINDS = 7;
    private static final int PORT_NAMES = 8;
    private static final int PORT_HINTS = 9;
    private static final int INSTANTIATE = 11;
    private static final int CONNECT_PORT = 12;
    private static final int ACTIVATE = 13;
    private static final int RUN = 14;
    private static final int DEACTIVATE = 17;
    private static final int CLEANUP = 18;
    private static final int DSSI_LADSPA = 1;
    private static final int CONFIGURE = 2;
    private static final int GET_PROGRAM = 3;
    private static final int SELECT_PROGRAM = 4;
    private static final int GET_CONTROLLER = 5;
    private static final int RUN_SYNTH = 6;
    private static final int RUN_MULTIPLE_SYNTHS = 8;

    private static final int HINT_BYTES = 12;
    private static final int MAX_PLUGINS = 4096;

    /** A port as the plugin declares it. */
    record Port(String name, int kind, int hints, float lower, float upper) {}

    /** None if the library has no plugin of that format. */
    static List<Descriptor> allIn(Pointer library, LadspaKind kind) {
        Function lookUp = Natives.function(library, kind.scheme() + "_descriptor");
        List<Descriptor> all = new ArrayList<>();
        for (long index = 0; lookUp != null && index < MAX_PLUGINS; index++) {
            Pointer found = lookUp.invokePointer(new Object[] {index});
            Pointer ladspa = found == null || kind == LadspaKind.LADSPA ? found : Structs.field(found, DSSI_LADSPA);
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

    long id() {
        return ladspa.getLong(0);
    }

    String label() {
        return text(ladspa, LABEL);
    }

    String name() {
        return text(ladspa, NAME).isEmpty() ? label() : text(ladspa, NAME);
    }

    String maker() {
        return text(ladspa, MAKER);
    }

    List<Port> ports() {
        List<Port> ports = new ArrayList<>();
        for (int i = 0; i < ladspa.getLong((long) PORT_COUNT * Native.POINTER_SIZE); i++) {
            Pointer hint = requireNonNull(Structs.field(ladspa, PORT_HINTS)).share((long) i * HINT_BYTES);
            ports.add(new Port(
                    text(requireNonNull(Structs.field(ladspa, PORT_NAMES)), i),
                    requireNonNull(Structs.field(ladspa, PORT_KINDS)).getInt((long) i * Integer.BYTES),
                    hint.getInt(0),
                    hint.getFloat(4),
                    hint.getFloat(8)));
        }
        return ports;
    }

    private @Nullable Pointer ofDssi(int field) {
        return dssi == null ? null : Structs.field(dssi, field);
    }

    /** Whether it has all that a host must call. */
    boolean isComplete() {
        boolean describesPorts =
                ladspa.getLong((long) PORT_COUNT * Native.POINTER_SIZE) == 0 || has(PORT_KINDS, PORT_NAMES, PORT_HINTS);
        return describesPorts && has(INSTANTIATE, CONNECT_PORT) && (isSynth() || has(RUN));
    }

    private boolean has(int... fields) {
        return Arrays.stream(fields).allMatch(field -> Structs.field(ladspa, field) != null);
    }

    boolean isSynth() {
        return ofDssi(RUN_SYNTH) != null || ofDssi(RUN_MULTIPLE_SYNTHS) != null;
    }

    /** Whether one call must run all the instances of its library. */
    boolean runsAllAtOnce() {
        return isSynth() && ofDssi(RUN_SYNTH) == null;
    }

    boolean hasPrograms() {
        return ofDssi(GET_PROGRAM) != null && ofDssi(SELECT_PROGRAM) != null;
    }

    boolean isConfigurable() {
        return ofDssi(CONFIGURE) != null;
    }

    /** The functions that the kernel calls, as in ladspa_processor.c. */
    Memory kernelFunctions() {
        return Structs.of(
                Structs.field(ladspa, CONNECT_PORT),
                Structs.field(ladspa, RUN),
                ofDssi(RUN_SYNTH),
                ofDssi(RUN_MULTIPLE_SYNTHS),
                hasPrograms() ? ofDssi(SELECT_PROGRAM) : null);
    }

    @Nullable
    Pointer instantiate(int sampleRate) {
        return requireNonNull(Structs.function(ladspa, INSTANTIATE))
                .invokePointer(new Object[] {ladspa, (long) sampleRate});
    }

    void setActive(Pointer plugin, boolean active) {
        callIfPresent(active ? ACTIVATE : DEACTIVATE, plugin);
    }

    void cleanUp(Pointer plugin) {
        callIfPresent(CLEANUP, plugin);
    }

    private void callIfPresent(int field, Pointer plugin) {
        Function function = Structs.function(ladspa, field);
        if (function != null) {
            function.invokeVoid(new Object[] {plugin});
        }
    }

    /** The plugin's complaint, or the empty string. */
    String configure(Pointer plugin, String key, String value) {
        Pointer answer =
                requireNonNull(Structs.function(dssi, CONFIGURE)).invokePointer(new Object[] {plugin, key, value});
        if (answer == null) {
            return "";
        }
        try (Handle owned = new Handle(answer, Natives::free)) {
            return Natives.text(owned.borrow()).strip();
        }
    }

    /** In the plugin's order, with their names. */
    Map<DssiProgram, String> programs(Pointer plugin) {
        Map<DssiProgram, String> programs = new LinkedHashMap<>();
        Function lookUp = hasPrograms() ? Structs.function(dssi, GET_PROGRAM) : null;
        for (long index = 0; lookUp != null && index < DssiProgram.MAX_COUNT; index++) {
            Pointer found = lookUp.invokePointer(new Object[] {plugin, index});
            if (found == null) {
                break;
            }
            programs.putIfAbsent(
                    new DssiProgram((int) found.getLong(0), (int) found.getLong(Long.BYTES)), text(found, 2));
        }
        return programs;
    }

    /** DSSI's bits for the controller that a port claims; -1 for none. */
    int controllerOf(Pointer plugin, int port) {
        Function ask = Structs.function(dssi, GET_CONTROLLER);
        return ask == null ? -1 : ask.invokeInt(new Object[] {plugin, (long) port});
    }
}
