package dev.pedalhost.core.audio;

/**
 * Inputs that measure peak levels. The defaults measure silence. Control thread only, except for {@link #takePeaks}.
 */
public interface PeakMeters {
    int COUNT = 64;

    String PORT_PREFIX = "mod-host:monitor_";

    static String portOf(int index) {
        return PORT_PREFIX + (index + 1);
    }

    static boolean isMeter(String port) {
        return port.startsWith(PORT_PREFIX);
    }

    default void open(int index) {}

    default void close(int index) {}

    /** Returns the peak of each meter since the last call. */
    default float[] takePeaks() {
        return new float[COUNT];
    }
}
