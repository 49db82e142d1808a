package dev.pedalhost.core.audio.jack.clients;

import static java.util.Objects.requireNonNull;

import dev.pedalhost.core.audio.Engine;
import dev.pedalhost.core.audio.EngineSlot;
import dev.pedalhost.core.audio.graph.Fades;
import dev.pedalhost.core.audio.graph.Graph;
import dev.pedalhost.core.audio.graph.Pin;
import dev.pedalhost.core.audio.graph.Vertex;
import dev.pedalhost.core.audio.jack.JackClient;
import dev.pedalhost.core.audio.jack.JackConnection;
import dev.pedalhost.core.audio.jack.JackPatchbay;
import dev.pedalhost.core.audio.jack.JackPort;
import dev.pedalhost.core.audio.jack.NoteTrackers;
import dev.pedalhost.core.audio.kernel.Handle;
import dev.pedalhost.core.audio.kernel.Kernel;
import dev.pedalhost.core.audio.kernel.Modulator;
import dev.pedalhost.core.audio.kernel.Node;
import dev.pedalhost.core.model.PortInfo;
import dev.pedalhost.core.model.PortType;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.platform.threads.ControlThread;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** An instance in the clients engine: a JACK client of its own, whose graph is one vertex with a terminal per port. */
final class ClientSlot implements EngineSlot {
    private final int instance;
    private final JackClient client;
    private final JackPatchbay patchbay;
    private final NoteTrackers notes;
    private final Graph graph;

    /** Maps each of the plugin's MIDI outputs to its outlet. */
    private final Map<Pin, Pin> midiOutlets = new HashMap<>();

    private final List<JackPort> ports = new ArrayList<>();
    private final Map<String, ModulationInput> modulationInputs = new HashMap<>();
    private @Nullable Vertex vertex;

    private record ModulationInput(JackPort port, Pin inlet, Pin pin) {}

    ClientSlot(Kernel kernel, JackConnection jack, int instance, String displayName) {
        this.instance = instance;
        patchbay = jack.patchbay();
        notes = jack.notes();
        client = JackClient.open(jack.names().prefixed(Engine.clientOf(instance)), true);
        graph = new Graph(kernel, client.sampleRate(), client.planRunner(kernel, null, false));
        if (!displayName.isEmpty()) {
            client.setDisplayName(displayName);
        }
    }

    @Override
    public int instance() {
        return instance;
    }

    /** Returns the ports that its outputs are connected to. */
    List<String> destinations() {
        return requireNonNull(vertex).node().info().streams().stream()
                .filter(port -> !port.input())
                .flatMap(port -> patchbay.peers(Engine.portOf(instance, port.symbol())).stream())
                .toList();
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
            Pin terminal = pin.isSource() ? graph.addOutlet(port, pin.isMidi()) : graph.addInlet(port, pin.isMidi());
            graph.connect(pin.isSource() ? pin : terminal, pin.isSource() ? terminal : pin);
            if (pin.isMidi()) {
                graph.setPortNotes(terminal, notes.track(port, !pin.isSource(), false));
            }
            if (pin.isMidi() && pin.isSource()) {
                midiOutlets.put(pin, terminal);
            }
        }
        graph.commit();
    }

    @Override
    public void setActive(boolean active) {
        assert ControlThread.isCurrent();
        if (!active) {
            releaseSentNotes();
        }
        client.setActive(active);
        if (!active && !midiOutlets.isEmpty()) {
            midiOutlets.forEach(graph::connect);
            graph.commit();
        }
        patchbay.setConnectable(Engine.clientOf(instance), active);
        patchbay.noteChange();
        awaitPorts(true);
    }

    /** Cuts the plugin off from its MIDI outputs, and waits until the notes that it has sent are released. */
    private void releaseSentNotes() {
        if (!midiOutlets.isEmpty() && client.isRunning()) {
            midiOutlets.forEach(graph::disconnect);
            graph.commit();
            graph.awaitEdits();
        }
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

    /** Fades its audio outputs in from silence, or out, over {@link Fades#MILLIS}. */
    void fade(boolean audible) {
        Fades fades = new Fades(client.sampleRate(), true, !audible);
        fades.output().setOpen(audible);
        graph.setFades(requireNonNull(vertex), fades);
        graph.commit();
    }

    /** Silences its audio outputs at once. */
    void mute() {
        graph.setFades(requireNonNull(vertex), new Fades(client.sampleRate(), true, false));
        graph.commit();
    }

    @Override
    public void addModulationInput(String symbol) {
        assert ControlThread.isCurrent();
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

    /** Ends its notes and its cycles for good. */
    void stop() {
        releaseSentNotes();
        ports.forEach(notes::untrack);
        try {
            client.setActive(false);
        } catch (HostException serverIsGone) {
            // Without a server no cycle runs.
        }
    }

    @Override
    public void close() {
        // The client is deactivated before the graph is closed, or its outputs would repeat their last block.
        stop();
        graph.close();
        ports.forEach(JackPort::removeProperties);
        client.close();
        patchbay.setConnectable(Engine.clientOf(instance), true);
        patchbay.noteChange();
        awaitPorts(false);
    }
}
