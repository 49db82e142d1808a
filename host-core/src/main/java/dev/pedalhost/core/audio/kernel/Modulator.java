package dev.pedalhost.core.audio.kernel;

/** Makes a control follow the first sample of a signal: {@code low} gives {@code from}, {@code high} gives {@code to}. */
public final class Modulator extends Handle {
    /** Mirrors node.h. */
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
