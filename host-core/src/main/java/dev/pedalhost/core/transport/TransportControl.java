package dev.pedalhost.core.transport;

import dev.pedalhost.core.model.event.Events;
import dev.pedalhost.core.rack.Control;
import dev.pedalhost.core.rack.Rack;

/** A parameter of the transport as a control, so that it can be mapped like any other. */
final class TransportControl extends Control {
    private final Transport transport;
    private final TransportParameter parameter;

    TransportControl(Events events, Transport transport, TransportParameter parameter) {
        super(events, Rack.TRANSPORT, parameter.port());
        this.transport = transport;
        this.parameter = parameter;
    }

    @Override
    public float get() {
        return parameter.valueIn(transport.state());
    }

    @Override
    protected void store(float value) {
        transport.change(state -> parameter.with(state, value));
    }
}
