package dev.pedalhost.jack;

import static java.util.Objects.requireNonNull;

import dev.pedalhost.engine.Engine;
import dev.pedalhost.engine.Seat;
import dev.pedalhost.failure.HostException;
import dev.pedalhost.graph.Fades;
import dev.pedalhost.graph.Graph;
import dev.pedalhost.graph.Pin;
import dev.pedalhost.graph.Vertex;
import dev.pedalhost.kernel.Handle;
import dev.pedalhost.kernel.Kernel;
import dev.pedalhost.kernel.Modulator;
import dev.pedalhost.kernel.Node;
import dev.pedalhost.plugin.PortInfo;
import dev.pedalhost.plugin.PortType;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** An instance in the clients engine: a JACK client of its own, whose graph is one vertex with a terminal per port. */
final class ClientSeat implements Seat {
    private final int instance;
    private final JackClient client;
    private final JackPatchbay patchbay;
    private final Graph graph;
    private final List<JackPort> ports = new ArrayList<>();
    private final Map<String, ModulationInput> modulationInputs = new HashMap<>();
    private @Nullable Vertex vertex;

    private record ModulationInput(JackPort port, Pin inlet, Pin pin) {}

    ClientSeat(Kernel kernel, JackPatchbay patchbay, int instance, JackNames names, String displayName) {
        this.instance = instance;
        this.patchbay = patchbay;
        client = JackClient.open(names.prefixed(Engine.clientOf(instance)), true);
        graph = new Graph(kernel, client.player(kernel, null, false));
        if (!displayName.isEmpty()) {
            client.setDisplayName(displayName);
        }
    }

    @Override
    public Handle jackClient() {
        return client;
    }

    @Override
    public void install(Node node) {
        vertex = graph.add(node);
        graph.setActive(vertex, true);
        List<PortInfo> streams = node.info().streams();
        for (int i = 0; i < streams.size(); i++) {
            JackPort port = client.register(streams.get(i).symbol(), streams.get(i));
            ports.add(port);
            Pin pin = vertex.streams().get(i);
            if (pin.isSource()) {
                graph.connect(pin, graph.addOutlet(port, pin.isMidi()));
            } else {
                graph.connect(graph.addInlet(port, pin.isMidi()), pin);
            }
        }
        graph.commit();
    }

    @Override
    public void setActive(boolean active) {
        client.setActive(active);
        patchbay.setConnectable(Engine.clientOf(instance), active);
        patchbay.noteChange();
        awaitPorts(true);
    }

    private void awaitPorts(boolean present) {
        for (PortInfo port :
                vertex == null ? List.<PortInfo>of() : vertex.node().info().streams()) {
            patchbay.awaitPort(Engine.portOf(instance, port.symbol()), present);
        }
    }

    @Override
    public void setLatency(int frames) {
        graph.setLatency(requireNonNull(vertex), frames);
        graph.commit();
        client.recomputeLatencies();
    }

    @Override
    public void fade(boolean audible) {
        Fades fades = new Fades(client.sampleRate(), true, !audible);
        fades.output().setOpen(audible);
        graph.setFades(requireNonNull(vertex), fades);
        graph.commit();
    }

    @Override
    public void mute() {
        graph.setFades(requireNonNull(vertex), new Fades(client.sampleRate(), true, false));
        graph.commit();
    }

    @Override
    public void addModulationInput(String symbol) {
        JackPort port = client.register(symbol, PortType.CV, true);
        ModulationInput input = new ModulationInput(
                port, graph.addInlet(port, false), graph.addModulationInput(requireNonNull(vertex)));
        graph.connect(input.inlet(), input.pin());
        modulationInputs.put(symbol, input);
        patchbay.awaitPort(Engine.portOf(instance, symbol), true);
    }

    @Override
    public void setModulator(String symbol, @Nullable Modulator modulator) {
        graph.setModulator(requireNonNull(modulationInputs.get(symbol)).pin(), modulator);
        graph.commit();
    }

    @Override
    public void removeModulationInput(String symbol) {
        ModulationInput input = requireNonNull(modulationInputs.remove(symbol));
        graph.remove(input.inlet());
        graph.remove(input.pin());
        graph.commit();
        input.port().close();
        patchbay.awaitPort(Engine.portOf(instance, symbol), false);
    }

    @Override
    public void close() {
        try {
            client.setActive(false); // first, or its outputs would repeat their last block
        } catch (HostException serverIsGone) {
            // Then no cycle runs either.
        }
        graph.close();
        ports.forEach(JackPort::forgetDescription);
        client.close();
        patchbay.setConnectable(Engine.clientOf(instance), true);
        patchbay.noteChange();
        awaitPorts(false);
    }
}
