package dev.pedalhost.core.isolation;

import dev.pedalhost.core.audio.kernel.Node;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import dev.pedalhost.core.platform.threads.Timers;
import dev.pedalhost.core.plugin.Format;
import dev.pedalhost.core.plugin.InstantiationContext;
import dev.pedalhost.core.plugin.PluginPaths;
import java.util.function.Consumer;

/**
 * Starts plugins in processes of their own.
 *
 * @param program the class whose {@code main} method runs a {@link PluginServer}
 */
public record Isolator(IsolationOptions options, Class<?> program, PluginPaths paths, Timers timers) {
    /** How often a start is tried whose process is killed from outside, which says nothing of the plugin. */
    public static final int MAX_KILLED_STARTS = 6;

    /** Does what {@link Format#instantiate} does, in another process. Control thread only, whose end also ends that process. */
    public IsolatedPlugin instantiate(
            Format format, Node node, InstantiationContext context, Consumer<String> warnings) {
        for (int attempt = 1; ; attempt++) {
            IsolatedPlugin plugin = new IsolatedPlugin(this, format, node, context, warnings);
            try {
                plugin.start(paths, context);
                return plugin;
            } catch (HostException e) {
                boolean lost = plugin.isLost();
                boolean killed = plugin.wasKilled();
                plugin.close();
                if (!killed || attempt == MAX_KILLED_STARTS) {
                    throw lost ? new HostException(Reason.INSTANTIATION_FAILED, "cannot start " + e.explanation()) : e;
                }
            }
        }
    }
}
