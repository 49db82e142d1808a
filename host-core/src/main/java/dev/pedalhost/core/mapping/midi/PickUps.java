package dev.pedalhost.core.mapping.midi;

import dev.pedalhost.core.rack.Control;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;

/** Keeps a knob from moving its control until it has reached the value that something else gave that. Any thread. */
final class PickUps {
    /** A knob's last position, and the value that it then gave the control, or NaN if it gave none. */
    private record Knob(int position, float given) {}

    private final Map<Control, Knob> knobs = new ConcurrentHashMap<>();

    /**
     * Notes a knob's move, and returns whether it may give its control the value {@code next}.
     *
     * @param present the value that the control has, or is on its way to
     */
    boolean takesOver(Response response, int position, float present, float next) {
        Knob last = knobs.get(response.mapping.control());
        int wanted = response.positionOf(present);
        boolean reached = next == present
                || Math.abs(position - wanted) <= response.mapping.source().maxValue() / 127
                || (last != null && (last.given() == present || (last.position() < wanted) != (position < wanted)));
        knobs.put(response.mapping.control(), new Knob(position, reached ? next : Float.NaN));
        return reached;
    }

    void forget(Predicate<Control> which) {
        knobs.keySet().removeIf(which);
    }
}
