package dev.pedalhost.protocol;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The kinds of message that the host sends to clients without being asked. */
public enum Feedback {
    PARAM_SET(
            "INSTANCE SYMBOL VALUE",
            2,
            true,
            "MIDI, CV or the plugin changed a control. Subscribers also hear it after another client's command."),
    OUTPUT_SET("INSTANCE SYMBOL VALUE", 2, true, "An output control under `monitor_output` changed."),
    PARAM_STATE("INSTANCE SYMBOL 0|1|2", 2, true, "The plugin marks a control as normal, inactive or blocked."),
    PATCH_SET(
            "INSTANCE PROPERTY TYPE VALUE",
            Feedback.ALL,
            true,
            "The plugin reports a property. TYPE is `b i l f g` for numbers, `s p u` for text, path and URI, and `v`"
                    + " for a vector. VALUE is unquoted and runs to the end. Subscribers also hear it after another"
                    + " client's command."),
    MIDI_MAPPED(
            "INSTANCE SYMBOL CHANNEL CC VALUE MIN MAX", Feedback.ALL, true, "`midi_learn` has found its controller."),
    MIDI_PROGRAM_CHANGE("PROGRAM CHANNEL", 0, true, "A program change came on a monitored channel."),
    MIDI_CONTROL_CHANGE("CHANNEL CC VALUE", Feedback.ALL, true, "An unmapped controller moved on a monitored channel."),
    TRANSPORT("0|1 BEATS_PER_BAR BPM", 0, true, "The transport started or stopped, or its tempo changed."),
    AUDIO_MONITOR("INDEX PEAK", 1, true, "The peak at a port under `monitor_audio_levels` since its last report."),
    CPU_LOAD("LOAD MAXIMUM XRUNS", 0, true, "Twice a second after `feature_enable cpu-load 1`."),
    LOG("LEVEL TEXT", Feedback.ALL, true, "A plugin logged text: 0 trace, 1 note, 2 warning, 3 error."),
    DATA_FINISH("", 0, true, "Ends a batch. Never sent to subscribers."),
    ADD("URI INSTANCE", Feedback.ALL, false, "An instance was added. `activate` follows if it is only preloaded."),
    REMOVE("INSTANCE", Feedback.ALL, false, "An instance was removed, and with it its connections and mappings."),
    ACTIVATE("INSTANCE 0|1", Feedback.ALL, false, "An instance was activated or deactivated."),
    CONNECT("SOURCE DESTINATION", Feedback.ALL, false, "Two JACK ports were connected, by any client or program."),
    DISCONNECT("SOURCE DESTINATION", Feedback.ALL, false, "Two JACK ports were disconnected."),
    PRESET_LOAD("INSTANCE PRESET", 1, false, "MIDI or its window has switched a DSSI plugin to another program."),
    CONFIGURE("INSTANCE KEY VALUE", 2, false, "A DSSI plugin was configured, by another client or by its window."),
    WINDOW("INSTANCE 0|1", 1, false, "A plugin's own window has opened or closed."),
    BOARD_LOADED("FOLDER", Feedback.ALL, false, "Another board plays. Ask for its instances and connections."),
    MIDI_MAPPED_NOTE(
            "INSTANCE SYMBOL CHANNEL NOTE VALUE MIN MAX", Feedback.ALL, false, "`midi_learn_any` has found a note."),
    MIDI_SKIPPED("REASON", 0, false, "A control that is learning has not taken a message."),
    TUNER("NOTE CENTS HERTZ", 0, false, "20 times a second while the tuner is on, or `tuner no signal`."),
    XRUN(
            "COUNT INSTANCE MICROSECONDS",
            0,
            false,
            "JACK missed a deadline. Names the instance with the longest run around that moment, or -1."),
    FAULT(
            "INSTANCE muted|restarted|bypassed TEXT",
            Feedback.ALL,
            false,
            "A plugin misbehaved. TEXT names it and the cause, and runs to the end."),
    JACK_SERVER("0|1", Feedback.ALL, false, "The JACK server has stopped, or is back and the board is rebuilt."),
    DROPPED("COUNT", 0, false, "This client fell behind and lost messages. It should ask for the state again.");

    private static final int ALL = -1;

    private final String word = name().toLowerCase(Locale.ROOT);
    private final String fields;
    private final int identifyingFields;
    private final boolean forEveryone;
    private final String cause;

    Feedback(String fields, int identifyingFields, boolean forEveryone, String cause) {
        this.fields = fields;
        this.identifyingFields = identifyingFields;
        this.forEveryone = forEveryone;
        this.cause = cause;
    }

    /** One formatted message. While it waits to be sent, a later message with the same non-null key replaces it. */
    public record Message(String text, @Nullable String key) {}

    /**
     * Formats a message of this kind. Floats and doubles are written with six decimals, booleans as 0 or 1, and text as
     * it is.
     */
    public Message of(Object... values) {
        StringBuilder text = new StringBuilder(word);
        String key = identifyingFields == 0 ? word : null;
        for (int i = 0; i < values.length; i++) {
            text.append(' ').append(format(values[i]));
            if (i + 1 == identifyingFields) {
                key = text.toString();
            }
        }
        return new Message(text.toString(), key);
    }

    private static Object format(Object value) {
        if (value instanceof Float || value instanceof Double) {
            return Numbers.fixed(((Number) value).doubleValue(), 6);
        }
        return value instanceof Boolean on ? (on ? "1" : "0") : value.toString().replace('\0', ' ');
    }

    /**
     * Returns whether every feedback client gets this message, which is so if mod-host sends it too. The other messages
     * go to subscribers only.
     */
    public boolean isForEveryone() {
        return forEveryone;
    }

    String usage() {
        return (word + " " + fields).strip();
    }

    String cause() {
        return cause;
    }

    boolean keepsOnlyLatest() {
        return identifyingFields != ALL;
    }
}
