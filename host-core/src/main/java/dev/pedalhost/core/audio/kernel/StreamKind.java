package dev.pedalhost.core.audio.kernel;

import dev.pedalhost.core.model.PortInfo;

/** The kinds of buffer that a node reads and writes. It mirrors StreamKind in processor.h. */
public enum StreamKind {
    AUDIO_IN,
    CV_IN,
    MIDI_IN,
    AUDIO_OUT,
    CV_OUT,
    MIDI_OUT;

    public static StreamKind of(PortInfo port) {
        return switch (port.type()) {
            case AUDIO -> port.input() ? AUDIO_IN : AUDIO_OUT;
            case CV -> port.input() ? CV_IN : CV_OUT;
            case MIDI -> port.input() ? MIDI_IN : MIDI_OUT;
            default -> throw new IllegalArgumentException(port.symbol() + " carries no stream");
        };
    }

    public boolean isMidi() {
        return this == MIDI_IN || this == MIDI_OUT;
    }

    public boolean isInput() {
        return compareTo(AUDIO_OUT) < 0;
    }
}
