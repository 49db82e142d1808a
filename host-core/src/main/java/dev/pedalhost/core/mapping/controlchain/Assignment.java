package dev.pedalhost.core.mapping.controlchain;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import dev.pedalhost.core.model.PortInfo;
import dev.pedalhost.core.model.PortInfo.Hint;
import dev.pedalhost.core.rack.Control;
import java.util.List;

/** A client's request to assign a control to a Control Chain actuator. {@code flags} are the daemon's own mode bits. */
public record Assignment(
        Control control,
        int device,
        int actuator,
        String label,
        float value,
        float min,
        float max,
        int steps,
        int flags,
        String unit,
        List<PortInfo.ScalePoint> options) {

    private static final int TOGGLE = 0x1;
    private static final int TRIGGER = 0x2;
    private static final int OPTIONS = 0x4;
    private static final int TAP_TEMPO = 0x8;
    private static final int REAL = 0x10;
    private static final int INTEGER = 0x20;
    private static final int LOGARITHMIC = 0x40;
    private static final int COLOURED = 0x100;
    private static final int MOMENTARY = 0x200;

    /**
     * Converts a control's value to the device's, or back. Only bypass differs: it is inverted, so that a lit switch
     * means that the plugin is on.
     */
    float translate(float number) {
        return control.isBypass() ? (number > 0.5f ? 0 : 1) : number;
    }

    JsonObject toJson() {
        JsonObject json = new JsonObject();
        json.addProperty("device_id", device);
        json.addProperty("actuator_id", actuator);
        json.addProperty("label", label);
        json.addProperty("value", translate(value));
        json.addProperty("min", min);
        json.addProperty("max", max);
        json.addProperty("def", translate(control.port().range().initial()));
        json.addProperty("mode", mode());
        json.addProperty("steps", steps);
        json.addProperty("unit", unit);
        JsonArray list = new JsonArray();
        for (PortInfo.ScalePoint option : options) {
            JsonObject entry = new JsonObject();
            entry.addProperty(option.label(), option.value());
            list.add(entry);
        }
        json.add("options", list);
        return json;
    }

    private int mode() {
        PortInfo port = control.port();
        int number = port.is(Hint.INTEGER) ? INTEGER : REAL;
        int kind = (flags & TAP_TEMPO) != 0 ? TAP_TEMPO : port.is(Hint.TOGGLED) ? TOGGLE : number;
        return kind
                | (port.is(Hint.LOGARITHMIC) ? LOGARITHMIC : 0)
                | (port.is(Hint.TRIGGER) ? TRIGGER : 0)
                | (options.isEmpty() ? 0 : OPTIONS)
                | (flags & (COLOURED | MOMENTARY));
    }
}
