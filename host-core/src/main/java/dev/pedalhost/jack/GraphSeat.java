package dev.pedalhost.jack;

import static java.util.Objects.requireNonNull;

import dev.pedalhost.engine.Engine;
import dev.pedalhost.engine.Seat;
import dev.pedalhost.graph.Pin;
import dev.pedalhost.graph.Vertex;
import dev.pedalhost.kernel.Handle;
import dev.pedalhost.kernel.Modulator;
import dev.pedalhost.kernel.Node;
import dev.pedalhost.plugin.PortInfo;
import dev.pedalhost.plugin.PortType;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** An instance in the graph engine: a vertex, and ports named {@code effect_N:symbol} on the engine's client. */
final class GraphSeat implements Seat {
    private final GraphEngine engine;
    private final int instance;
    private final String displayName;
    private final Map<String, GraphEngine.Socket> sockets = new LinkedHashMap<>();
    private @Nullable Vertex vertex;

    GraphSeat(GraphEngine engine, int instance, String displayName) {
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
            String symbol = streams.get(i).symbol();
            open(symbol, engine.client.register(Engine.portOf(instance, symbol), streams.get(i)), vertex.streams().get(i));
        }
    }

    private void open(String symbol, JackPort port, Pin pin) {
        if (!displayName.isEmpty()) {
            port.describe(JackPort.PRETTY_NAME, displayName + " " + symbol);
        }
        sockets.put(symbol, engine.open(Engine.portOf(instance, symbol), port, requireNonNull(vertex), pin));
    }

    @Override
    public void setActive(boolean active) {
        engine.graph.setActive(requireNonNull(vertex), active);
        for (GraphEngine.Socket socket : sockets.values()) {
            if (active) {
                List.copyOf(socket.peers).forEach(peer -> engine.record(socket, peer, true)); // made by other programs
            } else {
                engine.isolate(socket);
            }
        }
        engine.commit();
    }

    @Override
    public void setLatency(int frames) {
        engine.graph.setLatency(requireNonNull(vertex), frames);
        engine.commit();
    }

    @Override
    public void addModulationInput(String symbol) {
        JackPort port = engine.client.register(Engine.portOf(instance, symbol), PortType.CV, true);
        open(symbol, port, engine.graph.addModulationInput(requireNonNull(vertex)));
    }

    @Override
    public void setModulator(String symbol, @Nullable Modulator modulator) {
        engine.graph.setModulator(requireNonNull(sockets.get(symbol)).pin, modulator);
        engine.commit();
    }

    @Override
    public void removeModulationInput(String symbol) {
        GraphEngine.Socket socket = requireNonNull(sockets.remove(symbol));
        engine.close(socket);
        engine.graph.remove(socket.pin);
        engine.commit();
        socket.port.close();
    }

    @Override
    public void close() {
        if (vertex != null) {
            sockets.values().forEach(engine::close);
            engine.graph.remove(vertex);
            engine.commit();
            sockets.values().forEach(socket -> socket.port.close());
        }
    }
}
