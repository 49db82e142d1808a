package dev.pedalhost.core.audio;

/** The host's own MIDI ports. A driver without them ignores all of this. Any thread. */
public interface MidiDriver {
    /** Whether clock ticks are passed on to the host. */
    default void receiveClock(boolean on) {}

    default void sendClock(boolean on) {}

    /** Whether there are mappings to send back. The output port exists only while it has a use. */
    default void setHasMappings(boolean any) {}

    default void send(int status, int first, int second) {}

    /** For how long a sent message may yet come back through a cable or a device; 0 if it cannot. */
    default long echoNanos() {
        return 0;
    }

    /** Takes hardware through MOD's merger module, or directly. */
    default void setAggregated(boolean on) {}

    /** Whether MIDI hardware, present and future, is connected to this input as well. */
    default void followHardware(String input, boolean on) {}
}
