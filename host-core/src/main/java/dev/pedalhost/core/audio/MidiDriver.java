package dev.pedalhost.core.audio;

import dev.pedalhost.core.audio.kernel.DirectMapping;

/**
 * Operates the host's own MIDI ports. The defaults do nothing, for a driver without such ports. Any thread may use it.
 */
public interface MidiDriver {
    /** Sets whether incoming MIDI clock ticks are passed on to the host. */
    default void receiveClock(boolean on) {}

    default void sendClock(boolean on) {}

    /**
     * Tells the driver whether there are mappings whose values are sent back. The output port exists only while it is
     * needed.
     */
    default void setHasMappings(boolean any) {}

    /** Sets the mappings that are applied within the cycle. A driver that ignores them passes all MIDI to Java. One thread at a time. */
    default void setDirectMappings(DirectMapping.Table table) {}

    /** Sends a whole message of any length. */
    default void send(byte[] message) {}

    /** Returns for how long a sent message may still come back through a device or a loopback, or 0 if it cannot. */
    default long echoNanos() {
        return 0;
    }

    /** Sets whether MIDI hardware is connected through MOD's merger module, or directly. */
    default void setAggregated(boolean on) {}

    /** Starts or stops connecting all MIDI hardware, present and future, to this input as well. */
    default void followHardware(String input, boolean on) {}

    /** Ends every note behind the thru port. */
    default void panic() {}
}
