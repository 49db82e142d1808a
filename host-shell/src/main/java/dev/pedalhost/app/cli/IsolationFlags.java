package dev.pedalhost.app.cli;

import dev.pedalhost.core.isolation.IsolationOptions;
import dev.pedalhost.core.model.failure.HostException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that isolate plugins, which the host and {@code render} share. */
final class IsolationFlags {
    enum Scope {
        CHOSEN,
        ALL
    }

    @Option(
            names = "--isolate",
            paramLabel = "chosen|all",
            description = "With all, run every plugin in a process of its own.")
    Scope scope = Scope.CHOSEN;

    @Option(
            names = "--plugin-memory",
            paramLabel = "MIB",
            description = "Restart an isolated plugin that takes more (3/4 of the machine's).")
    @Nullable
    Integer maxMebibytes;

    IsolationOptions options() {
        if (maxMebibytes != null && maxMebibytes < 64) {
            throw HostException.refused("--plugin-memory takes 64 MiB or more");
        }
        return new IsolationOptions(scope == Scope.ALL, maxMebibytes == null ? 0 : maxMebibytes);
    }
}
