package dev.pedalhost.core.plugin.ladspa;

import com.sun.jna.Pointer;
import dev.pedalhost.core.audio.kernel.Handle;
import dev.pedalhost.core.audio.kernel.KernelApi;
import dev.pedalhost.core.audio.kernel.Node;
import dev.pedalhost.core.model.PortInfo;
import dev.pedalhost.core.model.PortType;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The kernel's adapter for one instance. */
final class LadspaProcessor extends Handle {
    private static final int CONTROLLER_BIT = 0x20000000;
    private static final int PARAMETER_BIT = 0x40000000;
    private static final int CLAIM_WORDS = 6;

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
                mappings.length / CLAIM_WORDS,
                period);
    }

    /** A row of claims.h. Where a bound is missing, the controller counts in ones from the other. */
    private static IntStream mappingOf(PortInfo port, int bits) {
        if (bits == -1 || (bits & (CONTROLLER_BIT | PARAMETER_BIT)) == 0) {
            return IntStream.empty();
        }
        float low = port.range().minimum();
        float high = port.range().maximum();
        low = Float.isFinite(low) ? low : Float.isFinite(high) ? high - 127 : 0;
        high = Float.isFinite(high) ? high : low + 127;
        int shape = port.is(PortInfo.Hint.TOGGLED)
                ? 3
                : port.is(PortInfo.Hint.INTEGER) ? 2 : port.is(PortInfo.Hint.LOGARITHMIC) ? 1 : 0;
        return IntStream.of(
                port.index(),
                (bits & CONTROLLER_BIT) == 0 ? -1 : bits & 0x7F,
                (bits & PARAMETER_BIT) == 0 ? -1 : bits >> 7 & 0x3FFF,
                Float.floatToIntBits(low),
                Float.floatToIntBits(high),
                shape);
    }

    /** While the node is paused. Unless {@code takesValues}, the controls stay as they are. */
    void select(DssiProgram program, boolean takesValues) {
        takeValues();
        ph_ladspa_select_program(borrow(), program.bank(), program.number(), takesValues);
    }

    /** While the node is paused: puts the present values on the plugin's ports. */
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
