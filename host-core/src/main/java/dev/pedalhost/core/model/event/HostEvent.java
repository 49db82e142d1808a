package dev.pedalhost.core.model.event;

import dev.pedalhost.core.model.PropertyValue;

/** Something that happened in the host. */
public sealed interface HostEvent {
    record InstanceAdded(int instance, String uri, boolean active) implements HostEvent {}

    record InstanceRemoved(int instance) implements HostEvent {}

    record InstanceActivated(int instance, boolean active) implements HostEvent {}

    record ControlChanged(int instance, String symbol, float value) implements HostEvent {}

    record OutputChanged(int instance, String symbol, float value) implements HostEvent {}

    /** A plugin has changed the state of a control. {@code state} is 0 for normal, 1 for inactive and 2 for blocked. */
    record ControlStateChanged(int instance, String symbol, int state) implements HostEvent {}

    record PropertyChanged(int instance, String uri, PropertyValue value) implements HostEvent {}

    /** A plugin's state has changed in a way that no other event tells of, as by MIDI or in its window. */
    record StateChanged(int instance) implements HostEvent {}

    /** MIDI or the plugin's window has chosen one of its programs. */
    record ProgramSelected(int instance, String uri) implements HostEvent {}

    record Configured(int instance, String key, String value) implements HostEvent {}

    record WindowChanged(int instance, boolean open) implements HostEvent {}

    record ConnectionChanged(String source, String destination, boolean connected) implements HostEvent {}

    /** A control has learned a controller, or a note if {@code note} is set. */
    record MidiLearned(
            int instance, String symbol, int channel, boolean note, int number, float value, float min, float max)
            implements HostEvent {}

    /** A message has come while a control was learning, and was not taken. */
    record MidiSkipped(String reason) implements HostEvent {}

    record ProgramChange(int channel, int program) implements HostEvent {}

    record ControllerMoved(int channel, int controller, int value) implements HostEvent {}

    record TransportChanged(boolean rolling, float beatsPerBar, float beatsPerMinute) implements HostEvent {}

    record Level(int index, float peak) implements HostEvent {}

    record Load(float percent, float peakPercent, long xruns) implements HostEvent {}

    /**
     * A cycle has missed its deadline. {@code slowest} is the instance with the longest run around that moment, or -1.
     */
    record Xrun(long count, int slowest, int runNanos) implements HostEvent {}

    /**
     * A plugin has logged a message. {@code level} is 0 for trace, 1 for a note, 2 for a warning and 3 for an error.
     */
    record PluginLog(int instance, int level, String text) implements HostEvent {
        public static final int WARNING = 2;
        public static final int ERROR = 3;
    }

    /** A warning of one line for the person who runs the host. */
    record Warning(String text) implements HostEvent {}

    /** Another board has taken the place of all instances, connections and mappings. */
    record BoardChanged(String name) implements HostEvent {}

    record SnapshotLoaded(String name) implements HostEvent {}

    /** The set list has moved to the entry with this program number. */
    record SetListMoved(int program) implements HostEvent {}

    /** The tuner has heard a note such as {@code E2}, or no signal if {@code note} is empty. */
    record Pitch(String note, float cents, float hertz) implements HostEvent {
        public static final Pitch NONE = new Pitch("", 0, 0);
    }

    record ServerGone() implements HostEvent {}

    /** This host has taken over the board of one that lost its server. */
    record ServerBack() implements HostEvent {}

    /** A plugin has faulted. {@code cause} is a clause that follows the plugin's name in a sentence. */
    record Fault(int instance, String plugin, String cause, Outcome outcome) implements HostEvent {
        /**
         * What took the plugin's place: the dry signal for that block, a fresh instance, or the dry signal permanently.
         */
        public enum Outcome {
            MUTED,
            RESTARTED,
            BYPASSED
        }

        public String describe() {
            return "instance " + instance + ", " + plugin + ", " + cause;
        }
    }
}
