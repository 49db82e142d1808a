package dev.pedalhost.core.mapping.cv;

import static java.util.Objects.requireNonNull;

import dev.pedalhost.core.audio.Engine;
import dev.pedalhost.core.audio.Patchbay;
import dev.pedalhost.core.audio.kernel.Modulator;
import dev.pedalhost.core.model.PortInfo;
import dev.pedalhost.core.model.PortInfo.Range;
import dev.pedalhost.core.model.PortType;
import dev.pedalhost.core.model.event.Events;
import dev.pedalhost.core.model.event.HostEvent;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import dev.pedalhost.core.rack.Control;
import dev.pedalhost.core.rack.Instance;
import dev.pedalhost.core.rack.Rack;
import dev.pedalhost.core.rack.routing.Connections;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Maps CV ports to controls. The kernel moves the controls; this class makes the connections and works out the scaling.
 * Any thread may use it.
 */
public final class CvMappings {
    private static final Range UNRANGED = new Range(-5, 5, 0, false);

    /** Selects the part of the source's range that is mapped onto the control's range. */
    public enum Polarity {
        AS_DECLARED("="),
        POSITIVE("+"),
        NEGATIVE("-"),
        BIPOLAR("b");

        private final String sign;

        Polarity(String sign) {
            this.sign = sign;
        }

        public String sign() {
            return sign;
        }

        public static Polarity of(String sign) {
            return Arrays.stream(values())
                    .filter(polarity -> polarity.sign.equals(sign))
                    .findFirst()
                    .orElseThrow();
        }
    }

    public record Mapping(Control control, String source, float min, float max, Polarity polarity) {}

    private record Running(Mapping mapping, Modulator modulator) {}

    private final Rack rack;
    private final Connections connections;
    private final Patchbay patchbay;
    private final Map<Control, Running> running = new ConcurrentHashMap<>();

    public CvMappings(Events events, Rack rack, Connections connections, Patchbay patchbay) {
        this.rack = rack;
        this.connections = connections;
        this.patchbay = patchbay;
        events.listen((event, requester) -> {
            if (event instanceof HostEvent.InstanceRemoved removed) {
                mappings().stream()
                        .map(Mapping::control)
                        .filter(control -> control.instance() == removed.instance())
                        .forEach(this::release);
            }
        });
    }

    public List<Mapping> mappings() {
        return running.values().stream()
                .map(Running::mapping)
                .sorted(Comparator.comparingInt(
                                (Mapping mapping) -> mapping.control().instance())
                        .thenComparing(mapping -> mapping.control().symbol()))
                .toList();
    }

    /**
     * Makes a control follow a CV or audio output. Mapping it again replaces the source, the range and the polarity.
     */
    public void map(Instance instance, String symbol, String source, float min, float max, Polarity polarity) {
        instance.onControlThread(() -> {
            Patchbay.Port port = connections.require(source, false, Reason.VALUE_OUT_OF_RANGE);
            if (port.input() || port.type() == PortType.MIDI) {
                throw new HostException(Reason.VALUE_OUT_OF_RANGE, source + " is no CV or audio output");
            }
            Control control = instance.controls().get(symbol);
            String input = Engine.portOf(instance.number(), symbol);
            boolean isNew = !running.containsKey(control);
            if (isNew) {
                instance.engineSlot().addModulationInput(symbol);
            }
            // The modulator stays off until only the new source is connected, or the control would jump to a wrong
            // value first.
            instance.engineSlot().setModulator(symbol, null);
            try {
                connections.connect(port.name(), input);
            } catch (HostException e) {
                if (isNew) {
                    instance.engineSlot().removeModulationInput(symbol);
                } else {
                    instance.engineSlot()
                            .setModulator(
                                    symbol, requireNonNull(running.get(control)).modulator());
                }
                throw e;
            }
            patchbay.peers(input).stream()
                    .filter(peer -> !peer.equals(port.name()))
                    .forEach(peer -> patchbay.disconnect(peer, input));
            // Asking for the peers waits until the disconnections are in force.
            patchbay.peers(input);
            release(control);
            Mapping mapping = new Mapping(control, port.name(), min, max, polarity);
            Modulator modulator = modulatorFor(mapping, instance.controls().slotOf(control));
            running.put(control, new Running(mapping, modulator));
            instance.engineSlot().setModulator(symbol, modulator);
        });
    }

    public void unmap(Instance instance, String symbol) {
        Control control = instance.controls().get(symbol);
        instance.onControlThread(() -> {
            if (running.containsKey(control)) {
                // The modulator goes first, or the control would follow the silence of the disconnected input.
                instance.engineSlot().setModulator(symbol, null);
                instance.engineSlot().removeModulationInput(symbol);
                release(control);
            }
        });
    }

    private void release(Control control) {
        Running old = running.remove(control);
        if (old != null) {
            old.modulator().close();
        }
    }

    private Modulator modulatorFor(Mapping mapping, int slot) {
        Range source = rangeOf(mapping.source());
        float span = source.declared() ? source.maximum() - source.minimum() : 1;
        float reach = source.declared() ? span / 2 : 1;
        boolean straddles = source.declared() && source.minimum() < 0 && source.maximum() > 0;
        Range used = switch (mapping.polarity()) {
            case AS_DECLARED -> source;
            case POSITIVE -> new Range(0, span, 0, true);
            case NEGATIVE -> new Range(-span, 0, 0, true);
            case BIPOLAR -> straddles ? source : new Range(-reach, reach, 0, true);
        };
        PortInfo port = mapping.control().port();
        Modulator.Shape steps = port.is(PortInfo.Hint.INTEGER) ? Modulator.Shape.WHOLE : Modulator.Shape.SMOOTH;
        // A bypass is inverted, so that a high signal turns the plugin on.
        boolean inverted = mapping.control().isBypass();
        return new Modulator(
                slot,
                used.minimum(),
                used.maximum(),
                inverted ? mapping.max() : mapping.min(),
                inverted ? mapping.min() : mapping.max(),
                port.is(PortInfo.Hint.TOGGLED) ? Modulator.Shape.SWITCH : steps);
    }

    private Range rangeOf(String source) {
        if (source.startsWith("mod-spi2jack:") || source.startsWith("mod-jack2spi:")) {
            // MOD's hardware ports carry these ranges, in volts.
            return new Range(0, source.equals("mod-spi2jack:exp_pedal") ? 5 : 10, 0, true);
        }
        for (Instance instance : rack.instances()) {
            for (PortInfo port : instance.info().streams()) {
                if (Engine.portOf(instance.number(), port.symbol()).equals(source)) {
                    return port.range().declared() ? port.range() : UNRANGED;
                }
            }
        }
        return Objects.requireNonNullElse(patchbay.publishedRange(source), UNRANGED);
    }
}
