package dev.pedalhost.core.audio.graph;

import java.util.ArrayList;
import java.util.List;

/** The vertices of a plan, grouped into tasks: chains without a branch, each of which one thread runs in one go. */
public final class Schedule {
    /**
     * A chain of vertices in one pipeline stage, the indexes of the tasks that wait for it, and the number of tasks that
     * it waits for. No task waits for one in another stage, which works on another block.
     */
    record Task(int stage, List<Vertex> chain, List<Integer> successors, int predecessors) {}

    final List<Task> tasks = new ArrayList<>();

    Schedule(List<Vertex> order) {
        for (Vertex vertex : order) {
            if (vertex.before.size() == 1
                    && vertex.before.get(0).after.size() == 1
                    && vertex.before.get(0).stage == vertex.stage) {
                vertex.task = vertex.before.get(0).task;
            } else {
                vertex.task = tasks.size();
                int predecessors = 0;
                for (Vertex earlier : vertex.before) {
                    if (earlier.stage == vertex.stage) {
                        tasks.get(earlier.task).successors().add(vertex.task);
                        predecessors++;
                    }
                }
                tasks.add(new Task(vertex.stage, new ArrayList<>(), new ArrayList<>(), predecessors));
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
                cost += vertex.costNanos();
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
