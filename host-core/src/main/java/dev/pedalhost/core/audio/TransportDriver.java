package dev.pedalhost.core.audio;

/** The transport that plugins and other programs follow. Any thread. */
public interface TransportDriver {
    boolean isRolling();

    void start();

    void stopAndRewind();

    /** Makes the kernel's new tempo known, even while the transport stands. */
    default void tempoChanged() {}

    /** Takes charge of bars and beats if nobody has. It may block for a moment. */
    default void offerTimebase() {}

    /** Says where in the bar the transport is to be at this moment, in beats. */
    default void align(float barBeat) {}
}
