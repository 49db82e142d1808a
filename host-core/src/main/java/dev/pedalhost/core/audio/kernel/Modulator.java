package dev.pedalhost.core.audio.kernel;

/**
 * Makes a control follow the first sample of each cycle of a CV signal. The signal's range from {@code low} to {@code
 * high} is mapped to the values from {@code from} to {@code to}.
 */
public final class Modulator extends Handle {
    /**
     * Whether the control takes any value, whole numbers, or only its two ends. It mirrors ModulatorShape in node.h.
     */
    public enum Shape {
        SMOOTH,
        WHOLE,
        SWITCH
    }

    @SuppressWarnings("EnumOrdinal")
    public Modulator(int slot, float low, float high, float from, float to, Shape shape) {
        super(KernelApi.ph_modulator_new(slot, low, high, from, to, shape.ordinal()));
    }
}
