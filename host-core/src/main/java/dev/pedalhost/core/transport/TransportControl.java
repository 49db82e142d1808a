package dev.pedalhost.core.transport;

import dev.pedalhost.core.model.PortInfo;
import dev.pedalhost.core.model.PortInfo.Hint;
import dev.pedalhost.core.model.PortInfo.Range;
import dev.pedalhost.core.model.event.Events;
import dev.pedalhost.core.rack.Control;
import dev.pedalhost.core.transport.Transport.State;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;

/** One aspect of the transport as a control, so that it can be mapped like any other. */
final class TransportControl extends Control {
    private final Transport transport;
    private final Function<State, Float> reader;
    private final BiFunction<State, Float, State> writer;

    private TransportControl(
            Events events,
            int instance,
            Transport transport,
            PortInfo port,
            Function<State, Float> reader,
            BiFunction<State, Float, State> writer) {
        super(events, instance, port);
        this.transport = transport;
        this.reader = reader;
        this.writer = writer;
    }

    static List<Control> all(Events events, int instance, Transport transport) {
        return List.of(
                new TransportControl(
                        events,
                        instance,
                        transport,
                        PortInfo.ofHost(
                                ":bpm", "Tempo", new Range(Transport.MIN_TEMPO, Transport.MAX_TEMPO, 120, true)),
                        State::beatsPerMinute,
                        (state, value) -> new State(state.rolling(), state.beatsPerBar(), value)),
                new TransportControl(
                        events,
                        instance,
                        transport,
                        PortInfo.ofHost(":bpb", "Beats per bar", new Range(1, 16, 4, true), Hint.INTEGER),
                        State::beatsPerBar,
                        (state, value) -> new State(state.rolling(), value, state.beatsPerMinute())),
                new TransportControl(
                        events,
                        instance,
                        transport,
                        PortInfo.ofHost(":rolling", "Play", new Range(0, 1, 0, true), Hint.TOGGLED),
                        state -> state.rolling() ? 1f : 0f,
                        (state, value) -> new State(value > 0.5f, state.beatsPerBar(), state.beatsPerMinute())));
    }

    @Override
    public float get() {
        return reader.apply(transport.state());
    }

    @Override
    protected void store(float value) {
        transport.change(state -> writer.apply(state, value));
    }
}
