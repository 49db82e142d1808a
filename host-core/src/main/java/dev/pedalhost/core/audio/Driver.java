package dev.pedalhost.core.audio;

import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;

/** The source of audio cycles, with its engine, transport and ports. The defaults suit a driver without hardware. */
public interface Driver extends AutoCloseable {
    int sampleRate();

    int period();

    /** Returns the real-time priority of the audio thread, or 0 if it has none. */
    default int priority() {
        return 0;
    }

    /** Returns whether cycles run only when the host asks for them, as in a render. */
    boolean isOffline();

    /** Returns whether the JACK server has stopped. A driver never recovers from that; another host must be opened. */
    default boolean isLost() {
        return false;
    }

    default void requireServer() {
        if (isLost()) {
            throw new HostException(
                    Reason.NO_JACK_SERVER, "the JACK server has stopped; this can be done once it is back");
        }
    }

    /** Returns the JACK client name by which session managers know the host. */
    default String clientName() {
        return "";
    }

    /** Makes all edits so far visible to other programs before it returns. */
    default void publish() {}

    Engine engine();

    default Patchbay patchbay() {
        return engine().patchbay();
    }

    TransportDriver transport();

    default MidiDriver midi() {
        return new MidiDriver() {};
    }

    default PeakMeters meters() {
        return new PeakMeters() {};
    }

    /** Waits until a whole cycle has run. Returns false if none has run after a second. */
    default boolean awaitCycle() {
        return true;
    }

    /** Returns how many cycles have run. */
    default long cycles() {
        return 0;
    }

    /** Returns what the server tells of its sound card. */
    default Card card() {
        return Card.UNKNOWN;
    }

    /** Returns the DSP load in percent. */
    default float load() {
        return 0;
    }

    default float peakLoad() {
        return load();
    }

    default void setFreewheeling(boolean on) {}

    /** Opens the one input of which this many of the latest frames can be read. Control thread only. */
    default Capture openCapture(int frames) {
        throw HostException.refused("a render has no live input");
    }

    /** Fades or mutes the master output. A fade-out returns once the output is silent. */
    default void setMaster(Master master) {}

    @Override
    void close();

    /**
     * A server's sound card.
     *
     * @param name empty if the server does not tell it
     * @param roundTrip the frames from its first input to its first output, without plugins
     */
    record Card(String name, int roundTrip) {
        public static final Card UNKNOWN = new Card("", 0);
    }

    /** What the master output can be told to do. The order mirrors jack_master.h. */
    enum Master {
        FADE_IN,
        FADE_OUT,
        MUTE
    }
}
