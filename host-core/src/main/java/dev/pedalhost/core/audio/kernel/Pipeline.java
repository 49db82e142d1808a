package dev.pedalhost.core.audio.kernel;

/** The kernel's state of a pipelined graph, for one period (pipeline.h). */
public final class Pipeline extends Handle {
    /** The most stages that a pipeline can have. It mirrors base.h. */
    public static final int MAX_STAGES = 8;

    private static final int ALIGNMENT = 64;

    private final int period;

    /** One buffer for each block that is on its way, {@code stride} bytes apart. */
    public static final class Ring extends Handle {
        final int stride;

        private Ring(int stride) {
            super(KernelApi.ph_alloc((long) stride * MAX_STAGES));
            this.stride = stride;
        }
    }

    /** Reads a ring for an outlet, some cycles late, and glides when that lag changes (tap.h). */
    public static final class Tap extends Handle {
        private Tap(int period, int lag) {
            super(KernelApi.ph_tap_new(period, lag));
        }

        /** Returns the lag that the cycles have reached, rounded down. */
        public int shortestLag() {
            return KernelApi.ph_tap_shortest_lag(borrow());
        }

        /** Returns the lag that the cycles have reached, rounded up. */
        public int longestLag() {
            return KernelApi.ph_tap_longest_lag(borrow());
        }
    }

    public Pipeline(int period) {
        super(KernelApi.ph_pipeline_new(period));
        this.period = period;
    }

    public int period() {
        return period;
    }

    /** Creates a silent ring. The caller owns it. */
    public Ring newRing(boolean midi) {
        int bytes = midi ? KernelApi.ph_midi_buffer_size() : period * Float.BYTES;
        return new Ring((bytes + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT);
    }

    /** Creates a tap that starts at this lag. The caller owns it. */
    public Tap newTap(int lag) {
        return new Tap(period, lag);
    }
}
