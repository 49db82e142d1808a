package dev.pedalhost.core.audio;

import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;

/** The source of cycles, with all that goes with it. The defaults suit one that plays to nobody. */
public interface Driver extends AutoCloseable {
    int sampleRate();

    int period();

    /** The real-time priority of the audio thread, or 0. */
    default int priority() {
        return 0;
    }

    /** Whether cycles come only when the host asks for them. */
    boolean isOffline();

    /** Whether the server has stopped. That is for good; another host must take this one's place. */
    default boolean isLost() {
        return false;
    }

    default void requireServer() {
        if (isLost()) {
            throw new HostException(
                    Reason.NO_JACK_SERVER, "the JACK server has stopped; this can be done once it is back");
        }
    }

    /** What session managers know the host by. */
    default String clientName() {
        return "";
    }

    /** On return, other programs see all edits so far. */
    default void publish() {}

    Engine engine();

    Patchbay patchbay();

    TransportDriver transport();

    default MidiDriver midi() {
        return new MidiDriver() {};
    }

    default PeakMeters meters() {
        return new PeakMeters() {};
    }

    /** Returns once a whole cycle has run, or false after a second without one. */
    default boolean awaitCycle() {
        return true;
    }

    /** In percent. */
    default float load() {
        return 0;
    }

    default float peakLoad() {
        return load();
    }

    default void setFreewheeling(boolean on) {}

    /** Returns once the master output is silent, if it is to be. */
    default void setMaster(Master master) {}

    @Override
    void close();

    /** What the master output does. Mirrors jack_master.c. */
    enum Master {
        FADE_IN,
        FADE_OUT,
        MUTE
    }
}
