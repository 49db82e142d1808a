package dev.pedalhost.core.audio.jack;

/** The host's connection to a JACK server, as an engine needs it. */
public record JackConnection(ControlClient control, JackPatchbay patchbay, JackNames names, NoteTrackers notes) {}
