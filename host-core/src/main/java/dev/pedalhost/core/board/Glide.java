package dev.pedalhost.core.board;

import dev.pedalhost.core.audio.HostContext;
import dev.pedalhost.core.model.PortInfo;
import dev.pedalhost.core.model.event.Events;
import dev.pedalhost.core.rack.Control;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;

/** Moves controls to new values over time, all of them in the same cycles. Switches and lists step once, halfway. */
final class Glide {
    /** The course of one control. {@code at} is the value that the glide last gave it, or NaN before the first step. */
    private record Ramp(float from, float to, float at) {}

    private final HostContext context;
    private final long nanos;
    private final long start = System.nanoTime();
    private final Map<Control, Ramp> ramps = new ConcurrentHashMap<>();

    Glide(HostContext context, Map<Control, Float> targets, int millis) {
        this.context = context;
        nanos = TimeUnit.MILLISECONDS.toNanos(millis);
        targets.forEach((control, target) -> {
            if (control.get() != target) {
                ramps.put(control, new Ramp(control.get(), target, Float.NaN));
            }
        });
    }

    /** Takes a step now, and then one every {@code stepMillis} until all controls have reached their targets. */
    void run(long stepMillis) {
        double share = nanos == 0 ? 1 : Math.min(1, (double) (System.nanoTime() - start) / nanos);
        Events.asUnrequested(() ->
                context.kernel().together(() -> ramps.forEach((control, ramp) -> step(control, ramp, share))));
        if (!ramps.isEmpty()) {
            context.timers().after(stepMillis, () -> run(stepMillis));
        }
    }

    private void step(Control control, Ramp ramp, double share) {
        PortInfo port = control.port();
        boolean steps = port.is(PortInfo.Hint.TOGGLED) || port.is(PortInfo.Hint.ENUMERATION);
        if (!Float.isNaN(ramp.at()) && control.get() != ramp.at()) {
            // Something else has moved the control, and that value takes precedence.
            ramps.remove(control);
        } else if (share >= 1 || (steps && share >= 0.5)) {
            ramps.remove(control);
            control.setUnclamped(ramp.to());
        } else {
            float value = steps ? control.get() : between(port, ramp, share);
            control.setSilently(value);
            ramps.replace(control, new Ramp(ramp.from(), ramp.to(), value));
        }
    }

    private static float between(PortInfo port, Ramp ramp, double share) {
        double value = port.is(PortInfo.Hint.LOGARITHMIC) && (double) ramp.from() * ramp.to() > 0
                ? ramp.from() * Math.pow((double) ramp.to() / ramp.from(), share)
                : ramp.from() + ((double) ramp.to() - ramp.from()) * share;
        return (float) (port.is(PortInfo.Hint.INTEGER) ? Math.rint(value) : value);
    }

    /** Stops the glide, and tells listeners the value that each control has reached. */
    void stop() {
        Events.asUnrequested(() -> context.kernel().together(() -> {
            ramps.keySet().forEach(control -> control.setUnclamped(control.get()));
            ramps.clear();
        }));
    }

    void forget(int instance) {
        ramps.keySet().removeIf(control -> control.instance() == instance);
    }
}
