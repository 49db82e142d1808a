package dev.pedalhost.core.audio;

/**
 * Inputs that measure peak levels. The defaults measure silence. Control thread only, except for {@link #takePeaks}.
 */
public interface PeakMeters {
    int COUNT = 64;

    static String portOf(int index) {
        return "mod-host:monitor_" + (index + 1);
    }

    default void open(int index) {}

    default void close(int index) {}

    /** Returns the peak of each meter since the last call. */
    default float[] takePeaks() {
        return new float[COUNT];
    }
}
