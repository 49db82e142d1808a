package dev.pedalhost.core.audio.graph;

import dev.pedalhost.core.audio.kernel.Node;
import dev.pedalhost.core.model.PortInfo;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A node in a graph. It runs only while it is active. */
public final class Vertex {
    private static final int RUNS_CONSIDERED = 31;

    final Node node;
    final List<Pin> streams = new ArrayList<>();
    final List<Pin> modulators = new ArrayList<>();

    @Nullable
    Fades fades;

    boolean active;
    int latency;

    /** The pipeline stage that would balance the load best. */
    int wantedStage;

    /** The cycles by which the pipeline delays what the vertex sends to outlets. */
    int lag;

    /** Whether a plan has held the vertex. */
    boolean planned;

    /** The stage that it has in the present plan. */
    volatile int plannedStage;

    /** The time per cycle to reckon with until the plugin has run in cycles. */
    volatile long expectedNanos;

    // These fields are computed each time a plan is compiled.
    final List<Vertex> before = new ArrayList<>();
    final List<Vertex> after = new ArrayList<>();
    int waiting;
    int task;
    int stage;

    Vertex(Node node) {
        this.node = node;
        for (PortInfo port : node.info().streams()) {
            streams.add(new Pin(port.type(), !port.input(), this, null));
        }
    }

    /** Returns one pin for each audio, CV and MIDI port of the plugin, in the order of {@code PluginInfo.streams}. */
    public List<Pin> streams() {
        return Collections.unmodifiableList(streams);
    }

    public Node node() {
        return node;
    }

    public @Nullable Fades fades() {
        return fades;
    }

    /**
     * Returns whether the plugin has no audio or MIDI input. The input fader is then applied to its output, because
     * there is no input to fade.
     */
    boolean isGenerator() {
        return streams.stream().noneMatch(pin -> !pin.source && (pin.audio || pin.midi));
    }

    public boolean isActive() {
        return active;
    }

    /** Returns its pipeline stage in the present plan, counted from 0. Any thread. */
    public int plannedStage() {
        return plannedStage;
    }

    /** Returns whether the vertex is on a board that has been replaced. */
    boolean isRingingOut() {
        return fades != null && !fades.input().isOpen();
    }

    /** Returns the median time of the plugin's latest runs. Any thread. */
    long costNanos() {
        int[] runs = node.memory().latestRunNanos(RUNS_CONSIDERED);
        Arrays.sort(runs);
        return runs.length == 0 ? expectedNanos : runs[runs.length / 2];
    }

    /** Returns all connections out of this vertex. */
    List<GraphConnection> outgoing() {
        List<GraphConnection> connections = new ArrayList<>();
        for (Pin pin : streams) {
            if (pin.source) {
                connections.addAll(pin.connections);
            }
        }
        return connections;
    }

    /** Returns all connections into this vertex, including those into its modulation inputs. */
    List<GraphConnection> incoming() {
        List<GraphConnection> connections = new ArrayList<>();
        for (Pin pin : streams) {
            if (!pin.source) {
                connections.addAll(pin.connections);
            }
        }
        for (Pin pin : modulators) {
            connections.addAll(pin.connections);
        }
        return connections;
    }
}
