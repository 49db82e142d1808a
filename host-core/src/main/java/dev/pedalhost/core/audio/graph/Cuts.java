package dev.pedalhost.core.audio.graph;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Finds where to cut a graph into pipeline stages, from its plugins' times at one moment. An assignment of stages is an
 * array in the order of the vertices. No signal flows into an earlier stage, so a loop stays within one.
 */
final class Cuts {
    private final long[] costs;
    private final int[][] predecessors;
    private final List<Edge> edges = new ArrayList<>();
    private final int threads;
    private final long total;

    private record Edge(int from, int to) {}

    /** {@code order} is in signal order. Connections to other vertices are ignored. */
    Cuts(List<Vertex> order, int threads) {
        this.threads = threads;
        Map<Vertex, Integer> indexes = new HashMap<>();
        order.forEach(vertex -> indexes.put(vertex, indexes.size()));
        costs = order.stream().mapToLong(Vertex::costNanos).toArray();
        total = Arrays.stream(costs).sum();
        predecessors = new int[costs.length][];
        for (int to = 0; to < costs.length; to++) {
            predecessors[to] = order.get(to).before.stream()
                    .mapToInt(earlier -> indexes.getOrDefault(earlier, -1))
                    .filter(index -> index >= 0)
                    .toArray();
            for (GraphConnection connection : order.get(to).incoming()) {
                Integer from = indexes.get(connection.source.vertex);
                if (from != null) {
                    edges.add(new Edge(from, to));
                }
            }
        }
    }

    static int count(int[] stages) {
        return Arrays.stream(stages).max().orElse(0) + 1;
    }

    /** Returns the assignment to at most this many stages whose slowest stage is the quickest. */
    int[] into(int maxCount) {
        long tooShort = -1;
        long enough = total;
        while (enough - tooShort > 1) {
            long middle = (tooShort + enough) / 2;
            if (count(fill(middle)) <= maxCount) {
                enough = middle;
            } else {
                tooShort = middle;
            }
        }
        return closeLoops(fill(enough));
    }

    /** Puts each vertex into the earliest stage in which it ends within this time. */
    private int[] fill(long stageNanos) {
        int[] stages = new int[costs.length];
        long[] ends = new long[costs.length];
        for (int i = 0; i < costs.length; i++) {
            for (int earlier : predecessors[i]) {
                stages[i] = Math.max(stages[i], stages[earlier]);
            }
            long start = startOf(i, stages, ends);
            boolean fits = start == 0 || start + costs[i] <= stageNanos;
            stages[i] += fits ? 0 : 1;
            ends[i] = (fits ? start : 0) + costs[i];
        }
        return stages;
    }

    private long startOf(int vertex, int[] stages, long[] ends) {
        long start = 0;
        for (int earlier : predecessors[vertex]) {
            start = stages[earlier] == stages[vertex] ? Math.max(start, ends[earlier]) : start;
        }
        return start;
    }

    /** Moves vertices to later stages until no connection leads into an earlier one. */
    private int[] closeLoops(int[] stages) {
        for (boolean moved = true; moved; ) {
            moved = false;
            for (Edge edge : edges) {
                moved |= stages[edge.to()] < stages[edge.from()];
                stages[edge.to()] = Math.max(stages[edge.to()], stages[edge.from()]);
            }
        }
        return stages;
    }

    /** Estimates the time of a cycle with this assignment. */
    long cycleNanos(int[] stages) {
        long[] ends = new long[costs.length];
        long longest = total / threads;
        for (int i = 0; i < costs.length; i++) {
            ends[i] = startOf(i, stages, ends) + costs[i];
            longest = Math.max(longest, ends[i]);
        }
        return longest;
    }

    /**
     * Returns an assignment on the way from one to another. A plugin that moves to an earlier stage must run extra blocks
     * in one cycle, so only as many move as fit into the spare time.
     */
    int[] step(int[] from, int[] to, long spareNanos) {
        int[] stages = to.clone();
        long left = spareNanos;
        for (int i = 0; i < stages.length; i++) {
            left -= costs[i] * Math.max(0, from[i] - to[i]);
            stages[i] = left < 0 ? Math.max(from[i], to[i]) : to[i];
        }
        return closeLoops(stages);
    }
}
