package dev.pedalhost.core.audio.jack.graph;

import static java.util.Objects.requireNonNull;

import dev.pedalhost.core.audio.Engine;
import dev.pedalhost.core.audio.EngineSlot;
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

/** An instance in the graph engine: a vertex, and a socket for each of its ports. */
final class GraphSlot implements EngineSlot {
    private final JackGraphEngine engine;
    private final int instance;
    private final String displayName;
    private final Map<String, GraphPort> sockets = new LinkedHashMap<>();
    private String tag;
    private @Nullable Vertex vertex;

    /** {@code tag} goes before its ports' names while it is offstage, and is otherwise empty. */
    GraphSlot(JackGraphEngine engine, int instance, String displayName, String tag) {
        this.tag = tag;
        this.engine = engine;
        this.instance = instance;
        this.displayName = displayName;
    }

    @Override
    public Handle jackClient() {
        return engine.client;
    }

    @Override
    public void install(Node node) {
        vertex = engine.graph.add(node);
        List<PortInfo> streams = node.info().streams();
        for (int i = 0; i < streams.size(); i++) {
            open(streams.get(i), vertex.streams().get(i));
        }
    }

    private void open(PortInfo info, Pin pin) {
        String label = displayName.isEmpty() ? "" : displayName + " " + info.symbol();
        GraphPort socket =
                new GraphPort(tag + Engine.portOf(instance, info.symbol()), info, label, requireNonNull(vertex), pin);
        sockets.put(info.symbol(), socket);
        engine.patchbay.add(socket);
    }

    @Override
    public void setActive(boolean active) {
        switchTo(active);
        engine.commit();
    }

    /** Heard from the next commit on. */
    void switchTo(boolean active) {
        if (active != vertex().isActive()) {
            engine.graph.setActive(vertex(), active);
            sockets.values().forEach(active ? engine.patchbay::activate : engine.patchbay::isolate);
        }
    }

    Vertex vertex() {
        return requireNonNull(vertex);
    }

    /** Leaves it only audio from outside its board, which can be faded. Heard from the next commit on. */
    void cutOff(Set<Vertex> board) {
        for (GraphPort socket : sockets.values()) {
            if (socket.info.type() != PortType.AUDIO) {
                engine.patchbay.unwire(socket, board);
            }
            if (socket.info.index() < 0) {
                engine.graph.setModulator(socket.pin, null);
            }
        }
        vertex().node().endNotes();
    }

    void setTag(String next) {
        tag = next;
        sockets.forEach((symbol, socket) -> engine.patchbay.rename(socket, tag + Engine.portOf(instance, symbol)));
    }

    @Override
    public void setLatency(int frames) {
        engine.graph.setLatency(requireNonNull(vertex), frames);
        engine.commit();
    }

    @Override
    public void addModulationInput(String symbol) {
        open(PortInfo.ofModulation(symbol), engine.graph.addModulationInput(requireNonNull(vertex)));
    }

    @Override
    public void setModulator(String symbol, @Nullable Modulator modulator) {
        engine.graph.setModulator(requireNonNull(sockets.get(symbol)).pin, modulator);
        engine.commit();
    }

    @Override
    public void removeModulationInput(String symbol) {
        GraphPort socket = requireNonNull(sockets.remove(symbol));
        takeOut(List.of(socket), () -> engine.graph.remove(socket.pin));
    }

    @Override
    public void close() {
        Vertex installed = vertex;
        if (installed != null) {
            takeOut(sockets.values(), () -> engine.graph.remove(installed));
        }
    }

    private void takeOut(Collection<GraphPort> leaving, Runnable fromGraph) {
        leaving.forEach(engine.patchbay::remove);
        fromGraph.run();
        engine.commit();
        leaving.forEach(engine.publisher::closePortOf);
    }
}
