package dev.pedalhost.app.cli;

import dev.pedalhost.core.model.failure.HostException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The {@code --threads} option, which the host and {@code pedalhost render} share. */
final class ThreadsFlag {
    static final int MAX_THREADS = 64;

    @Option(
            names = "--threads",
            paramLabel = "N",
            description =
                    "The most cores for the graph's branches and stages (all; under JACK up to 4, or --pipeline).")
    @Nullable
    Integer threads;

    /**
     * Returns the number of threads to use. It is limited to the number of cores, because more threads would only wait
     * for one another. {@code usual} stands in for a flag that was not given.
     */
    int count(int usual) {
        int wanted = threads == null ? usual : threads;
        if (wanted < 1 || wanted > MAX_THREADS) {
            throw HostException.refused("--threads takes 1 to " + MAX_THREADS);
        }
        return Math.min(wanted, Runtime.getRuntime().availableProcessors());
    }
}
