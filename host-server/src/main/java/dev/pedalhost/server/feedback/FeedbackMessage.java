package dev.pedalhost.server.feedback;

import dev.pedalhost.core.board.PropertyText;
import dev.pedalhost.core.model.event.HostEvent;
import dev.pedalhost.protocol.Feedback;
import dev.pedalhost.protocol.Words;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * A feedback message, with the information that a {@link FeedbackQueue} needs to merge or drop it.
 *
 * @param instance the instance that it is about, or {@link #NO_INSTANCE}
 * @param weight a later message replaces a queued one with the same key, unless its weight is lower
 */
public record FeedbackMessage(Feedback.Message message, boolean forEveryone, int instance, float weight) {
    static final int NO_INSTANCE = -1;

    private static FeedbackMessage of(Feedback kind, int instance, Object... values) {
        return new FeedbackMessage(kind.of(values), kind.isForEveryone(), instance, 0);
    }

    /** Converts an event to feedback messages. The list is empty for an event that clients are not told of. */
    static List<FeedbackMessage> of(HostEvent event) {
        if (event instanceof HostEvent.InstanceAdded e) {
            FeedbackMessage added = of(Feedback.ADD, NO_INSTANCE, e.uri(), e.instance());
            return e.active()
                    ? List.of(added)
                    : List.of(added, of(Feedback.ACTIVATE, NO_INSTANCE, e.instance(), false));
        }
        FeedbackMessage feedback = aboutInstance(event);
        feedback = feedback != null ? feedback : aboutHost(event);
        return feedback == null ? List.of() : List.of(feedback);
    }

    private static @Nullable FeedbackMessage aboutInstance(HostEvent event) {
        if (event instanceof HostEvent.ControlChanged e) {
            return of(Feedback.PARAM_SET, e.instance(), e.instance(), e.symbol(), e.value());
        } else if (event instanceof HostEvent.OutputChanged e) {
            return of(Feedback.OUTPUT_SET, e.instance(), e.instance(), e.symbol(), e.value());
        } else if (event instanceof HostEvent.ControlStateChanged e) {
            return of(Feedback.PARAM_STATE, e.instance(), e.instance(), e.symbol(), e.state());
        } else if (event instanceof HostEvent.PropertyChanged e) {
            return of(
                    Feedback.PATCH_SET,
                    e.instance(),
                    e.instance(),
                    e.uri(),
                    PropertyText.letterOf(e.value().type()),
                    PropertyText.write(e.value()));
        } else if (event instanceof HostEvent.MidiLearned e) {
            return of(
                    e.note() ? Feedback.MIDI_MAPPED_NOTE : Feedback.MIDI_MAPPED,
                    e.instance(),
                    e.instance(),
                    e.symbol(),
                    e.channel(),
                    e.number(),
                    e.value(),
                    e.min(),
                    e.max());
        } else if (event instanceof HostEvent.ProgramSelected e) {
            return of(Feedback.PRESET_LOAD, e.instance(), e.instance(), e.uri());
        } else if (event instanceof HostEvent.Configured e) {
            return of(Feedback.CONFIGURE, e.instance(), e.instance(), Words.quote(e.key()), Words.quote(e.value()));
        } else if (event instanceof HostEvent.WindowChanged e) {
            return of(Feedback.WINDOW, e.instance(), e.instance(), e.open());
        } else if (event instanceof HostEvent.InstanceRemoved e) {
            return of(Feedback.REMOVE, NO_INSTANCE, e.instance());
        } else if (event instanceof HostEvent.InstanceActivated e) {
            return of(Feedback.ACTIVATE, NO_INSTANCE, e.instance(), e.active());
        }
        return null;
    }

    private static @Nullable FeedbackMessage aboutHost(HostEvent event) {
        if (event instanceof HostEvent.Level e) {
            return new FeedbackMessage(Feedback.AUDIO_MONITOR.of(e.index(), e.peak()), true, NO_INSTANCE, e.peak());
        } else if (event instanceof HostEvent.ConnectionChanged e) {
            return of(
                    e.connected() ? Feedback.CONNECT : Feedback.DISCONNECT,
                    NO_INSTANCE,
                    Words.quote(e.source()),
                    Words.quote(e.destination()));
        } else if (event instanceof HostEvent.ProgramChange e) {
            return of(Feedback.MIDI_PROGRAM_CHANGE, NO_INSTANCE, e.program(), e.channel());
        } else if (event instanceof HostEvent.MidiSkipped e) {
            return of(Feedback.MIDI_SKIPPED, NO_INSTANCE, e.reason());
        } else if (event instanceof HostEvent.ControllerMoved e) {
            return of(Feedback.MIDI_CONTROL_CHANGE, NO_INSTANCE, e.channel(), e.controller(), e.value());
        } else if (event instanceof HostEvent.TransportChanged e) {
            return of(Feedback.TRANSPORT, NO_INSTANCE, e.rolling(), e.beatsPerBar(), e.beatsPerMinute());
        } else if (event instanceof HostEvent.Load e) {
            return of(Feedback.CPU_LOAD, NO_INSTANCE, e.percent(), e.peakPercent(), e.xruns());
        } else if (event instanceof HostEvent.BoardChanged e) {
            return of(Feedback.BOARD_LOADED, NO_INSTANCE, Words.quote(e.name()));
        } else if (event instanceof HostEvent.Fault e) {
            return of(
                    Feedback.FAULT,
                    NO_INSTANCE,
                    e.instance(),
                    e.outcome().name().toLowerCase(Locale.ROOT),
                    e.plugin() + " " + e.cause());
        } else if (event instanceof HostEvent.ServerGone || event instanceof HostEvent.ServerBack) {
            return of(Feedback.JACK_SERVER, NO_INSTANCE, event instanceof HostEvent.ServerBack);
        } else if (event instanceof HostEvent.Pitch e) {
            return e.note().isEmpty()
                    ? of(Feedback.TUNER, NO_INSTANCE, "no signal")
                    : of(Feedback.TUNER, NO_INSTANCE, e.note(), e.cents(), e.hertz());
        } else if (event instanceof HostEvent.Xrun e) {
            return of(Feedback.XRUN, NO_INSTANCE, e.count(), e.slowest(), e.runNanos() / 1000);
        } else if (event instanceof HostEvent.PluginLog e) {
            return of(Feedback.LOG, NO_INSTANCE, e.level(), e.text());
        }
        return null;
    }
}
