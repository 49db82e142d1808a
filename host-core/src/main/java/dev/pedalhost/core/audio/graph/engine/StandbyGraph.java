package dev.pedalhost.core.audio.graph.engine;

import dev.pedalhost.core.audio.Engine;
import dev.pedalhost.core.audio.EngineSlot;
import dev.pedalhost.core.audio.Patchbay;
import dev.pedalhost.core.audio.Standby;
import dev.pedalhost.core.audio.graph.Fades;
import dev.pedalhost.core.audio.graph.Graph;
import dev.pedalhost.core.audio.graph.Vertex;
import dev.pedalhost.core.audio.kernel.Handle;
import dev.pedalhost.core.model.Connection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/**
 * A board that waits in the graph, with inactive vertices and prefixed port names. It takes over by a crossfade of the
 * two boards' inputs, so that the old board rings on under the new one.
 */
public final class StandbyGraph implements Standby {
    private final GraphPatchbay patchbay;
    private final Graph graph;
    private final Handle jackClient;
    private final int sampleRate;
    private final Supplier<String> prefixes;
    private final String prefix;

    /** Maps each slot to whether its instance will be active. */
    private final Map<GraphSlot, Boolean> slots = new LinkedHashMap<>();

    private final Set<String> clients = new HashSet<>();
    private boolean fadesOutputIn;

    /**
     * Creates an empty standby. {@code prefixes} gives a fresh prefix for the port names of a board that does not play.
     */
    public StandbyGraph(GraphPatchbay patchbay, Handle jackClient, int sampleRate, Supplier<String> prefixes) {
        this.patchbay = patchbay;
        this.graph = patchbay.graph();
        this.jackClient = jackClient;
        this.sampleRate = sampleRate;
        this.prefixes = prefixes;
        prefix = prefixes.get();
    }

    @Override
    public void reserveSlot(int instance, String displayName, boolean active, Consumer<EngineSlot> user) {
        GraphSlot slot = new GraphSlot(patchbay, jackClient, instance, displayName);
        slot.setPrefix(prefix);
        slots.keySet().removeIf(earlier -> earlier.instance() == instance);
        slots.put(slot, active);
        clients.add(Engine.clientOf(instance));
        user.accept(slot);
    }

    @Override
    public void addConnection(Connection connection) {
        Patchbay.Port from = patchbay.find(presentName(connection.source()), true);
        Patchbay.Port to = patchbay.find(presentName(connection.destination()), true);
        if (from != null && to != null && (Engine.isOnStandby(from.name()) || Engine.isOnStandby(to.name()))) {
            patchbay.connect(from.name(), to.name());
        }
    }

    @Override
    public void fadeOutputIn() {
        fadesOutputIn = true;
    }

    private String presentName(String port) {
        return clients.contains(Patchbay.clientOf(port)) ? prefix + port : port;
    }

    @Override
    public void takeOver(List<EngineSlot> leaving, Changeover changeover) {
        List<GraphSlot> old = leaving.stream().map(GraphSlot.class::cast).toList();
        changeover.setTempo();
        openInputs();
        Tail tail = old.isEmpty() ? null : closeInputs(old);
        String oldPrefix = prefixes.get();
        old.forEach(slot -> slot.setPrefix(oldPrefix));
        slots.keySet().forEach(slot -> slot.setPrefix(""));
        patchbay.commit();
        if (tail != null) {
            changeover.ringOutOldBoard(tail);
        }
        slots.keySet().forEach(slot -> changeover.addToRack(slot.instance()));
        changeover.connect();
    }

    private void openInputs() {
        if (slots.isEmpty()) {
            return;
        }
        Fades fades = new Fades(sampleRate, false, !fadesOutputIn);
        fades.input().setOpen(true);
        fades.output().setOpen(true);
        slots.forEach((slot, active) -> {
            graph.setFades(slot.vertex(), fades);
            slot.setActiveAtNextCommit(active);
        });
    }

    /**
     * Fades the old board's input out, and returns its tail. The board keeps the fades that it started with, since
     * their fade-in may not have finished.
     */
    private Tail closeInputs(List<GraphSlot> old) {
        Set<Vertex> vertices = old.stream().map(GraphSlot::vertex).collect(Collectors.toSet());
        Fades fades = old.stream()
                .map(slot -> slot.vertex().fades())
                .filter(Objects::nonNull)
                .findFirst()
                .orElseGet(() -> new Fades(sampleRate, true, true));
        fades.input().setOpen(false);
        for (GraphSlot slot : old) {
            graph.setFades(slot.vertex(), fades);
            slot.cutAllButAudio(vertices);
        }
        return new Tail() {
            @Override
            public float takePeak() {
                return fades.output().takePeak();
            }

            @Override
            public void fadeOut() {
                fades.output().setOpen(false);
                old.forEach(slot -> graph.setFades(slot.vertex(), fades));
                patchbay.commit();
            }
        };
    }
}
