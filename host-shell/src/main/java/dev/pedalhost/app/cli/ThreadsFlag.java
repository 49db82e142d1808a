package dev.pedalhost.app.cli;

import dev.pedalhost.core.model.failure.HostException;
import picocli.CommandLine.Option;

/** The {@code --threads} option, which the host and {@code pedalhost render} share. */
final class ThreadsFlag {
    private static final int DEFAULT_MAX_THREADS = 4;
    private static final int MAX_THREADS = 64;

    @Option(
            names = "--threads",
            paramLabel = "N",
            description = "The most cores for parallel branches of the graph (all, up to 4).")
    int threads = Math.min(Runtime.getRuntime().availableProcessors(), DEFAULT_MAX_THREADS);

    /**
     * Returns the number of threads to use. It is limited to the number of cores, because more threads would only wait
     * for one another.
     */
    int count() {
        if (threads < 1 || threads > MAX_THREADS) {
            throw HostException.refused("--threads takes 1 to " + MAX_THREADS);
        }
        return Math.min(threads, Runtime.getRuntime().availableProcessors());
    }
}
