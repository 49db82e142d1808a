package dev.pedalhost.app.cli;

import dev.pedalhost.core.model.event.HostEvent;
import java.util.function.Consumer;

/** Writes the program's messages for the user to standard error. It is thread-safe. */
final class Log {
    private static final int WARNING = 2;
    private static final int MAX_PLUGIN_LINES_PER_SECOND = 20;
    private static final long SECOND_NANOS = 1_000_000_000L;

    private static volatile Consumer<String> sink = line -> System.err.println(line);
    private static long secondBegan = System.nanoTime();
    private static int pluginLines;

    private Log() {}

    static void print(String text) {
        sink.accept("pedalhost: " + text);
    }

    /** Sends the messages elsewhere, so that a shell can print them above its prompt. */
    static void redirect(Consumer<String> lines) {
        sink = lines;
    }

    static void printEvent(HostEvent event, boolean verbose) {
        if (event instanceof HostEvent.Warning warning) {
            print(warning.text());
        } else if (event instanceof HostEvent.Fault fault) {
            print(fault.describe()
                    + switch (fault.outcome()) {
                        case MUTED -> "; the dry signal passes in their place";
                        case RESTARTED -> "; it has been started afresh";
                        case BYPASSED -> "; it stays bypassed";
                    });
        } else if (event instanceof HostEvent.PluginLog pluginLog
                && (verbose || pluginLog.level() >= WARNING)
                && isWithinRateLimit()) {
            print("instance " + pluginLog.instance() + ": " + pluginLog.text().strip());
        }
    }

    /**
     * Counts a line that a plugin logged, and returns whether it is within the rate limit. The limit keeps a plugin
     * that logs in every cycle from filling the disk.
     */
    private static synchronized boolean isWithinRateLimit() {
        if (System.nanoTime() - secondBegan > SECOND_NANOS) {
            secondBegan = System.nanoTime();
            pluginLines = 0;
        }
        return ++pluginLines <= MAX_PLUGIN_LINES_PER_SECOND;
    }
}
