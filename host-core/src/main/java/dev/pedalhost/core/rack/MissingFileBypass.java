package dev.pedalhost.core.rack;

import dev.pedalhost.core.audio.HostContext;
import java.nio.file.Path;
import java.util.List;

/**
 * Holds an effect bypassed while a missing file leaves it silent, as a convolver is without its impulse response. One
 * such plugin would otherwise silence its whole chain. Control thread only.
 */
final class MissingFileBypass {
    private static final long POLL_MILLIS = 100;

    private final Instance instance;
    private final HostContext context;

    MissingFileBypass(Instance instance, HostContext context) {
        this.instance = instance;
        this.context = context;
    }

    /** Begins the hold, if the instance lacks files and {@code settler} finds that it puts nothing out. */
    void holdIfSilent(Settler settler) {
        List<Path> missing = instance.state().missingFiles();
        if (missing.isEmpty() || instance.health().stopped()) {
            return;
        }
        Control bypass = instance.controls().get(Control.BYPASS);
        float chosen = bypass.get();
        bypass.setSilently(0);
        boolean silent = settler.swallowsInput();
        bypass.setSilently(chosen);
        if (silent) {
            instance.controls().holdBypassed(true);
            releaseOnceChanged(missing);
        }
    }

    private void releaseOnceChanged(List<Path> missing) {
        if (instance.isClosed()) {
            return;
        }
        if (instance.state().missingFiles().equals(missing)) {
            context.timers().after(POLL_MILLIS, () -> context.control().later(() -> releaseOnceChanged(missing)));
        } else {
            instance.controls().holdBypassed(false);
        }
    }
}
