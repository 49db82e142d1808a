package dev.pedalhost.core.mapping.midi;

import dev.pedalhost.core.model.event.Events;
import dev.pedalhost.core.model.event.HostEvent;
import dev.pedalhost.core.rack.Control;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Maps the next source that moves to the control that is learning. Requests come from any thread, and messages from one. */
final class MidiLearner {
    /** A controller that has been learned becomes a pair if its low half is the next message, within this time. */
    private static final long PAIR_NANOS = 250_000_000;

    /** A request to learn. If {@code any} is set, it also takes notes, and sources that are in use. */
    private record Request(Control control, float min, float max, boolean any) {}

    private record Learned(MidiMapping mapping, long time) {}

    private final Events events;
    private final ControlMover mover;
    private final Function<MidiMapping, Response> add;
    private final Predicate<MidiMapping> isMapped;
    private final AtomicReference<@Nullable Request> request = new AtomicReference<>();
    private volatile String lastSkipped = "";

    // Only the thread that receives MIDI uses these fields.
    private @Nullable Learned byThisMessage;
    private @Nullable Learned byLastMessage;

    MidiLearner(
            Events events, ControlMover mover, Function<MidiMapping, Response> add, Predicate<MidiMapping> isMapped) {
        this.events = events;
        this.mover = mover;
        this.add = add;
        this.isMapped = isMapped;
    }

    void start(Control control, float min, float max, boolean any) {
        lastSkipped = "";
        request.set(new Request(control, min, max, any));
    }

    /** Cancels the request if it is for one of these controls, and returns whether it was. */
    boolean stop(Predicate<Control> which) {
        Request pending = request.get();
        return pending != null && which.test(pending.control()) && request.compareAndSet(pending, null);
    }

    boolean isLearning() {
        return request.get() != null;
    }

    /** Returns whether a source that is in use may be learned. */
    boolean takesAnySource() {
        Request pending = request.get();
        return pending != null && pending.any();
    }

    /** Is called before each message is handled. */
    void beginMessage() {
        byLastMessage = byThisMessage;
        byThisMessage = null;
    }

    /** Widens the mapping that the last message has made to 14 bits, if this one is its low half. */
    boolean completesPair(ControllerDecoder.Move wide) {
        Learned learned = byLastMessage;
        MidiSource pair = wide.source();
        if (learned == null
                || !wide.refines()
                || System.nanoTime() - learned.time() > PAIR_NANOS
                || !MidiSource.isPair(pair.number())
                || !learned.mapping()
                        .source()
                        .equals(new MidiSource(pair.channel(), false, pair.number() - MidiSource.PAIR))
                || !isMapped.test(learned.mapping())) {
            return false;
        }
        MidiMapping narrow = learned.mapping();
        Response response = add.apply(new MidiMapping(narrow.control(), pair, narrow.min(), narrow.max()));
        announceLearned(response, response.isKnob() ? wide.value() : -1);
        return true;
    }

    /** Offers a message to the control that is learning, and returns whether that has taken its source. */
    boolean learnFrom(MidiSource source, int value, boolean mapped) {
        Request pending = request.get();
        if (pending != null && !pending.any() && (mapped || source.note())) {
            skip(source.note() ? "that was a note" : "that controller is in use");
        }
        if (pending == null || ((mapped || source.note()) && !pending.any()) || !request.compareAndSet(pending, null)) {
            return false;
        }
        MidiMapping mapping = new MidiMapping(pending.control(), source, pending.min(), pending.max());
        byThisMessage = new Learned(mapping, System.nanoTime());
        Response response = add.apply(mapping);
        // The press that teaches a button of the rig must not change the board.
        announceLearned(response, response.isRigButton() ? -1 : value);
        return true;
    }

    /** Reports why a control that is learning has not taken a message, once for each reason in a row. */
    void skip(String reason) {
        if (request.get() != null && !reason.equals(lastSkipped)) {
            lastSkipped = reason;
            events.report(new HostEvent.MidiSkipped(reason));
        }
    }

    /** Reports a mapping that has been learned, after moving its control to a position unless that is -1. */
    private void announceLearned(Response response, int position) {
        // Move the control as if on request, so that only subscribers get a param_set besides the midi_mapped below,
        // which also carries the value.
        Object before = Events.setRequester(this);
        try {
            if (position >= 0) {
                mover.move(response, position);
            }
        } finally {
            Events.setRequester(before);
        }
        MidiMapping mapping = response.mapping;
        Control control = mapping.control();
        events.report(new HostEvent.MidiLearned(
                control.instance(),
                control.symbol(),
                mapping.source().channel(),
                mapping.source().note(),
                mapping.source().number(),
                control.get(),
                mapping.min(),
                mapping.max()));
    }
}
