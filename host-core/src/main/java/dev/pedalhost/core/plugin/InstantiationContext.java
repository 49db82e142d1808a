package dev.pedalhost.core.plugin;

import dev.pedalhost.core.audio.kernel.Handle;
import java.nio.file.Path;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What a plugin is told about where it runs.
 *
 * @param priority the real-time priority of the audio thread, or 0
 * @param offline whether results must repeat, however long they take
 * @param isolated whether the plugin has this process to itself
 * @param scratch the folder for the plugin's own files, which may not exist yet; any thread asks for it
 */
public record InstantiationContext(
        int sampleRate,
        int period,
        int priority,
        boolean offline,
        boolean isolated,
        @Nullable Handle jackClient,
        Supplier<Path> scratch) {
    /** The start of the name of a scratch folder that is deleted when the host closes. */
    public static final String SCRATCH_PREFIX = "pedalhost-scratch-";
}
