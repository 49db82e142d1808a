package dev.pedalhost.program;

import dev.pedalhost.failure.HostException;
import picocli.CommandLine.Option;

/** {@code --threads}, which the host and a render share. */
final class ThreadsFlag {
    private static final int MOST_BY_DEFAULT = 4;
    private static final int MOST = 64;

    @Option(
            names = "--threads",
            paramLabel = "N",
            description = "The most cores for parallel branches of the graph (all, up to 4).")
    int threads = Math.min(Runtime.getRuntime().availableProcessors(), MOST_BY_DEFAULT);

    /** More threads than cores would only wait for one another. */
    int count() {
        if (threads < 1 || threads > MOST) {
            throw HostException.refused("--threads takes 1 to " + MOST);
        }
        return Math.min(threads, Runtime.getRuntime().availableProcessors());
    }
}
