package dev.pedalhost.core.audio.graph;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Sorts vertices topologically, into signal order. As in JACK, the connection that closed a loop is the one that is
 * delayed by a cycle.
 */
final class Ordering {
    private Ordering() {}

    /**
     * Returns the vertices in signal order. It also marks the feedback connections, and fills in each vertex's direct
     * predecessors and successors.
     */
    static List<Vertex> sort(List<Vertex> vertices) {
        List<GraphConnection> connections = new ArrayList<>();
        for (Vertex vertex : vertices) {
            for (GraphConnection connection : vertex.incoming()) {
                connection.feedback = false;
                if (connection.source.vertex != null) {
                    connections.add(connection);
                }
            }
        }
        List<Vertex> order = sortAlong(vertices, connections);
        if (order.size() < vertices.size()) {
            markFeedback(vertices, connections);
            order = sortAlong(vertices, connections);
        }
        return order;
    }

    /**
     * Sorts along the connections that are not marked as feedback. The result omits the vertices that are in a loop or
     * downstream of one.
     */
    private static List<Vertex> sortAlong(List<Vertex> vertices, List<GraphConnection> connections) {
        clearEdges(vertices);
        for (GraphConnection connection : connections) {
            if (!connection.feedback) {
                addEdge(connection);
            }
        }
        List<Vertex> order = new ArrayList<>();
        for (Vertex vertex : vertices) {
            vertex.waiting = vertex.before.size();
            if (vertex.waiting == 0) {
                order.add(vertex);
            }
        }
        for (int i = 0; i < order.size(); i++) {
            for (Vertex next : order.get(i).after) {
                if (--next.waiting == 0) {
                    order.add(next);
                }
            }
        }
        return order;
    }

    private static void markFeedback(List<Vertex> vertices, List<GraphConnection> connections) {
        clearEdges(vertices);
        connections.sort(Comparator.comparingLong(connection -> connection.sequence));
        for (GraphConnection connection : connections) {
            Vertex from = requireNonNull(connection.source.vertex);
            if (from.waiting > 0) { // a vertex that is not waiting was sorted, so it is in no loop
                connection.feedback = reaches(requireNonNull(connection.sink.vertex), from);
                if (!connection.feedback) {
                    addEdge(connection);
                }
            }
        }
    }

    private static boolean reaches(Vertex start, Vertex goal) {
        Set<Vertex> seen = new HashSet<>(List.of(start));
        Deque<Vertex> open = new ArrayDeque<>(seen);
        while (!open.isEmpty() && !seen.contains(goal)) {
            for (Vertex next : open.pop().after) {
                if (seen.add(next)) {
                    open.push(next);
                }
            }
        }
        return seen.contains(goal);
    }

    private static void clearEdges(List<Vertex> vertices) {
        for (Vertex vertex : vertices) {
            vertex.before.clear();
            vertex.after.clear();
        }
    }

    private static void addEdge(GraphConnection connection) {
        Vertex from = requireNonNull(connection.source.vertex);
        Vertex to = requireNonNull(connection.sink.vertex);
        if (!to.before.contains(from)) {
            to.before.add(from);
            from.after.add(to);
        }
    }
}
