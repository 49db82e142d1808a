package dev.pedalhost.core.plugin.ladspa;

import com.sun.jna.Pointer;
import dev.pedalhost.core.audio.kernel.Handle;
import dev.pedalhost.core.audio.kernel.KernelApi;
import dev.pedalhost.core.audio.kernel.Node;
import dev.pedalhost.core.model.PortInfo;
import dev.pedalhost.core.model.PortType;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The kernel object that adapts one LADSPA or DSSI instance to its node. */
final class LadspaProcessor extends Handle {
    private static final int DSSI_CC_BITS = 0x20000000;
    private static final int DSSI_NRPN_BITS = 0x40000000;
    private static final int CC_MASK = 0x7F;
    private static final int NRPN_SHIFT = 7;
    private static final int NRPN_MASK = 0x3FFF;
    private static final int MAX_CC_VALUE = 127;

    // The fields and the size of ControllerMapping in controller_map.h, counted in ints.
    private static final int MAPPING_PORT = 0;
    private static final int MAPPING_CONTROLLER = 1;
    private static final int MAPPING_NRPN = 2;
    private static final int MAPPING_LOW = 3;
    private static final int MAPPING_HIGH = 4;
    private static final int MAPPING_CURVE = 5;
    private static final int MAPPING_INTS = 6;

    // These mirror ControllerCurve in controller_map.h.
    private static final int CURVE_LINEAR = 0;
    private static final int CURVE_LOGARITHMIC = 1;
    private static final int CURVE_INTEGER = 2;
    private static final int CURVE_TOGGLED = 3;

    static {
        KernelApi.bind(LadspaProcessor.class);
    }

    LadspaProcessor(Node node, Descriptor descriptor, Pointer plugin, int period) {
        super(make(node, descriptor, plugin, period));
    }

    private static @Nullable Pointer make(Node node, Descriptor descriptor, Pointer plugin, int period) {
        int[] ports = node.info().streams().stream().mapToInt(PortInfo::index).toArray();
        int[] mappings = node.info().ports().stream()
                .filter(port -> port.type() == PortType.CONTROL && port.input())
                .flatMapToInt(port -> mappingOf(port, descriptor.controllerOf(plugin, port.index())))
                .toArray();
        return ph_ladspa_new(
                node.borrow(),
                descriptor.kernelFunctions(),
                plugin,
                ports,
                mappings,
                mappings.length / MAPPING_INTS,
                period);
    }

    /**
     * Returns a port's ControllerMapping, or nothing if the plugin wants no controller for it. If one bound is missing,
     * the controller counts in steps of one from the other.
     */
    private static IntStream mappingOf(PortInfo port, int bits) {
        if (bits == Descriptor.NO_CONTROLLER || (bits & (DSSI_CC_BITS | DSSI_NRPN_BITS)) == 0) {
            return IntStream.empty();
        }
        float low = port.range().minimum();
        float high = port.range().maximum();
        low = Float.isFinite(low) ? low : Float.isFinite(high) ? high - MAX_CC_VALUE : 0;
        high = Float.isFinite(high) ? high : low + MAX_CC_VALUE;
        int[] row = new int[MAPPING_INTS];
        row[MAPPING_PORT] = port.index();
        row[MAPPING_CONTROLLER] = (bits & DSSI_CC_BITS) == 0 ? -1 : bits & CC_MASK;
        row[MAPPING_NRPN] = (bits & DSSI_NRPN_BITS) == 0 ? -1 : bits >> NRPN_SHIFT & NRPN_MASK;
        row[MAPPING_LOW] = Float.floatToIntBits(low);
        row[MAPPING_HIGH] = Float.floatToIntBits(high);
        row[MAPPING_CURVE] = curveOf(port);
        return IntStream.of(row);
    }

    private static int curveOf(PortInfo port) {
        if (port.is(PortInfo.Hint.TOGGLED)) {
            return CURVE_TOGGLED;
        }
        if (port.is(PortInfo.Hint.INTEGER)) {
            return CURVE_INTEGER;
        }
        return port.is(PortInfo.Hint.LOGARITHMIC) ? CURVE_LOGARITHMIC : CURVE_LINEAR;
    }

    /**
     * Selects a program. Unless {@code takesValues} is set, the controls keep their values. The node must be paused.
     */
    void select(DssiProgram program, boolean takesValues) {
        takeValues();
        ph_ladspa_select_program(borrow(), program.bank(), program.number(), takesValues);
    }

    /** Copies the current control values to the plugin's ports. The node must be paused. */
    void takeValues() {
        ph_ladspa_take_values(borrow());
    }

    private static native void ph_ladspa_take_values(Pointer processor);

    private static native @Nullable Pointer ph_ladspa_new(
            Pointer node,
            Pointer kernelFunctions,
            Pointer plugin,
            int[] ports,
            int[] mappings,
            int mappingCount,
            int maxFrames);

    private static native void ph_ladspa_select_program(Pointer processor, int bank, int program, boolean takesValues);
}
