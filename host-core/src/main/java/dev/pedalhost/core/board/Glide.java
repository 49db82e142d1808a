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
    /** {@code at} is where the glide has put the control. */
    private record Way(float from, float to, float at) {}

    private final HostContext context;
    private final long nanos;
    private final long start = System.nanoTime();
    private final Map<Control, Way> ways = new ConcurrentHashMap<>();

    Glide(HostContext context, Map<Control, Float> targets, int millis) {
        this.context = context;
        nanos = TimeUnit.MILLISECONDS.toNanos(millis);
        targets.forEach((control, target) -> {
            if (control.get() != target) {
                ways.put(control, new Way(control.get(), target, Float.NaN));
            }
        });
    }

    /** Takes a step now, and then one in every so many milliseconds until it has arrived. */
    void run(long stepMillis) {
        double share = nanos == 0 ? 1 : Math.min(1, (double) (System.nanoTime() - start) / nanos);
        Events.asUnrequested(() ->
                context.kernel().together(() -> ways.forEach((control, way) -> step(control, way, share))));
        if (!ways.isEmpty()) {
            context.timers().after(stepMillis, () -> run(stepMillis));
        }
    }

    private void step(Control control, Way way, double share) {
        PortInfo port = control.port();
        boolean steps = port.is(PortInfo.Hint.TOGGLED) || port.is(PortInfo.Hint.ENUMERATION);
        if (!Float.isNaN(way.at()) && control.get() != way.at()) {
            ways.remove(control); // someone else has moved it, and that counts
        } else if (share >= 1 || (steps && share >= 0.5)) {
            ways.remove(control);
            control.drive(way.to());
        } else {
            float value = steps ? control.get() : between(port, way, share);
            control.slide(value);
            ways.replace(control, new Way(way.from(), way.to(), value));
        }
    }

    private static float between(PortInfo port, Way way, double share) {
        double value = port.is(PortInfo.Hint.LOGARITHMIC) && (double) way.from() * way.to() > 0
                ? way.from() * Math.pow((double) way.to() / way.from(), share)
                : way.from() + ((double) way.to() - way.from()) * share;
        return (float) (port.is(PortInfo.Hint.INTEGER) ? Math.rint(value) : value);
    }

    /** Tells listeners where each control has got to. */
    void stop() {
        Events.asUnrequested(() -> context.kernel().together(() -> {
            ways.keySet().forEach(control -> control.drive(control.get()));
            ways.clear();
        }));
    }

    void forget(int instance) {
        ways.keySet().removeIf(control -> control.instance() == instance);
    }
}
