package dev.pedalhost.core.audio.graph;

import dev.pedalhost.core.audio.kernel.Fader;

/** The faders on the audio that enters and leaves a group of vertices, such as a board. */
public record Fades(Fader input, Fader output) {
    public static final int MILLIS = 20;

    public Fades(int sampleRate, boolean inputOpen, boolean outputOpen) {
        this(new Fader(inputOpen, sampleRate * MILLIS / 1000), new Fader(outputOpen, sampleRate * MILLIS / 1000));
    }
}
