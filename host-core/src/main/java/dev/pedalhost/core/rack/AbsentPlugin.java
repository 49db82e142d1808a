package dev.pedalhost.core.rack;

import dev.pedalhost.core.audio.kernel.Handle;
import dev.pedalhost.core.model.event.HostEvent;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.platform.files.AtomicFolder;
import dev.pedalhost.core.plugin.Plugin;
import dev.pedalhost.core.plugin.StateExtension;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Stands in for a plugin that is quarantined or could not be restarted. It keeps the saved state that was meant for
 * that plugin, so that the next save does not lose it.
 */
final class AbsentPlugin implements Plugin, StateExtension {
    private static final State NOTHING = new State() {
        @Override
        public Map<String, Float> values() {
            return Map.of();
        }

        @Override
        public void close() {}
    };

    private final boolean hadState;
    private @Nullable Path stateFolder;

    /**
     * Creates the stand-in. {@code hadState} says whether the plugin that it replaces had state, in which case the last
     * saved state is kept.
     */
    AbsentPlugin(boolean hadState) {
        this.hadState = hadState;
    }

    private static HostException notRunning() {
        return HostException.refused("this instance's plugin is not running; remove it, and add it again");
    }

    @Override
    public <T extends Extension> @Nullable T extension(Class<T> type) {
        return type.isInstance(this) ? type.cast(this) : null;
    }

    @Override
    public <T extends Extension> T require(Class<T> type, String refusal) {
        throw notRunning();
    }

    @Override
    public Handle processor() {
        throw notRunning();
    }

    @Override
    public boolean canRunEmpty() {
        return false;
    }

    @Override
    public @Nullable HostEvent decode(int instance, ByteBuffer message) {
        return null;
    }

    @Override
    public boolean hasState() {
        return hadState || stateFolder != null;
    }

    @Override
    public State capture() {
        return NOTHING;
    }

    @Override
    public @Nullable State read(Path folder) {
        stateFolder = Files.isDirectory(folder) ? folder : stateFolder;
        return null;
    }

    @Override
    public boolean needsPause(State state) {
        return false;
    }

    @Override
    public void restore(State state, Runnable setControls) {
        setControls.run();
    }

    @Override
    public void save(Path folder) {
        saveWithFiles(folder, folder);
    }

    @Override
    public void saveWithFiles(Path folder, Path replaced) {
        Path kept = Objects.requireNonNullElse(stateFolder, replaced);
        try {
            if (Files.isDirectory(kept) && !kept.equals(folder)) {
                AtomicFolder.carryOver(kept, Files.createDirectories(folder), name -> true);
            }
        } catch (IOException e) {
            throw HostException.cannot("copy " + kept, e);
        }
    }

    @Override
    public void abandon() {}

    @Override
    public void close() {}

    @Override
    public boolean canRunUnheard() {
        return false;
    }
}
