package dev.pedalhost.core.mapping.midi;

import dev.pedalhost.core.audio.Driver;
import dev.pedalhost.core.audio.HostContext;
import dev.pedalhost.core.model.PortInfo;
import dev.pedalhost.core.rack.Control;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Moves controls for the messages of their sources. It holds no lock meanwhile, because a move calls listeners. */
final class ControlMover {
    /**
     * The MIDI source whose message the current thread is applying, if that source already shows the new position and
     * so needs no value sent back.
     */
    private static final ThreadLocal<@Nullable MidiSource> CURRENT_SOURCE = new ThreadLocal<>();

    private final PickUps pickUps = new PickUps();
    private final Smoother smoother;
    private final boolean offline;

    ControlMover(HostContext context, Driver driver) {
        smoother = new Smoother(context.timers(), driver);
        offline = driver.isOffline();
    }

    /** Returns whether the change that the current thread is making comes from this source, which shows it already. */
    static boolean isShownBy(MidiSource source) {
        return source.equals(CURRENT_SOURCE.get());
    }

    void move(Response response, int position) {
        Control control = response.mapping.control();
        float next = response.respond(position);
        if (Float.isNaN(next)
                || (response.picksUp() && !pickUps.takesOver(response, position, smoother.targetOf(control), next))) {
            return;
        }
        Runnable set = () -> onBehalfOf(response, control::setUnclamped, next);
        if (response.isSmoothed() && !offline) { // A render must not depend on the clock.
            smoother.move(control, next, response.options.smoothMillis(), set);
            onBehalfOf(response, control::announce, next);
        } else {
            set.run();
        }
    }

    /**
     * Reports a value that the kernel has set. Setting it again does all that Java has to add, as for a bypass, but would
     * fire a trigger twice, or undo a later move.
     */
    void followKernel(DirectMappings.Entry entry, float value) {
        Control control = entry.response().mapping.control();
        boolean setsAgain = entry.direct().latest() == value && !control.port().is(PortInfo.Hint.TRIGGER);
        onBehalfOf(entry.response(), setsAgain ? control::setUnclamped : control::announce, value);
    }

    private static void onBehalfOf(Response response, Consumer<Float> change, float value) {
        boolean shown = response.mode == MidiMode.ABSOLUTE || response.mode == MidiMode.MOMENTARY;
        CURRENT_SOURCE.set(shown ? response.mapping.source() : null);
        try {
            change.accept(value);
        } finally {
            CURRENT_SOURCE.set(null);
        }
    }

    void forget(Predicate<Control> which) {
        pickUps.forget(which);
    }
}
