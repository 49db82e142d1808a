package dev.pedalhost.core.audio;

/** An input whose latest samples Java can read. It is opened and closed on the control thread. */
public interface Capture extends AutoCloseable {
    /** The input's name. Like a meter's, its connection is no part of a board. */
    String PORT = PeakMeters.PORT_PREFIX + "tuner";

    /** Fills an array with the latest samples, oldest first, or leaves it alone once closed. Any thread. */
    void read(float[] into);

    @Override
    void close();
}
