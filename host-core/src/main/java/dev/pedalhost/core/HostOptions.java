package dev.pedalhost.core;

import dev.pedalhost.core.isolation.IsolationOptions;
import dev.pedalhost.core.plugin.PluginPaths;
import dev.pedalhost.core.rack.Quarantine;
import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The options for opening a host.
 *
 * @param linkHelper the program that speaks Ableton Link; null keeps Link off
 * @param maxTail how long a board may ring on under the next one
 * @param guard whether plugins' faults are caught; once one host of a process has asked for that, they are for all
 */
public record HostOptions(
        PluginPaths pluginPaths,
        Path controlChainSocket,
        @Nullable Path linkHelper,
        Duration maxTail,
        boolean guard,
        Quarantine quarantine,
        IsolationOptions isolation) {
    public static final Path CONTROL_CHAIN_SOCKET = Path.of("/tmp/control-chain.sock");
    public static final Duration DEFAULT_MAX_TAIL = Duration.ofSeconds(10);

    /** Returns the usual options, with these folders of plugins. */
    public static HostOptions on(PluginPaths paths) {
        return new HostOptions(
                paths,
                CONTROL_CHAIN_SOCKET,
                null,
                DEFAULT_MAX_TAIL,
                true,
                Quarantine.NONE,
                IsolationOptions.ON_REQUEST);
    }

    public HostOptions with(IsolationOptions wanted) {
        return new HostOptions(pluginPaths, controlChainSocket, linkHelper, maxTail, guard, quarantine, wanted);
    }
}
