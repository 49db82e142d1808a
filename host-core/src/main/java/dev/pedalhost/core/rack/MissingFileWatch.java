package dev.pedalhost.core.rack;

import dev.pedalhost.core.audio.HostContext;
import dev.pedalhost.core.audio.kernel.Node;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.plugin.Plugin;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Looks after an instance whose state lacks files. It loads the state again when one of them is put back. It also holds an
 * effect bypassed while that puts nothing out, as a convolver without its impulse response would silence its whole chain.
 * Control thread only.
 */
final class MissingFileWatch {
    private static final long POLL_MILLIS = 250;

    private final Instance instance;
    private final Node node;
    private final PluginSupervisor supervisor;
    private final HostContext context;
    private final Supplier<Settler> settler;

    private List<Path> missing = List.of();
    /** The bytes of the files that have come back. While that grows, they are still being copied. */
    private long returnedBytes;

    private Plugin.@Nullable State probedState;

    MissingFileWatch(
            Instance instance, Node node, PluginSupervisor supervisor, HostContext context, Supplier<Settler> settler) {
        this.instance = instance;
        this.node = node;
        this.supervisor = supervisor;
        this.context = context;
        this.settler = settler;
    }

    /** Begins to watch, if the instance lacks files. */
    void begin() {
        missing = instance.state().missingFiles();
        if (!missing.isEmpty() && !instance.health().stopped()) {
            probe();
            pollSoon();
        }
    }

    private void probe() {
        probedState = supervisor.lastState();
        Controls controls = instance.controls();
        node.whilePaused(() -> {
            controls.holdBypass(Controls.Hold.ON);
            boolean silent = settler.get().swallowsInput();
            controls.holdBypass(silent ? Controls.Hold.BYPASSED : Controls.Hold.NONE);
        });
    }

    private void pollSoon() {
        context.timers().after(POLL_MILLIS, () -> context.control().later(this::poll));
    }

    private void poll() {
        if (instance.isClosed() || instance.health().stopped()) {
            return;
        }
        long bytes = missing.stream().mapToLong(file -> file.toFile().length()).sum();
        if (bytes == 0 || bytes == returnedBytes) {
            if (bytes > 0) {
                reload();
            }
            missing = Stream.concat(
                            missing.stream().filter(file -> bytes == 0 && Files.exists(file)),
                            instance.state().missingFiles().stream())
                    .toList();
            if (instance.controls().isHeldBypassed()
                    && (bytes > 0 || !Objects.equals(probedState, supervisor.lastState()))) {
                probe();
            }
        }
        returnedBytes = bytes;
        if (!missing.isEmpty() || instance.controls().isHeldBypassed()) {
            pollSoon();
        }
    }

    /** Starts the plugin afresh with its state, since one that has failed to load a file may refuse the next state. */
    private void reload() {
        try {
            supervisor.renew(instance.isActive());
        } catch (HostException e) {
            context.events().warn(e.explanation());
        }
    }
}
