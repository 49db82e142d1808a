package dev.pedalhost.core.rack;

import dev.pedalhost.core.audio.kernel.Handle;
import dev.pedalhost.core.model.event.HostEvent;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.plugin.Plugin;
import dev.pedalhost.core.plugin.StateExtension;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Stands in for a plugin that is missing or could not be restarted. It keeps the saved state that was meant for
 * that plugin, so that the next save does not lose it.
 */
final class AbsentPlugin implements Plugin, StateExtension {
    ;

    private volatile boolean hadState;
    private volatile @Nullable HeldFolder saved;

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
    public List<HostEvent> decode(int instance, ByteBuffer message) {
        return List.of();
    }

    @Override
    public boolean hasState() {
        return hadState;
    }

    @Override
    public State capture() {
        throw notRunning();
    }

    @Override
    public @Nullable State read(Path folder) {
        return Files.isDirectory(folder) ? new HeldFolder(folder) : null;
    }

    @Override
    public boolean needsPause(State state) {
        return false;
    }

    @Override
    public void restore(State state, Runnable setControls) {
        hadState = true;
        if (state instanceof HeldFolder folder) {
            saved = folder;
        }
        setControls.run();
    }

    @Override
    public void save(Path folder) {
        saveWithFiles(folder, folder);
    }

    @Override
    public void saveWithFiles(Path folder, Path replaced) {
        HeldFolder kept = saved;
        if (kept == null && Files.isDirectory(replaced)) {
            kept = new HeldFolder(replaced);
        }
        if (kept != null) {
            kept.writeTo(folder, replaced);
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
