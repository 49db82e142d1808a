package dev.pedalhost.core.audio.graph.engine;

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
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** An instance in the graph engine: a vertex, and a named port for each of its pins. */
public final class GraphSlot implements EngineSlot {
    private final GraphPatchbay patchbay;
    private final Graph graph;
    private final @Nullable Handle jackClient;
    private final int instance;
    private final String displayName;
    private final Map<String, GraphPort> ports = new LinkedHashMap<>();

    /** The start of its ports' names while its board is on standby, and empty while that plays. */
    private String prefix = "";

    private @Nullable Vertex vertex;

    public GraphSlot(GraphPatchbay patchbay, @Nullable Handle jackClient, int instance, String displayName) {
        this.patchbay = patchbay;
        this.graph = patchbay.graph();
        this.jackClient = jackClient;
        this.instance = instance;
        this.displayName = displayName;
    }

    @Override
    public int instance() {
        return instance;
    }

    @Override
    public int stage() {
        Vertex installed = vertex;
        return installed == null ? 1 : installed.plannedStage() + 1;
    }

    @Override
    public @Nullable Handle jackClient() {
        return jackClient;
    }

    @Override
    public void install(Node node) {
        vertex = graph.add(node);
        List<PortInfo> streams = node.info().streams();
        for (int i = 0; i < streams.size(); i++) {
            addPort(streams.get(i), vertex.streams().get(i));
        }
    }

    private void addPort(PortInfo info, Pin pin) {
        String label = displayName.isEmpty() ? "" : displayName + " " + info.symbol();
        GraphPort port =
                GraphPort.ofPlugin(prefix + Engine.portOf(instance, info.symbol()), info, label, vertex(), pin);
        ports.put(info.symbol(), port);
        patchbay.add(port);
    }

    @Override
    public void setActive(boolean active) {
        if (!active) {
            patchbay.closeOutputs(List.of(vertex()));
        }
        setActiveAtNextCommit(active);
        patchbay.commit();
    }

    void setActiveAtNextCommit(boolean active) {
        if (active != vertex().isActive()) {
            graph.setActive(vertex(), active);
            ports.values().forEach(active ? patchbay::activate : patchbay::isolate);
        }
    }

    public Vertex vertex() {
        return requireNonNull(vertex);
    }

    /**
     * Cuts the MIDI and CV between this instance and everything outside its board, and ends its notes. Audio stays
     * connected, because it can be faded. It takes effect at the next commit.
     */
    void cutAllButAudio(Set<Vertex> board) {
        for (GraphPort port : ports.values()) {
            if (port.info().type() != PortType.AUDIO) {
                patchbay.unroute(port, board);
            }
            if (port.info().index() < 0) {
                graph.setModulator(port.pin(), null);
            }
        }
        vertex().node().releaseNotes();
    }

    /** Renames its ports to start with this prefix. */
    void setPrefix(String next) {
        prefix = next;
        ports.forEach((symbol, port) -> patchbay.rename(port, prefix + Engine.portOf(instance, symbol)));
    }

    @Override
    public void setLatency(int frames) {
        graph.setLatency(vertex(), frames);
        patchbay.commit();
    }

    @Override
    public void addModulationInput(String symbol) {
        addPort(PortInfo.ofModulation(symbol), graph.addModulationInput(vertex()));
    }

    @Override
    public void setModulator(String symbol, @Nullable Modulator modulator) {
        graph.setModulator(requireNonNull(ports.get(symbol)).pin(), modulator);
        patchbay.commit();
    }

    @Override
    public void removeModulationInput(String symbol) {
        GraphPort port = requireNonNull(ports.remove(symbol));
        removePorts(List.of(port), () -> graph.remove(port.pin()));
    }

    @Override
    public void close() {
        Vertex installed = vertex;
        if (installed != null) {
            patchbay.closeOutputs(List.of(installed));
            removePorts(ports.values(), () -> graph.remove(installed));
        }
    }

    private void removePorts(Collection<GraphPort> leaving, Runnable removeFromGraph) {
        leaving.forEach(patchbay::remove);
        removeFromGraph.run();
        patchbay.commit();
        leaving.forEach(patchbay::release);
    }
}
