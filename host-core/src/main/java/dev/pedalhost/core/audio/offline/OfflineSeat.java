package dev.pedalhost.core.audio.offline;

import static java.util.Objects.requireNonNull;

import dev.pedalhost.core.audio.Engine;
import dev.pedalhost.core.audio.EngineSlot;
import dev.pedalhost.core.audio.graph.Graph;
import dev.pedalhost.core.audio.graph.Pin;
import dev.pedalhost.core.audio.graph.Vertex;
import dev.pedalhost.core.audio.kernel.Handle;
import dev.pedalhost.core.audio.kernel.Modulator;
import dev.pedalhost.core.audio.kernel.Node;
import dev.pedalhost.core.model.PortInfo;
import dev.pedalhost.core.model.PortType;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** An instance in a render. No cycle runs during an edit, so the driver plans just before the next one. */
final class OfflineSeat implements EngineSlot {
    private final Graph graph;
    private final OfflinePatchbay patchbay;
    private final int instance;
    private final Map<String, Pin> pins = new HashMap<>();
    private @Nullable Vertex vertex;

    OfflineSeat(Graph graph, OfflinePatchbay patchbay, int instance) {
        this.graph = graph;
        this.patchbay = patchbay;
        this.instance = instance;
    }

    @Override
    public @Nullable Handle jackClient() {
        return null;
    }

    @Override
    public void install(Node node) {
        vertex = graph.add(node);
        List<PortInfo> streams = node.info().streams();
        for (int i = 0; i < streams.size(); i++) {
            open(
                    streams.get(i).symbol(),
                    streams.get(i).type(),
                    vertex.streams().get(i));
        }
    }

    private void open(String symbol, PortType type, Pin pin) {
        pins.put(symbol, pin);
        patchbay.add(Engine.portOf(instance, symbol), type, pin, requireNonNull(vertex)::isActive);
    }

    @Override
    public void setActive(boolean active) {
        graph.setActive(requireNonNull(vertex), active);
        if (!active) {
            pins.keySet().forEach(symbol -> patchbay.isolate(Engine.portOf(instance, symbol)));
        }
    }

    @Override
    public void setLatency(int frames) {
        graph.setLatency(requireNonNull(vertex), frames);
    }

    @Override
    public void addModulationInput(String symbol) {
        open(symbol, PortType.CV, graph.addModulationInput(requireNonNull(vertex)));
    }

    @Override
    public void setModulator(String symbol, @Nullable Modulator modulator) {
        graph.setModulator(requireNonNull(pins.get(symbol)), modulator);
    }

    @Override
    public void removeModulationInput(String symbol) {
        patchbay.remove(Engine.portOf(instance, symbol));
        graph.remove(requireNonNull(pins.remove(symbol)));
    }

    @Override
    public void close() {
        pins.keySet().forEach(symbol -> patchbay.remove(Engine.portOf(instance, symbol)));
        if (vertex != null) {
            graph.remove(vertex);
        }
    }
}
