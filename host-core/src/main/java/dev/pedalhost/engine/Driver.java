package dev.pedalhost.engine;

/** The source of cycles, with all that goes with it. */
public interface Driver extends AutoCloseable {
    int sampleRate();

    int period();

    /** The real-time priority of the audio thread, or 0. */
    int priority();

    /** Whether cycles come only when the host asks for them. */
    boolean isOffline();

    Engine engine();

    Patchbay patchbay();

    TransportDriver transport();

    MidiDriver midi();

    Taps taps();

    /** Returns once a whole cycle has run, or false after a second without one. */
    boolean awaitCycle();

    /** In percent. */
    float load();

    float peakLoad();

    void setFreewheeling(boolean on);

    /** Returns once the master output is silent, if it is to be. */
    void setMaster(Master master);

    @Override
    void close();

    /** What the master output does. Mirrors jack_master.c. */
    enum Master {
        FADE_IN,
        FADE_OUT,
        MUTE
    }
}
