package dev.pedalhost.core.audio;

/** Inputs that measure peak levels; by default they hear nothing. Control thread, except for {@link #takePeaks}. */
public interface PeakMeters {
    int COUNT = 64;

    static String portOf(int index) {
        return "mod-host:monitor_" + (index + 1);
    }

    default void open(int index) {}

    default void close(int index) {}

    /** The peak of each tap since the last call. */
    default float[] takePeaks() {
        return new float[COUNT];
    }
}
