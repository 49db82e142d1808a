package dev.pedalhost.core.transport;

import dev.pedalhost.core.model.PortInfo;
import dev.pedalhost.core.rack.Controls;
import dev.pedalhost.core.rack.Rack;
import java.util.Arrays;
import java.util.List;

/** The parts of the transport's state that can be set and mapped like a plugin's controls. */
public enum TransportParameter {
    TEMPO,
    BEATS_PER_BAR,
    ROLLING;

    /** Finds one by its symbol, or throws with the known symbols for a suggestion. */
    public static TransportParameter of(String symbol) {
        List<String> symbols =
                Arrays.stream(values()).map(each -> each.port().symbol()).toList();
        if (!symbols.contains(symbol)) {
            throw Controls.unknown(Rack.TRANSPORT, "control", symbol, symbols);
        }
        return values()[symbols.indexOf(symbol)];
    }

    public PortInfo port() {
        return switch (this) {
            case TEMPO ->
                PortInfo.ofHost(
                        ":bpm", "Tempo", new PortInfo.Range(Transport.MIN_TEMPO, Transport.MAX_TEMPO, 120, true));
            case BEATS_PER_BAR ->
                PortInfo.ofHost(":bpb", "Beats per bar", new PortInfo.Range(1, 16, 4, true), PortInfo.Hint.INTEGER);
            case ROLLING ->
                PortInfo.ofHost(":rolling", "Play", new PortInfo.Range(0, 1, 0, true), PortInfo.Hint.TOGGLED);
        };
    }

    float valueIn(Transport.State state) {
        return switch (this) {
            case TEMPO -> state.beatsPerMinute();
            case BEATS_PER_BAR -> state.beatsPerBar();
            case ROLLING -> state.rolling() ? 1 : 0;
        };
    }

    /** Returns a copy of the state in which this parameter has that value. */
    public Transport.State with(Transport.State state, float value) {
        return switch (this) {
            case TEMPO -> new Transport.State(state.rolling(), state.beatsPerBar(), value);
            case BEATS_PER_BAR -> new Transport.State(state.rolling(), value, state.beatsPerMinute());
            case ROLLING -> new Transport.State(value > 0.5f, state.beatsPerBar(), state.beatsPerMinute());
        };
    }
}
