package dev.pedalhost.server.json;

import static java.util.Objects.requireNonNull;

import dev.pedalhost.core.Host;
import dev.pedalhost.core.model.PortInfo;
import dev.pedalhost.core.model.PortType;
import dev.pedalhost.core.rack.Instance;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Builds the JSON for the meter values, which change too fast to be sent as feedback. It never waits for the control
 * thread.
 */
public final class MeterJson {
    private MeterJson() {}

    /**
     * Returns the sound card's levels and the MIDI event counts, and the output controls of {@code chosen} unless that
     * is null.
     */
    public static Json of(Host host, @Nullable Instance chosen) {
        Json midi = new Json();
        host.rack()
                .instances()
                .forEach(instance -> midi.put(
                        String.valueOf(instance.number()), instance.midi().eventCount()));
        Json outputs = new Json();
        for (PortInfo port :
                chosen == null ? List.<PortInfo>of() : chosen.info().ports()) {
            if (port.type() == PortType.CONTROL && !port.input()) {
                outputs.put(port.symbol(), requireNonNull(chosen).outputs().value(port));
            }
        }
        return new Json()
                .put(
                        "levels",
                        Json.array(
                                host.cardLevels().read(),
                                level -> new Json()
                                        .put("port", level.port().name())
                                        .put("side", level.port().input() ? "playback" : "capture")
                                        .put("peak", level.peak())))
                .put("host_midi_events", host.midi().eventsReceived())
                .put("midi_events", midi)
                .put("outputs", outputs);
    }
}
