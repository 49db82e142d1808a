package dev.pedalhost.core.audio.graph;

import dev.pedalhost.core.model.PortInfo;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Computes how much each connection must be delayed, so that signals are aligned where they meet. MIDI is not delayed.
 */
final class Latencies {
    private Latencies() {}

    /**
     * Sets the latency of each pin and the delay of each connection, and returns the longest latency of any outlet. The
     * outlets in each group of {@code summed} are given the same latency.
     */
    static int compensate(List<Vertex> order, Collection<Pin> terminals, List<? extends Collection<Pin>> summed) {
        for (Vertex vertex : order) {
            int arrival = 0;
            for (Pin pin : vertex.streams) {
                arrival = pin.source ? arrival : Math.max(arrival, arrivalAt(pin));
            }
            for (Pin pin : vertex.streams) {
                pin.latency = pin.source ? arrival + vertex.latency : arrival;
                delayConnectionsInto(pin);
            }
        }
        for (Pin terminal : terminals) {
            terminal.latency = terminal.source ? 0 : arrivalAt(terminal);
        }
        while (alignGroups(summed)) {
            // Repeat until nothing changes: groups overlap, so aligning one can misalign another.
        }
        int longest = 0;
        for (Pin terminal : terminals) {
            delayConnectionsInto(terminal);
            longest = Math.max(longest, terminal.latency);
        }
        return longest;
    }

    /** Returns whether paths meet behind a plugin that reports its latency, and so may change that at any time. */
    static boolean canChangeDelays(List<Vertex> order, Collection<Pin> terminals) {
        Set<Vertex> late = new HashSet<>();
        for (Vertex vertex : order) {
            if (meetBehind(late, vertex.incoming())) {
                return true;
            }
            if (vertex.before.stream().anyMatch(late::contains)
                    || vertex.node.info().ports().stream()
                            .anyMatch(port -> port.designation() == PortInfo.Designation.LATENCY)) {
                late.add(vertex);
            }
        }
        return terminals.stream().anyMatch(terminal -> !terminal.source && meetBehind(late, terminal.connections));
    }

    private static boolean meetBehind(Set<Vertex> late, List<GraphConnection> connections) {
        Set<@Nullable Vertex> sources = new HashSet<>();
        connections.stream().filter(Latencies::isCompensated).forEach(each -> sources.add(each.source.vertex));
        return sources.size() > 1 && !Collections.disjoint(sources, late);
    }

    private static boolean alignGroups(List<? extends Collection<Pin>> groups) {
        boolean changed = false;
        for (Collection<Pin> group : groups) {
            int latest = 0;
            for (Pin outlet : group) {
                latest = Math.max(latest, outlet.latency);
            }
            for (Pin outlet : group) {
                changed |= outlet.latency != latest;
                outlet.latency = latest;
            }
        }
        return changed;
    }

    private static int arrivalAt(Pin sink) {
        int arrival = 0;
        for (GraphConnection connection : sink.connections) {
            arrival = isCompensated(connection) ? Math.max(arrival, connection.source.latency) : arrival;
        }
        return arrival;
    }

    private static void delayConnectionsInto(Pin pin) {
        if (!pin.source) {
            for (GraphConnection connection : pin.connections) {
                connection.delay = isCompensated(connection) ? pin.latency - connection.source.latency : 0;
            }
        }
    }

    private static boolean isCompensated(GraphConnection connection) {
        return !connection.feedback && !connection.sink.midi;
    }
}
