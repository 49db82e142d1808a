package dev.pedalhost.core.audio;

/** The transport that plugins and other programs follow. Any thread. */
public interface TransportDriver {
    boolean isRolling();

    void start();

    void stopAndRewind();

    /** Publishes the kernel's new tempo, even while the transport is stopped. */
    default void tempoChanged() {}

    /**
     * Becomes the timebase master, which supplies bars and beats, unless another program is. It may block for a moment.
     */
    default void offerTimebase() {}

    /** Aligns the transport so that it is at this position in the bar, in beats, at this moment. */
    default void align(float barBeat) {}
}
