package dev.pedalhost.engine;

/** Inputs that measure peak levels. Control thread, except for {@link #takePeaks}. */
public interface Taps {
    int COUNT = 64;

    static String portOf(int index) {
        return "mod-host:monitor_" + (index + 1);
    }

    void open(int index);

    void close(int index);

    /** The peak of each tap since the last call. */
    float[] takePeaks();
}
