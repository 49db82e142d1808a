package dev.pedalhost.core.audio.graph;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The vertices of a plan, grouped into tasks: chains without a branch, each of which one thread runs in one go. */
public final class Schedule {
    private static final int RUNS_CONSIDERED = 9;

    /** A chain of vertices, the indexes of the tasks that wait for it, and the number of tasks that it waits for. */
    record Task(List<Vertex> chain, List<Integer> successors, int predecessors) {}

    final List<Task> tasks = new ArrayList<>();

    Schedule(List<Vertex> order) {
        for (Vertex vertex : order) {
            if (vertex.before.size() == 1 && vertex.before.get(0).after.size() == 1) {
                vertex.task = vertex.before.get(0).task;
            } else {
                vertex.task = tasks.size();
                tasks.add(new Task(new ArrayList<>(), new ArrayList<>(), vertex.before.size()));
                for (Vertex earlier : vertex.before) {
                    tasks.get(earlier.task).successors().add(vertex.task);
                }
            }
            tasks.get(vertex.task).chain().add(vertex);
        }
    }

    public boolean hasBranches() {
        return tasks.size() > 1;
    }

    /** Estimates the time per cycle that this many threads would save over one, from the plugins' latest run times. */
    public long savingNanos(int threads) {
        long total = 0;
        long longestPath = 0;
        long[] start = new long[tasks.size()];
        for (int i = 0; i < start.length; i++) {
            long cost = 0;
            for (Vertex vertex : tasks.get(i).chain()) {
                int[] runs = vertex.node.memory().latestRunNanos(RUNS_CONSIDERED);
                Arrays.sort(runs);
                cost += runs.length == 0 ? 0 : runs[runs.length / 2];
            }
            for (int successor : tasks.get(i).successors()) {
                start[successor] = Math.max(start[successor], start[i] + cost);
            }
            total += cost;
            longestPath = Math.max(longestPath, start[i] + cost);
        }
        return total - Math.max(longestPath, total / threads);
    }
}
