package dev.pedalhost.core.audio.kernel;

/** The kinds of message that the kernel sends. They mirror messages.h, which says what the fields of each hold. */
final class MessageKind {
    static final int MIDI = 1;
    static final int CONTROL = 2;
    static final int OUTPUTS = 3;
    static final int PLUGIN_DATA = 4;
    static final int PORT_STATE = 5;
    static final int LOG = 6;
    static final int PEAKS = 7;
    static final int ROLLING = 8;
    static final int TEMPO = 9;
    static final int PORT_ADDED = 10;
    static final int CONNECTION = 11;
    static final int PERIOD = 12;
    static final int XRUN = 13;
    static final int SERVER_GONE = 14;
    static final int SESSION = 15;
    static final int FAULT = 16;
    static final int BAD_SAMPLES = 17;
    static final int MAPPED = 18;

    private MessageKind() {}
}
