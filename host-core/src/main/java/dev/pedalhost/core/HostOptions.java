package dev.pedalhost.core;

import dev.pedalhost.core.rack.Quarantine;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a host is set up.
 *
 * @param lv2Path where bundles are looked for; empty for {@code LV2_PATH} or the usual places
 * @param linkHelper the program that speaks Ableton Link; null keeps Link off
 * @param maxTail how long a board may ring on under the next one
 * @param guard whether plugins' faults are caught; once one host of a process has asked for that, they are for all
 */
public record HostOptions(
        List<Path> lv2Path,
        Path controlChainSocket,
        @Nullable Path linkHelper,
        Duration maxTail,
        boolean guard,
        Quarantine quarantine) {
    public static final Path CONTROL_CHAIN_SOCKET = Path.of("/tmp/control-chain.sock");
    public static final Duration DEFAULT_MAX_TAIL = Duration.ofSeconds(10);

    /** The usual options, with these folders of bundles. */
    public static HostOptions on(List<Path> lv2Path) {
        return new HostOptions(lv2Path, CONTROL_CHAIN_SOCKET, null, DEFAULT_MAX_TAIL, true, Quarantine.NONE);
    }
}
