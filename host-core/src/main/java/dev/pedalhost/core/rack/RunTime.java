package dev.pedalhost.core.rack;

import dev.pedalhost.core.audio.kernel.NodeMemory;
import java.util.Arrays;

/**
 * How long a plugin takes per cycle, in nanoseconds. The median and the 99th percentile cover its latest 1,024 runs,
 * and the maximum covers all runs.
 */
public record RunTime(int median, int p99, int maximum) {
    static RunTime of(NodeMemory memory) {
        int[] runs = memory.latestRunNanos(Integer.MAX_VALUE);
        Arrays.sort(runs);
        return runs.length == 0
                ? new RunTime(0, 0, 0)
                : new RunTime(runs[runs.length / 2], runs[runs.length * 99 / 100], memory.longestRunNanos());
    }
}
