package dev.pedalhost.core.mapping.midi;

import dev.pedalhost.core.audio.Driver;
import dev.pedalhost.core.platform.threads.Timers;
import dev.pedalhost.core.rack.Control;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;

/** Moves controls to new values in small steps, about two in each cycle. Any thread. */
final class Smoother {
    /** The course of one control. {@code at} is the value that it was last given, or NaN before the first step. */
    private record Ramp(float from, float to, long start, long nanos, float at, Runnable finish) {}

    private final Map<Control, Ramp> ramps = new ConcurrentHashMap<>();
    private final Runnable stepSoon;

    Smoother(Timers timers, Driver driver) {
        stepSoon = timers.throttled(Math.max(1, Math.min(500L * driver.period() / driver.sampleRate(), 4)), this::step);
    }

    /** Starts moving a control. {@code finish} must set the last value, unless something else moves the control first. */
    void move(Control control, float target, int millis, Runnable finish) {
        long nanos = TimeUnit.MILLISECONDS.toNanos(millis);
        ramps.put(control, new Ramp(control.get(), target, System.nanoTime(), nanos, Float.NaN, finish));
        stepSoon.run();
    }

    /** Returns the value that a control is on its way to, or else the one that it has. */
    float targetOf(Control control) {
        Ramp ramp = ramps.get(control);
        return ramp == null ? control.get() : ramp.to();
    }

    private void step() {
        ramps.forEach((control, ramp) -> {
            double share = (double) (System.nanoTime() - ramp.start()) / ramp.nanos();
            boolean overtaken = control.isGone() || (!Float.isNaN(ramp.at()) && control.get() != ramp.at());
            if (overtaken || share >= 1) {
                if (ramps.remove(control, ramp) && !overtaken) {
                    ramp.finish().run();
                }
                return;
            }
            float value = (float) (ramp.from() + ((double) ramp.to() - ramp.from()) * share);
            control.setSilently(value);
            ramps.replace(
                    control, ramp, new Ramp(ramp.from(), ramp.to(), ramp.start(), ramp.nanos(), value, ramp.finish()));
        });
        if (!ramps.isEmpty()) {
            stepSoon.run();
        }
    }
}
