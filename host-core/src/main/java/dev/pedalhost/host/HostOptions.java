package dev.pedalhost.host;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a host is set up.
 *
 * @param lv2Path where bundles are looked for; empty for {@code LV2_PATH} or the usual places
 * @param linkHelper the program that speaks Ableton Link; null keeps Link off
 */
public record HostOptions(
        List<Path> lv2Path,
        Path controlChainSocket,
        @Nullable Path linkHelper) {
    public static final Path CONTROL_CHAIN_SOCKET = Path.of("/tmp/control-chain.sock");

    public static HostOptions defaults() {
        return new HostOptions(List.of(), CONTROL_CHAIN_SOCKET, null);
    }
}
